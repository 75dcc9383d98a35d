//! From one stage to the next: waiting, calibrating, fitting and typing.

use std::path::PathBuf;
use std::sync::Arc;

use bayespell_acquisition::Input;
use bayespell_inference::Model;
use bayespell_speller::{Calibrating, Event, Speller};
use bayespell_stream::Role;

use super::ServiceError;
use super::links::Link;
use super::session::Session;
use super::stage::{Counts, Stage};
use super::workers::{self, Shelf, Tutor};
use crate::journal::Entry;
use crate::{SessionHeader, StimulusSource};

impl Session {
    /// Changes the stage. Each has a recording of its own, from which it can be replayed.
    fn enter(&mut self, stage: Stage, model: Option<PathBuf>) {
        self.fallback = self
            .stage
            .speller()
            .map(|speller| Arc::clone(speller.model()))
            .or(self.fallback.take());
        (self.stage, self.ready_at, self.dashboard.counted) = (stage, None, Counts::default());
        self.stage_number += 1;
        let header = SessionHeader {
            release: env!("CARGO_PKG_VERSION").to_owned(),
            configuration: self.settings.configuration.clone(),
            seed: self.settings.speller.seed,
            text: self.text.clone(),
            model: model.map(|path| path.display().to_string()),
        };
        self.outputs.record(Entry::Begin(self.stage.name(), header));
        for index in 0..self.links.len() {
            let Link { role, info: Some(info), .. } = &self.links[index] else { continue };
            let input = if *role == Role::Eeg { Input::EegStream } else { Input::MarkerStream };
            if let Err(error) = self.feed(input(info.clone())) {
                self.refuse_eeg(&error);
            }
        }
        self.show_model();
        self.show_status();
    }

    pub(super) fn wait_for_calibration(&mut self) {
        self.enter(Stage::Uncalibrated(Calibrating::new("", &self.settings.speller, None)), None);
    }

    pub(super) fn calibrate(&mut self) {
        let core = Calibrating::new("this calibration", &self.settings.speller, None)
            .cueing(self.cues.clone(), self.settings.calibration.sequences.get());
        self.enter(Stage::Calibrating(core), None);
    }

    pub(super) fn fit(&mut self) -> Result<(), ServiceError> {
        let idle = Stage::Uncalibrated(Calibrating::new("", &self.settings.speller, None));
        let Stage::Calibrating(mut core) = std::mem::replace(&mut self.stage, idle) else {
            return Ok(());
        };
        let calibration = core.finish();
        self.stage = Stage::Fitting(core, 0.0);
        match calibration {
            Ok(calibration) => {
                let shelf = self.shelf("calibrated", self.plan.model_out.clone());
                workers::fit(
                    calibration,
                    Arc::clone(&self.plan.fitter),
                    shelf,
                    self.outcomes.clone(),
                );
                Ok(())
            }
            Err(error) => self.abandon_calibration(error.to_string()),
        }
    }

    pub(super) fn begin_typing(
        &mut self,
        model: Model,
        path: Option<PathBuf>,
    ) -> Result<(), ServiceError> {
        let forecast = model.report.forecast;
        let usable = forecast.is_none_or(|forecast| forecast.usable);
        self.outputs.emit(Event::Fitted {
            model: path.as_ref().map(|path| path.display().to_string()),
            auc: forecast.map(|forecast| forecast.auc),
            flashes_per_symbol: forecast.map(|forecast| forecast.flashes_per_symbol),
            usable,
            simulated: model.simulated,
        });
        model.report.warnings.iter().for_each(|warning| self.outputs.warn(warning.clone()));
        if !usable {
            self.paused = true;
            self.outputs.warn(
                "typing is paused: calibrate again, or press Start on the operator page".into(),
            );
        }
        self.type_with(Arc::new(model), path)
    }

    pub(super) fn abandon_calibration(&mut self, reason: String) -> Result<(), ServiceError> {
        let error = ServiceError::Calibration(reason);
        if self.fallback.is_none() && self.settings.source == StimulusSource::External {
            return Err(error);
        }
        self.paused = true;
        self.outputs.warn(error.to_string());
        match self.fallback.clone() {
            Some(model) => self.type_with(model, None)?,
            None => self.wait_for_calibration(),
        }
        Ok(())
    }

    pub(super) fn type_with(
        &mut self,
        model: Arc<Model>,
        path: Option<PathBuf>,
    ) -> Result<(), ServiceError> {
        let (speller, learner) = Speller::new(model, &self.settings.speller, &self.text)?;
        let tutor = learner.map(|learner| {
            Tutor::start(
                learner,
                self.stage_number + 1,
                self.shelf("adapted", None),
                self.outcomes.clone(),
            )
        });
        self.enter(Stage::Typing(Box::new(speller), tutor), path);
        Ok(())
    }

    fn shelf(&self, what: &'static str, path: Option<PathBuf>) -> Shelf {
        Shelf { directory: self.settings.recording.directory.clone(), what, path }
    }
}
