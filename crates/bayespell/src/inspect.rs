//! Finding out what a file holds.

use std::path::Path;

use bayespell_acquisition::{Acquired, Acquirer, Preprocessing, Step};
use bayespell_fitting::Pool;
use bayespell_inference::{ArchiveError, Model};
use bayespell_paradigm::Layout;
use bayespell_recording::Stream;
use bayespell_replay::{Replay, ReplayError};

use crate::config::Settings;
use crate::error::Result;
use crate::recording::{Purpose, Recording};

/// What a file holds.
#[derive(Debug)]
#[non_exhaustive]
pub enum Contents {
    /// One person's model.
    Model(Box<Model>),
    /// Summaries of people to borrow from.
    Pool(Pool),
    /// A recording, which need not be of a speller.
    Recording(Overview),
}

/// A recording at a glance.
#[derive(Debug)]
#[non_exhaustive]
pub struct Overview {
    /// The name of the file's format.
    pub format: &'static str,
    /// Every stream, with its length.
    pub streams: Vec<Stream>,
    /// The speller's grid, where the format holds it.
    pub layout: Option<Layout>,
    /// Each trial's cue and number of flashes, as far as the markers are understood.
    pub trials: Vec<(Option<String>, usize)>,
    /// What is wrong with the file.
    pub warnings: Vec<String>,
}

/// Reads a model, a pool or a recording, whatever the file is called.
///
/// ```
/// use bayespell::{Contents, Settings};
/// # std::env::set_current_dir("../../tests/fixtures/version-1")?;
///
/// let contents = bayespell::inspect("typing.xdf", &Settings::default())?;
/// assert!(matches!(contents, Contents::Recording(found) if found.format == "XDF"));
/// # Ok::<(), bayespell::Error>(())
/// ```
pub fn inspect(path: impl AsRef<Path>, settings: &Settings) -> Result<Contents> {
    let path = path.as_ref();
    match (Model::load(path), Pool::load(path)) {
        (Ok(model), _) => Ok(Contents::Model(model.into())),
        (_, Ok(pool)) => Ok(Contents::Pool(pool)),
        (Err(ArchiveError::WrongKind { .. }), Err(ArchiveError::WrongKind { .. })) => {
            overview(path, settings).map(Contents::Recording)
        }
        (Err(ArchiveError::WrongKind { .. }), Err(error)) | (Err(error), _) => Err(error.into()),
    }
}

fn overview(path: &Path, settings: &Settings) -> Result<Overview> {
    let file = bayespell_recording::Recording::open(path).map_err(ReplayError::from)?;
    Ok(Overview {
        format: file.format(),
        streams: file.streams().to_vec(),
        layout: file.layout().cloned(),
        warnings: file.warnings().to_vec(),
        trials: trials_in(file, path, settings).unwrap_or_default(),
    })
}

fn trials_in(
    file: bayespell_recording::Recording,
    path: &Path,
    user: &Settings,
) -> Result<Vec<(Option<String>, usize)>> {
    let recording = Recording::new(path, Replay::of(file, path, &user.config.lsl)?);
    let settings = recording.settings(user, Purpose::Calibrating, None)?;
    let grid = Preprocessing::for_rate(recording.eeg().rate, &settings.filter, &settings.epoch)?;
    let mut acquirer = Acquirer::new(grid, &[], settings.layout, settings.acquisition);
    let mut trials: Vec<(Option<String>, usize)> = Vec::new();
    recording.feed(|input| {
        acquirer.push(input)?;
        for acquired in acquirer.drain() {
            match (acquired, trials.last_mut()) {
                (Acquired::Announced(Step::Trial(trial)), _) => {
                    trials.truncate(trial.number);
                    trials.push((trial.target, 0));
                }
                (Acquired::Announced(Step::Flash(_)), Some((_, flashes))) => *flashes += 1,
                _ => {}
            }
        }
        Ok(())
    })?;
    Ok(trials)
}
