//! What the pages show of a person's everyday use, and what a carer may change there.

use std::collections::BTreeMap;

use bayespell_checked::{Probability, Real};
use serde::{Deserialize, Serialize};

use crate::settings::DisplaySettings;

/// Who is typing, and with which everyday settings.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Setup {
    /// `None` for the person whose files lie in the recording directory itself.
    pub person: Option<String>,
    /// Everyone who has a name.
    pub people: Vec<String>,
    /// Whether the warning about flashes was accepted for this person, and is not shown again.
    pub warning_accepted: bool,
    /// How the speller page flashes from now on.
    pub display: DisplaySettings,
    /// Whether `/picture` has a picture to flash.
    pub picture: bool,
    /// `stopping.probability`
    pub sureness: f64,
    /// `None` where a program of the user's own speaks.
    pub voice: Option<Voice>,
    /// The phrases of each board that was made on the operator page.
    pub boards: BTreeMap<String, Vec<String>>,
    /// Why the last [`Order`] was not carried out, and what to do.
    pub refusal: Option<String>,
}

/// What a page asks of the service, besides a [`Request`](crate::Request).
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Order {
    /// Someone has accepted the warning about flashes.
    AcceptWarning,
    /// Someone answers the person's call.
    Answer,
    /// Goes back to the model from before the calibration.
    CancelCalibration,
    /// Checks the model on a few cued keys.
    Check,
    /// Speaks a text. It is not the person's own utterance, so it is neither kept nor passed on.
    Say {
        /// What to say.
        text: String,
    },
    /// Goes on with another person's model, text and settings.
    ChoosePerson {
        /// As in [`Setup::person`].
        name: Option<String>,
    },
    /// Makes a folder for a new person, and chooses them.
    AddPerson {
        /// Also the folder's name.
        name: String,
    },
    /// Changes those settings that it gives.
    Prefer(Preferences),
    /// Adds a board of phrases, or replaces one.
    SaveBoard {
        /// The label of the key that leads to it.
        name: String,
        /// One for each key.
        phrases: Vec<String>,
    },
    /// Removes a board that was made on the operator page.
    RemoveBoard {
        /// As it was saved.
        name: String,
    },
}

/// The everyday settings that a page may change. One that is `None` stays as it is configured.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Preferences {
    /// `display.interval_ms`. A flash then lasts half of it.
    pub interval_ms: Option<Real<30, 4000>>,
    /// `display.pause_ms`
    pub pause_ms: Option<Real<0, 60_000>>,
    /// `stopping.probability`
    pub sureness: Option<Probability>,
    /// `display.size_percent`
    pub size_percent: Option<Real<20, 100>>,
    /// `speech.voice`
    pub voice: Option<Voice>,
}

impl Preferences {
    /// These, and the `earlier` ones where these have none.
    #[must_use]
    pub fn over(self, earlier: Self) -> Self {
        Self {
            interval_ms: self.interval_ms.or(earlier.interval_ms),
            pause_ms: self.pause_ms.or(earlier.pause_ms),
            sureness: self.sureness.or(earlier.sureness),
            size_percent: self.size_percent.or(earlier.size_percent),
            voice: self.voice.or(earlier.voice),
        }
    }
}

/// The name of one of espeak-ng's voices, such as `en-us+f3`. It can pass for no option or path.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct Voice(String);

impl Voice {
    /// The name.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl Default for Voice {
    fn default() -> Self {
        Self("en".to_owned())
    }
}

impl TryFrom<String> for Voice {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let is_plain = name.chars().all(|it| it.is_ascii_alphanumeric() || "+-_".contains(it));
        if is_plain && name.len() <= 40 && name.starts_with(char::is_alphabetic) {
            Ok(Self(name))
        } else {
            Err(format!(
                "{name:?} is no voice; use a name from `espeak-ng --voices`, such as en-us"
            ))
        }
    }
}

/// One entry of a person's history.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Said {
    /// As RFC 3339 writes it.
    pub time: String,
    /// What happened.
    pub kind: SaidKind,
    /// What was spoken or cleared; empty for a call and its answer.
    pub text: String,
}

impl Said {
    /// An entry with these fields.
    pub fn new(time: String, kind: SaidKind, text: String) -> Self {
        Self { time, kind, text }
    }
}

/// What an entry of a person's history tells of.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum SaidKind {
    /// A sentence or a phrase was spoken.
    Speech,
    /// The person called for help.
    Call,
    /// Someone answered.
    Answered,
    /// The person cleared this text.
    Cleared,
}
