//! Fitting and testing one person, as `fit` and `decode` would.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context as _, Result, bail};
use bayespell_acquisition::{Calibration, Input};
use bayespell_checked::read_text;
use bayespell_evaluation::{
    Decoded, Decoding, EvaluationError, Findings, Script, ScriptReader, folds,
};
use bayespell_fitting::{ModelSettings, fit};
use bayespell_inference::{Method, Model};
use bayespell_numerics::mcmc::Progress;
use bayespell_paradigm::{Layout, Symbol};
use bayespell_service::Replay;
use bayespell_speller::{CalibrationSettings, SpellerSettings};

use super::cohort::{self, CALIBRATION, Person, TEST, has_recording, recording_in};
use super::lenders::Lenders;
use crate::context::Context;
use crate::people;

const ANSWERS: &str = "answers.txt";
const LONGEST_ANSWERS: u64 = 1 << 20;

/// What every method needs of one person.
pub(super) struct Assessment<'a> {
    person: &'a Person,
    calibration: Option<(PathBuf, Calibration)>,
    test: Test,
    /// The most folds, if the test is the calibration itself.
    folds: Option<usize>,
}

struct Test {
    path: PathBuf,
    replay: Replay,
    settings: SpellerSettings,
    script: Script,
}

impl<'a> Assessment<'a> {
    /// `calibration` names the recording to fit to, if the person is a folder.
    pub(super) fn open(
        context: &Context,
        person: &'a Person,
        calibration: Option<&str>,
        folds: usize,
    ) -> Result<Self> {
        let place = &person.path;
        let named =
            |name| if place.is_dir() { recording_in(place, name) } else { Ok(place.clone()) };
        if place.is_file() && calibration.is_some_and(|name| name != CALIBRATION) {
            bail!("--calibration chooses a recording in a person's folder; give their folder");
        }
        let has_test = has_recording(place, TEST);
        let fitted = calibration.map(named).transpose()?;
        let tested = named(if has_test { TEST } else { calibration.unwrap_or(CALIBRATION) })?;
        let folds = (fitted.as_ref() == Some(&tested)).then_some(folds);

        let own = people::own_calibration(context, fitted.as_slice())?;
        let answers = Some(place.join(ANSWERS)).filter(|file| has_test && file.exists());
        let layout = own.as_ref().map(|own| &own.layout);
        let test = Test::open(context, tested, layout, answers.as_deref())?;
        Ok(Self { person, calibration: fitted.zip(own), test, folds })
    }

    pub(super) fn run(
        &self,
        context: &Context,
        method: Method,
        lenders: &Lenders,
        progress: Progress,
    ) -> Result<(Findings, Decoded)> {
        let own = self.calibration.as_ref().map(|(_, own)| own);
        let grid = own.map(|own| own.preprocessing);
        let sources = lenders.sources(context, self.person, &self.test.path, method, grid)?;
        let settings = ModelSettings { method, ..context.config.model.clone() };
        let split = own.zip(self.folds).map(|(own, count)| folds(own, &self.test.script, count));
        let split = split.transpose()?;
        let fits = 1 + split.as_ref().map_or(0, ExactSizeIterator::len);
        let fit_number = |number: usize, own: Option<&Calibration>| {
            let progress = |share| progress((number as f64 + share) / fits as f64);
            fit(own, &sources, &settings, context.seed(), &progress)
        };

        let began = Instant::now();
        let mut model = fit_number(0, own)?;
        model.report.sources.iter_mut().for_each(|source| source.name = lenders.name(&source.name));
        let findings = Findings::of(&model, self.protocol(fits - 1), began.elapsed().as_secs_f64());
        let Some(split) = split else {
            return Ok((findings, self.test.decode(model, &self.test.script)?));
        };
        let mut decoded = Decoded::default();
        for (number, fold) in (1..).zip(split) {
            let model = fit_number(number, Some(&fold.training))
                .with_context(|| format!("cannot fit fold {number}"))?;
            decoded.append(self.test.decode(model, &fold.held_out)?);
        }
        Ok((findings, decoded))
    }

    fn protocol(&self, folds: usize) -> String {
        let name = |path: &Path| match self.person.path.is_dir() {
            true => format!("`{}`", cohort::stem(path)),
            false => "the recording".to_owned(),
        };
        let test = name(&self.test.path);
        match &self.calibration {
            _ if folds > 0 => format!("cross-validated by symbol on {test}, in {folds} folds"),
            Some((path, _)) => format!("fitted to {} and tested on {test}", name(path)),
            None => format!("fitted to the sources alone and tested on {test}"),
        }
    }
}

impl Test {
    fn open(
        context: &Context,
        path: PathBuf,
        fitted_layout: Option<&Layout>,
        answers: Option<&Path>,
    ) -> Result<Self> {
        let replay = people::open(&path, &context.config.lsl)?;
        let context = context.as_recorded(replay.session())?;
        let mut settings = context.speller_settings(replay.layout().or(fitted_layout))?;
        // The flashes are those of the grid that was shown, whatever is configured now.
        if let Some(shown) = replay.layout().cloned().or(context.recorded_layout(replay.session()))
        {
            settings.layout = shown;
        }
        people::fall_back_on_trigger(&replay, &mut settings);

        let read = |file: &Path| {
            let answers = read_answers(file, &settings.layout);
            answers.with_context(|| format!("cannot use {}", file.display()))
        };
        let answers = answers.map(read).transpose()?;
        let mut reader = ScriptReader::new(&settings);
        let script = play(&replay, |input| reader.push(input))
            .and_then(|()| Ok(reader.finish(answers.as_deref())?))
            .with_context(|| format!("cannot test on {}", path.display()))?;
        Ok(Self { path, replay, settings, script })
    }

    fn decode(&self, model: Model, script: &Script) -> Result<Decoded> {
        let text = self.replay.session().map_or("", |session| &session.text);
        let mut decoding = Decoding::new(model, &self.settings, text, script)?;
        play(&self.replay, |input| decoding.push(input))
            .and_then(|()| Ok(decoding.finish()?))
            .with_context(|| format!("cannot decode {}", self.path.display()))
    }
}

fn play(
    replay: &Replay,
    mut take: impl FnMut(&Input) -> Result<(), EvaluationError>,
) -> Result<()> {
    replay.inputs()?.try_for_each(|input| Ok(take(&input?)?))
}

/// Each line is the name of a key, or else a character for each trial.
fn read_answers(file: &Path, layout: &Layout) -> Result<Vec<Symbol>> {
    let mut answers = Vec::new();
    for line in read_text(file, LONGEST_ANSWERS)?.lines().map(str::trim) {
        match layout.find(line) {
            Some(key) => answers.push(key),
            None if line.is_empty() => {}
            None => {
                let phrase = Some(line.to_owned());
                answers.extend(CalibrationSettings { phrase, ..Default::default() }.cues(layout)?);
            }
        }
    }
    Ok(answers)
}
