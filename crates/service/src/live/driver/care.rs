//! The pages' orders, and what the person says.

use bayespell_session::Message;
use bayespell_web::{Order, Said, SaidKind, Update};

use super::Driver;
use crate::journal::{Entry, Journal};
use crate::live::error::ServiceError;
use crate::live::household::{Sitting, Writings};
use crate::voice::{Clip, Synthesiser};

/// The entries of the history that the operator page shows, and the characters of each.
const ENTRIES_SHOWN: usize = 200;
const CHARACTERS_SHOWN: usize = 1000;

impl Driver {
    pub(in crate::live) fn obey(&mut self, order: Order) -> Result<(), ServiceError> {
        match order {
            Order::Answer => self.deliver(Message::Answer)?,
            Order::Check => self.deliver(Message::Check)?,
            Order::CancelCalibration => self.deliver(Message::CancelCalibration)?,
            Order::Say { text } => self.synthesiser.say(text),
            Order::AcceptWarning => {
                let refusal = self.sitting.accept_warning().err();
                self.show_setup(refusal);
            }
            _ if self.session.is_calibrating() => {
                self.show_setup(Some("finish or cancel the calibration first".to_owned()));
            }
            change => {
                match self.household.change(self.next.as_ref().unwrap_or(&self.sitting), change) {
                    Ok(next) => {
                        self.next = Some(next);
                        self.deliver(Message::Hold)?;
                    }
                    Err(refusal) => self.show_setup(Some(refusal)),
                }
            }
        }
        Ok(())
    }

    pub(in crate::live) fn play(&self, Clip { text, sound }: Clip) {
        if let Some(server) = &self.server {
            server.speak(text, sound);
        }
    }

    /// Goes on with another person or other settings, once the last sitting's files are complete.
    pub(super) fn begin_sitting(&mut self, next: Sitting) -> Result<(), ServiceError> {
        self.finish();
        let left = std::mem::replace(&mut self.sitting, next);
        let (sitting, senders, now) = (&self.sitting, &self.senders, self.clock.now());
        self.journal = Journal::start(&sitting.folder, &senders.warnings);
        self.synthesiser =
            Synthesiser::start(&sitting.options.speech, senders.clips.clone(), &senders.warnings);
        let mut settings = sitting.session_settings();
        settings.pointing = self.plan.pointer.is_some();
        let begun = if sitting.person == left.person {
            self.session.reconfigure(now, settings)
        } else {
            let Writings { text, said, history } = self.household.writings(&sitting.folder, false);
            (settings.history, self.said, self.plan.model_out) = (history, said, None);
            let opening = self.household.resumption(&sitting.folder, None);
            self.session.change_person(now, settings, opening, &text)
        };
        self.show_setup(None);
        self.show_history();
        self.carry_out_effects(None)?;
        Ok(begun?)
    }

    /// Adds to the person's history, and tells whatever the user has connected.
    pub(super) fn remember(&mut self, kind: SaidKind, text: &str) {
        let time = jiff::Timestamp::now().strftime("%Y-%m-%dT%H:%M:%SZ").to_string();
        let said = Said::new(time, kind, text.to_owned());
        self.relay.pass_on(&said);
        self.journal.write(Entry::Said(said.clone()));
        self.said.push(said);
        self.show_history();
    }

    pub(super) fn show_history(&mut self) {
        self.said.drain(..self.said.len().saturating_sub(ENTRIES_SHOWN));
        for Said { text, .. } in &mut self.said {
            if let Some((start, _)) = text.char_indices().nth_back(CHARACTERS_SHOWN) {
                text.drain(..start);
            }
        }
        self.show(Update::History { entries: self.said.clone() });
    }

    pub(super) fn show_setup(&self, refusal: Option<String>) {
        let mut setup = self.household.setup(&self.sitting);
        setup.refusal = refusal;
        self.show(Update::Setup(Box::new(setup)));
    }
}
