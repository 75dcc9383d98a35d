//! Making the person heard: speech for the page, and their words and calls for other programs.
//!
//! Each job runs on a thread of its own, so that a slow one holds up neither typing nor a call.

mod program;
mod relay;
mod synthesiser;

use std::thread;

use crossbeam_channel::{Sender, bounded};

pub(crate) use self::relay::Relay;
pub(crate) use self::synthesiser::{Clip, Synthesiser};

/// The jobs that may wait behind a slow one.
const BACKLOG: usize = 64;

/// Does one kind of job in order, and warns of each that fails. It ends once it is dropped and has
/// done those that wait.
struct Worker<Job> {
    jobs: Sender<Job>,
    /// The setting that names what does the work.
    key: &'static str,
    warnings: Sender<String>,
}

impl<Job: Send + 'static> Worker<Job> {
    fn start(
        key: &'static str,
        warnings: &Sender<String>,
        mut work: impl FnMut(Job) -> Result<(), String> + Send + 'static,
    ) -> Self {
        let ((jobs, queue), failures) = (bounded(BACKLOG), warnings.clone());
        thread::spawn(move || {
            for fault in queue.into_iter().filter_map(|job| work(job).err()) {
                drop(failures.send(format!("{fault}; check {key}")));
            }
        });
        Self { jobs, key, warnings: warnings.clone() }
    }

    fn queue(&self, job: Job) {
        if self.jobs.try_send(job).is_err() {
            let warning =
                format!("a message was missed, as the last ones are slow; check {}", self.key);
            drop(self.warnings.send(warning));
        }
    }
}

#[cfg(test)]
mod tests;
