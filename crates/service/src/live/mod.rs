//! The live service: one loop, which takes every message and waits for nothing else.

mod links;
mod outputs;
mod session;
mod stage;
mod status;
mod transitions;
mod workers;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use bayespell_acquisition::{AcquisitionError, Calibration};
use bayespell_fitting::FitError;
use bayespell_inference::Model;
use bayespell_paradigm::Symbol;
use bayespell_speller::{Event, PhraseError};
use bayespell_stream::Role;
use bayespell_transport::{News, TransportError, subscribe};
use bayespell_web::WebError;
use crossbeam_channel::{Receiver, Sender, bounded, never, select, tick, unbounded};

use self::outputs::Outputs;
use self::session::Session;
use crate::{ReplayError, ServiceSettings, StimulusSource};

/// The stream on which the service publishes the flashes that its own page shows.
pub const MARKERS_STREAM: &str = "bayespell-markers";

const TICK: Duration = Duration::from_millis(125);
/// Chunks that may wait for the loop. Beyond that they wait in liblsl.
const INPUT_QUEUE: usize = 256;

/// Fits a model to a calibration, telling its second argument how far it is.
pub type Fitter =
    Arc<dyn Fn(&Calibration, &(dyn Fn(f64) + Sync)) -> Result<Model, String> + Send + Sync>;

/// How one run begins.
pub struct Plan {
    /// The model to type with, and its path.
    pub model: Option<(Model, PathBuf)>,
    pub calibrate_first: bool,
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

/// Why the service cannot start or go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ServiceError {
    #[error(transparent)]
    Acquisition(#[from] AcquisitionError),
    #[error(transparent)]
    Fit(#[from] FitError),
    #[error(transparent)]
    Phrase(#[from] PhraseError),
    #[error(transparent)]
    Replay(#[from] ReplayError),
    #[error(transparent)]
    Transport(#[from] TransportError),
    #[error(transparent)]
    Web(#[from] WebError),
    #[error("the calibration gave no model: {0}")]
    Calibration(String),
}

/// What a worker thread has to say.
enum Outcome {
    /// A study's result, for the session of this number.
    Studied(u64, Result<Arc<Model>, String>),
    FitProgress(f64),
    /// The model, and where it was saved if it could be.
    Fitted(Result<(Box<Model>, Option<PathBuf>), String>),
    Warning(String),
}

/// Spells from LSL until `stop` fires. Every event also goes to `observer`, except for fleeting
/// ones while it is far behind.
pub fn serve(
    settings: ServiceSettings,
    plan: Plan,
    observer: Sender<Event>,
    stop: &Receiver<()>,
) -> Result<(), ServiceError> {
    let (news_sender, news) = bounded::<(Role, News, Instant)>(INPUT_QUEUE);
    let (request_sender, mut requests) = bounded(INPUT_QUEUE);
    let (outcome_sender, outcomes) = unbounded();

    let needs_marker_stream = settings.source == StimulusSource::External
        && settings.speller.acquisition.markers.channel.is_none();
    let roles = if needs_marker_stream { &[Role::Eeg, Role::Markers][..] } else { &[Role::Eeg] };
    let outputs =
        Outputs::start(&settings, &plan.identity, observer, request_sender, &outcome_sender)?;
    let subscription = |&role: &Role| {
        let sender = news_sender.clone();
        subscribe(settings.lsl.wanted(role), move |news| {
            drop(sender.send((role, news, Instant::now())))
        })
    };
    let _subscriptions: Vec<_> = roles.iter().map(subscription).collect();
    let mut session = Session::start(settings, plan, roles, outputs, outcome_sender)?;

    let ticks = tick(TICK);
    loop {
        select! {
            recv(news) -> message => if let Ok((role, news, arrival)) = message {
                session.hear(role, news, arrival)?;
            },
            recv(requests) -> request => match request {
                Ok(request) => session.obey(request)?,
                Err(_) => requests = never(),
            },
            recv(outcomes) -> outcome => if let Ok(outcome) = outcome {
                session.accept(outcome)?;
            },
            recv(ticks) -> _ => session.tick(news.len()),
            recv(stop) -> _ => return session.finish(&outcomes),
        }
    }
}
