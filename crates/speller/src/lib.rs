//! The spelling state machine: chunks and markers in, events out.
//!
//! Nothing here does I/O or reads a clock. A [`Speller`] types with a model, and a [`Calibrating`]
//! session collects the epochs to fit one. Learning takes too long for the flash path, so the
//! speller hands it out as [`Study`] and is given the new model back.

mod calibrating;
mod decoder;
mod event;
mod prompter;
mod settings;
mod speller;
mod study;
mod warnings;

pub use calibrating::{Calibrating, CalibrationSettings, PhraseError};
pub use event::{Event, Withholding};
pub use settings::SpellerSettings;
pub use speller::Speller;
pub use study::{Study, Unhurried};
pub use warnings::Warnings;
