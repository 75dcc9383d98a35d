//! Reading people's cued recordings: the person's own, and the sources to borrow from.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, bail};
use bayespell_acquisition::{Calibration, ChannelSettings, Preprocessing, trigger_label};
use bayespell_fitting::{Pool, Sources};
use bayespell_inference::{ArchiveError, Method};
use bayespell_service::Replay;
use bayespell_speller::{Calibrating, Event, SpellerSettings};
use bayespell_transport::LslSettings;
use rayon::prelude::*;

use crate::context::Context;

/// What is looked at in a folder.
pub(crate) const EXTENSIONS: [&str; 9] =
    ["xdf", "xdfz", "gz", "dat", "edf", "bdf", "csv", "tsv", "pool"];
const DEEPEST_FOLDER: usize = 4;

/// Opens a recording, and passes on what is wrong with the file.
pub(crate) fn open(path: &Path, lsl: &LslSettings) -> Result<Replay> {
    let replay = Replay::open(path, lsl)?;
    replay.warnings().iter().for_each(|warning| tracing::warn!("{}: {warning}", path.display()));
    Ok(replay)
}

/// Takes the markers from a trigger channel, if the recording has them nowhere else.
pub(crate) fn fall_back_on_trigger(replay: &Replay, settings: &mut SpellerSettings) {
    let channel = &mut settings.acquisition.markers.channel;
    if channel.is_none() && replay.markers().is_none() && replay.session().is_none() {
        *channel = trigger_label(replay.eeg()).map(str::to_owned);
    }
}

/// One person's calibration, from all their recordings. `None` without any.
pub(crate) fn own_calibration(context: &Context, paths: &[PathBuf]) -> Result<Option<Calibration>> {
    let mut whole: Option<Calibration> = None;
    for path in paths {
        let replay = open(path, &context.config.lsl)?;
        let mut settings = settings_for(context, &replay)?;
        if let Some(first) = &whole {
            settings.acquisition.channels.include.clone_from(&first.labels);
        }
        let part =
            collect(path, &replay, settings, whole.as_ref().map(|first| first.preprocessing))?;
        match &mut whole {
            Some(whole) => whole.append(part),
            None => whole = Some(part),
        }
    }
    Ok(whole)
}

/// The sources for a fit by `method`: the `given` ones and the configured ones.
///
/// `bsm-paper` needs their epochs, on the person's `grid`. Otherwise each is summarised as it is
/// read, so that memory does not grow with the recordings. The person's `own` files are left out.
pub(crate) fn sources(
    context: &Context,
    given: &[PathBuf],
    own: &[PathBuf],
    method: Method,
    grid: Option<Preprocessing>,
) -> Result<Sources> {
    let identity = |path: &PathBuf| fs::canonicalize(path).unwrap_or_else(|_| path.clone());
    let mut seen: Vec<PathBuf> = own.iter().map(identity).collect();
    let mut files = Vec::new();
    for path in given.iter().chain(&context.config.pool.sources) {
        for file in files_in(path)? {
            if !seen.contains(&identity(&file)) {
                seen.push(identity(&file));
                files.push((file != *path, file));
            }
        }
    }

    let grid = grid.filter(|_| method == Method::BsmPaper);
    let read: Vec<_> = files.par_iter().map(|(_, file)| source(context, file, grid)).collect();
    let mut all = Sources::default();
    for ((found_in_folder, file), source) in files.iter().zip(read) {
        match source {
            Ok(Sources { pool, recordings }) => {
                all.pool.merge(pool).with_context(|| format!("cannot add {}", file.display()))?;
                all.recordings.extend(recordings);
            }
            Err(error) if *found_in_folder => tracing::warn!("skipped as a source: {error:#}"),
            Err(error) => return Err(error),
        }
    }
    Ok(all)
}

/// One file's people. With a `grid`, a recording keeps its epochs.
pub(crate) fn source(
    context: &Context,
    path: &Path,
    grid: Option<Preprocessing>,
) -> Result<Sources> {
    let mut found = Sources::default();
    match Pool::load(path) {
        Ok(pool) => return Ok(Sources { pool, ..found }),
        Err(ArchiveError::WrongKind { .. }) => {}
        Err(error) => return Err(error.into()),
    }
    // The stream names, channels and cues that are configured are the person's, not a source's.
    let replay = open(path, &LslSettings::default())?;
    let mut settings = settings_for(context, &replay)?;
    if replay.session().is_none() {
        settings.acquisition.channels = ChannelSettings::default();
        settings.acquisition.markers.cues = None;
    }
    let person = collect(path, &replay, settings, grid)?;
    match grid {
        Some(_) => found.recordings.push(person),
        None => {
            found.pool.add(&person).with_context(|| format!("cannot use {}", path.display()))?
        }
    }
    Ok(found)
}

/// The configured filter and epoch, with the grid and channels that the recording was made with.
pub(crate) fn settings_for(context: &Context, replay: &Replay) -> Result<SpellerSettings> {
    let recorded = context.as_recorded(replay.session())?.calibration_settings(None);
    let mut settings =
        SpellerSettings { acquisition: recorded.acquisition, ..context.calibration_settings(None) };
    if let Some(shown) = replay.layout().cloned().or(context.recorded_layout(replay.session())) {
        settings.layout = shown;
    }
    fall_back_on_trigger(replay, &mut settings);
    Ok(settings)
}

fn collect(
    path: &Path,
    replay: &Replay,
    settings: SpellerSettings,
    grid: Option<Preprocessing>,
) -> Result<Calibration> {
    let name = path.display().to_string();
    let mut calibrating = Calibrating::new(&name, &settings, grid);
    let unusable = || format!("cannot calibrate from {name}");
    for input in replay.inputs()? {
        calibrating.push(&input?).with_context(unusable)?;
        for event in calibrating.events() {
            if let Event::Warning { message } = event {
                tracing::info!("{name}: {message}");
            }
        }
    }
    let calibration = calibrating.finish().with_context(unusable)?;
    if let Some(tally) = calibrating.tally().filter(|tally| tally.lost() > 0) {
        tracing::warn!("{name}: {tally}");
    }
    Ok(calibration)
}

/// The path itself, or the recordings and pools below a folder, by name.
pub(crate) fn files_in(path: &Path) -> Result<Vec<PathBuf>> {
    fn walk(folder: &Path, depth: usize, files: &mut Vec<PathBuf>) -> std::io::Result<()> {
        for entry in fs::read_dir(folder)? {
            let path = entry?.path();
            let extension = path.extension().unwrap_or_default();
            if path.is_dir() && depth < DEEPEST_FOLDER {
                walk(&path, depth + 1, files)?;
            } else if EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)) {
                files.push(path);
            }
        }
        Ok(())
    }
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    walk(path, 1, &mut files).with_context(|| format!("cannot list {}", path.display()))?;
    if files.is_empty() {
        bail!(
            "{} holds no recording or pool; give files that end in .{}",
            path.display(),
            EXTENSIONS.join(", .")
        );
    }
    files.sort();
    Ok(files)
}
