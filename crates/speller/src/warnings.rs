//! Telling the operator of each problem, but not of each time that it happens.

use std::collections::HashMap;
use std::fmt::Display;
use std::mem::{Discriminant, discriminant};

use bayespell_acquisition::Problem;
use bayespell_inference::Doubt;
use bayespell_paradigm::MarkerError;

use crate::Event;

/// A problem that goes on is reported again after this many seconds of EEG.
const REMINDER_SECONDS: f64 = 60.0;

/// Turns problems into warnings, and counts the gaps among them.
#[derive(Debug, Default)]
pub struct Warnings {
    reported: HashMap<Subject, f64>,
    gaps: u64,
}

/// What makes two problems the same.
#[derive(Debug, PartialEq, Eq, Hash)]
enum Subject {
    Kind(Discriminant<Problem>),
    Marker(Discriminant<MarkerError>),
    Doubt(Doubt),
    Message(String),
}

impl Warnings {
    /// Gaps and losses in the EEG so far.
    pub fn gaps(&self) -> u64 {
        self.gaps
    }

    /// The warning for a problem after `seconds` of EEG, unless it was given lately.
    pub(crate) fn of(&mut self, problem: &Problem, seconds: f64) -> Option<Event> {
        self.gaps += u64::from(matches!(problem, Problem::Gap(_) | Problem::LostSamples));
        let subject = match problem {
            Problem::Marker(error) => Subject::Marker(discriminant(error)),
            Problem::FailedChannel(_) | Problem::Damaged(_) | Problem::Rescaled(_) => {
                Subject::Message(problem.to_string())
            }
            _ => Subject::Kind(discriminant(problem)),
        };
        let once_is_enough = matches!(problem, Problem::Marker(MarkerError::Unknown(_)));
        if once_is_enough && self.reported.contains_key(&subject) {
            return None;
        }
        self.unless_recent(subject, problem, seconds)
    }

    /// The same for a trial that failed its check.
    pub(crate) fn of_doubt(&mut self, doubt: Doubt, seconds: f64) -> Option<Event> {
        self.unless_recent(Subject::Doubt(doubt), doubt, seconds)
    }

    fn unless_recent(&mut self, subject: Subject, text: impl Display, now: f64) -> Option<Event> {
        if self.reported.get(&subject).is_some_and(|last| now - last < REMINDER_SECONDS) {
            return None;
        }
        self.reported.insert(subject, now);
        Some(Event::Warning { message: text.to_string() })
    }
}
