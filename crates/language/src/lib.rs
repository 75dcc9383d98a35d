//! Typed text, the language prior and word completions.

mod editor;
mod fold;
mod language;

pub use editor::{Edit, Editor};
pub use language::{Language, LanguageError, LanguageSettings};
