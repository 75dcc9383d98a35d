//! The threads that fit and adapt models, away from the flash path.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::thread::{self, JoinHandle};

use bayespell_acquisition::Calibration;
use bayespell_fitting::Learner;
use bayespell_inference::Model;
use bayespell_speller::Study;
use crossbeam_channel::{Sender, unbounded};

use super::{Fitter, Outcome};
use crate::files::create_new;

/// Where a worker's models go: to one path, which is made when it is first needed.
pub(super) struct Shelf {
    pub(super) directory: PathBuf,
    pub(super) what: &'static str,
    pub(super) path: Option<PathBuf>,
}

impl Shelf {
    fn save(&mut self, model: &Model) -> Result<&Path, String> {
        let path = match self.path.take() {
            Some(path) => path,
            None => create_new(&self.directory, self.what, "model").map(|(_, path)| path).map_err(
                |error| format!("cannot save the model in {}: {error}", self.directory.display()),
            )?,
        };
        let path = self.path.insert(path);
        model.save(path).map_err(|error| error.to_string())?;
        Ok(path)
    }
}

/// Fits a calibration, saves the model, and reports.
pub(super) fn fit(
    calibration: Calibration,
    fitter: Fitter,
    mut shelf: Shelf,
    outcomes: Sender<Outcome>,
) {
    thread::spawn(move || {
        let tell = |outcome| drop(outcomes.send(outcome));
        let fitted = contained(|| fitter(&calibration, &|share| tell(Outcome::FitProgress(share))))
            .map(|model| {
                let saved = shelf.save(&model).map(Path::to_owned);
                (Box::new(model), saved.map_err(|message| tell(Outcome::Warning(message))).ok())
            });
        tell(Outcome::Fitted(fitted));
    });
}

/// Runs one speller's studies in order, and saves the adapted model.
pub(super) struct Tutor {
    studies: Sender<Study>,
    thread: JoinHandle<()>,
}

impl Tutor {
    pub(super) fn start(
        mut learner: Learner,
        session: u64,
        mut shelf: Shelf,
        outcomes: Sender<Outcome>,
    ) -> Self {
        // The speller waits for each result before it makes another study, so this stays short.
        let (studies, queue) = unbounded::<Study>();
        let thread = thread::spawn(move || {
            yield_to_spelling();
            let mut last_save = None;
            for study in &queue {
                let studied =
                    contained(|| study.run(&mut learner).map_err(|error| error.to_string()));
                let model = studied.as_ref().ok().cloned();
                drop(outcomes.send(Outcome::Studied(session, studied)));
                let Some(model) = model else { continue };
                let saved = shelf.save(&model).map(Path::to_owned);
                match &saved {
                    _ if last_save.as_ref() == Some(&saved) => {}
                    Ok(path) => tracing::info!("the adapted model is kept in {}", path.display()),
                    Err(message) => drop(outcomes.send(Outcome::Warning(message.clone()))),
                }
                last_save = Some(saved);
            }
        });
        Self { studies, thread }
    }

    pub(super) fn assign(&self, study: Study) {
        drop(self.studies.send(study));
    }

    /// Waits until the studies so far are done and saved.
    pub(super) fn finish(self) {
        drop(self.studies);
        drop(self.thread.join());
    }
}

/// Turns a panic into an error, since the session would wait for ever for a thread that had died.
fn contained<T>(work: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err("bayespell has a bug; please report it, with the log".to_owned()))
}

/// Lowers the calling thread's priority, so that on a small machine a refit delays no flash.
fn yield_to_spelling() {
    // SAFETY: it takes and returns plain numbers. On Linux, 0 is the calling thread.
    unsafe { libc::setpriority(libc::PRIO_PROCESS, 0, 10) };
}
