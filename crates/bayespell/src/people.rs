//! Reading people's cued recordings: the person's own, and the sources to borrow from.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, bail};
use bayespell_acquisition::{Calibration, ChannelSettings, LeftOut, Preprocessing, TriggerSearch};
use bayespell_fitting::{FitError, Pool, Sources};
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
fn find_trigger(replay: &Replay, settings: &mut SpellerSettings) -> Result<()> {
    let SpellerSettings { acquisition, layout, .. } = settings;
    let has_markers = replay.markers().is_some() || replay.session().is_some();
    if acquisition.markers.channel.is_some() || has_markers {
        return Ok(());
    }
    let mut search = TriggerSearch::new(replay.eeg(), acquisition, layout)?;
    if search.needs_values() {
        replay.inputs()?.try_for_each(|input| input.map(|input| search.push(&input)))?;
    }
    acquisition.markers.channel = search.finish()?;
    Ok(())
}

/// The same, where a failure is only logged: the recording is then refused for want of flashes.
pub(crate) fn fall_back_on_trigger(replay: &Replay, settings: &mut SpellerSettings) {
    find_trigger(replay, settings).unwrap_or_else(|error| tracing::error!("{error:#}"));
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
        let (part, left_out) =
            collect(path, &replay, settings, whole.as_ref().map(|first| first.preprocessing))?;
        left_out.iter().for_each(|left_out| tracing::warn!("{}: {left_out}", path.display()));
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
    let paths = [given, &context.config.pool.sources].concat();
    read_sources(context, &paths, own, grid.filter(|_| method == Method::BsmPaper))
}

/// The `given` sources as the calibrations of one person. The configured ones are not theirs.
pub(crate) fn one_person(context: &Context, given: &[PathBuf], name: &str) -> Result<Pool> {
    let mut pool = read_sources(context, given, &[], None)?.pool;
    pool.group_as(name);
    Ok(pool)
}

fn read_sources(
    context: &Context,
    paths: &[PathBuf],
    own: &[PathBuf],
    grid: Option<Preprocessing>,
) -> Result<Sources> {
    let identity = |path: &PathBuf| fs::canonicalize(path).unwrap_or_else(|_| path.clone());
    let mut seen: Vec<PathBuf> = own.iter().map(identity).collect();
    let mut files = Vec::new();
    for path in paths {
        for file in files_in(path)? {
            if !seen.contains(&identity(&file)) {
                seen.push(identity(&file));
                files.push((file != *path, file));
            }
        }
    }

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

/// One file's people. With a `grid`, a recording keeps its epochs. One without a usable
/// response gives nobody, and a warning.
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
    let (person, left_out) = collect(path, &replay, settings, grid)?;
    left_out.iter().for_each(|left_out| tracing::info!("{}: {left_out}", path.display()));
    let mut pool = Pool::default();
    match pool.admit(&person) {
        Ok(()) if grid.is_some() => found.recordings.push(person),
        Ok(()) => found.pool = pool,
        Err(error @ FitError::NoResponse { .. }) => tracing::warn!("left out: {error}"),
        Err(error) => return Err(error).with_context(|| format!("cannot use {}", path.display())),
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
    find_trigger(replay, &mut settings)?;
    Ok(settings)
}

fn collect(
    path: &Path,
    replay: &Replay,
    settings: SpellerSettings,
    grid: Option<Preprocessing>,
) -> Result<(Calibration, Option<LeftOut>)> {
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
    Ok((calibration, calibrating.left_out().cloned()))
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
