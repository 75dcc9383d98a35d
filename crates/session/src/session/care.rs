//! What a carer does besides starting and pausing: answering, checking, and changing the person or
//! their settings.

use std::sync::Arc;

use bayespell_paradigm::Marker;
use bayespell_speller::{CalibrationSettings, Event};

use super::readiness::Told;
use super::{Opening, Session};
use crate::checkup::Checkup;
use crate::error::SessionError;
use crate::moment::Moment;
use crate::pace::Pace;
use crate::settings::SessionSettings;

impl Session {
    /// Whether a calibration is under way or due, which a change of settings would end.
    pub fn is_calibrating(&self) -> bool {
        let state = &self.state;
        state.calibration_due || state.stage.calibration().is_some() || state.stage.is_fitting()
    }

    /// Whether, after [`Message::Hold`](crate::Message::Hold), no selection can be lost any more.
    pub fn is_at_rest(&self) -> bool {
        self.state.on_hold && !self.state.stopped && !self.state.may_yet_select()
    }

    /// Ends a hold, and goes on with the same model and text under other `settings`, in a new
    /// recording. They must ask for the same streams.
    pub fn reconfigure(
        &mut self,
        now: Moment,
        settings: SessionSettings,
    ) -> Result<(), SessionError> {
        (self.now, self.state.settings, self.state.on_hold) = (now, settings, false);
        match self.state.stage.speller().map(|speller| Arc::clone(speller.model())) {
            Some(model) => self.type_with(model, None)?,
            None => self.wait_for_calibration(),
        }
        self.settle()
    }

    /// Ends a hold, and goes on with another person. Nothing flashes until someone starts it.
    pub fn change_person(
        &mut self,
        now: Moment,
        mut settings: SessionSettings,
        opening: Opening,
        text: &str,
    ) -> Result<(), SessionError> {
        let state = &mut self.state;
        (state.text, state.history) = (text.to_owned(), std::mem::take(&mut settings.history));
        (state.paused, state.on_hold) = (settings.flashes_in_browser(), false);
        (state.needs_calibration, state.pace) = (false, Pace::default());
        (self.now, state.settings) = (now, settings);
        if let Err(error) = self.open(opening) {
            self.wait_for_calibration();
            self.warn(error.to_string());
        }
        self.fallback = None;
        self.announce(Event::Restored { text: text.to_owned() });
        self.settle()
    }

    pub(super) fn answer(&mut self) {
        if self.state.calling {
            self.announce(Event::Answered);
        }
    }

    pub(super) fn begin_checkup(&mut self) {
        let Some(editor) = self.state.stage.speller().map(|speller| speller.editor()) else {
            return;
        };
        let (layout, is_resting) = (editor.layout(), editor.is_resting());
        // Another board may lack the calibration's letters.
        let cues = self.state.settings.calibration.cues(layout);
        let Ok(cues) = cues.or_else(|_| CalibrationSettings::default().cues(layout)) else {
            return;
        };
        self.cancel_trial();
        if is_resting {
            self.mark(&Marker::Wake);
        }
        (self.state.checkup, self.told) = (Some(Checkup::new(&cues)), Told::Nothing);
    }

    /// Takes an event of the stage, after it has been announced.
    pub(super) fn follow_checkup(&mut self, event: &Event) {
        // A stimulus program that takes no cues just types.
        self.state.checkup.take_if(|_| matches!(event, Event::Selection { .. }));
        if let Some(fits) = self.state.checkup.as_mut().and_then(|checkup| checkup.follow(event)) {
            (self.state.checkup, self.state.needs_calibration) = (None, !fits);
            self.announce(Event::Checked { fits });
        }
    }

    pub(super) fn cancel_calibration(&mut self) -> Result<(), SessionError> {
        self.state.calibration_due = false;
        if self.state.stage.calibration().is_some() {
            self.state.paused = self.state.settings.flashes_in_browser();
            self.fall_back()?;
        }
        Ok(())
    }
}
