//! How one run begins.

use std::path::PathBuf;
use std::sync::Arc;

use bayespell_acquisition::Calibration;
use bayespell_inference::Model;
use bayespell_paradigm::Symbol;
use bayespell_session::Opening;
use crossbeam_channel::Sender;

/// Fits a model to a calibration, telling its second argument how far it is.
pub type Fitter =
    Arc<dyn Fn(&Calibration, &(dyn Fn(f64) + Sync)) -> Result<Model, String> + Send + Sync>;

/// How one run begins.
pub struct Plan {
    /// The model to type with, and its path.
    pub model: Option<(Model, PathBuf)>,
    /// Begins with a calibration, whether or not there is a model.
    pub calibrate_first: bool,
    /// Fits each calibration of the run, on a thread of its own.
    pub fitter: Fitter,
    /// Where a calibration's model goes, in place of a new file beside its recording.
    pub model_out: Option<PathBuf>,
    /// Sets the saved text aside, in place of going on with it.
    pub new_text: bool,
    /// Ends the source ids of the service's own streams, to tell them from another service's.
    pub identity: String,
    /// Told which key a simulated person should look at.
    pub pointer: Option<Sender<Option<Symbol>>>,
}

impl Plan {
    pub(super) fn take_opening(&mut self) -> Opening {
        match self.model.take() {
            _ if self.calibrate_first => Opening::Calibrating,
            Some((model, path)) => Opening::Typing { model: Arc::new(model), path: Some(path) },
            None => Opening::Waiting,
        }
    }
}
