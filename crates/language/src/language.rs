//! Which language to expect.

use std::path::PathBuf;
use std::sync::Arc;

use bayespell_checked::Probability;
use serde::{Deserialize, Serialize};

/// The `[language]` table.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LanguageSettings {
    /// Whether the typed text makes some keys likelier, and brings up word completions.
    pub enabled: bool,
    /// The user's own text or word list, in any language.
    pub corpus: Option<PathBuf>,
    /// The share of the prior that is spread evenly over the keys.
    pub floor: Probability,
}

impl Default for LanguageSettings {
    fn default() -> Self {
        Self { enabled: false, corpus: None, floor: Probability::of(0.1) }
    }
}

/// Why a language cannot be loaded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LanguageError {}

/// A language.
#[derive(Debug)]
pub struct Language;

impl Language {
    /// `None` when the language prior is off.
    pub fn load(settings: &LanguageSettings) -> Result<Option<Arc<Self>>, LanguageError> {
        Ok(settings.enabled.then(|| Arc::new(Self)))
    }
}
