//! What the operator page has set for a person.

use std::collections::BTreeMap;

use bayespell_checked::Real;
use bayespell_paradigm::Layout;
use bayespell_web::Preferences;
use serde::{Deserialize, Serialize};
use toml::{Table, Value};

use super::name::Name;
use crate::settings::{ServiceOptions, ServiceSettings};
use crate::stored::Stored;

/// With the way back, they fill six rows of six keys.
const MOST_PHRASES: usize = 35;

/// It names no command and no file, since a page writes it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Profile {
    pub(crate) warning_accepted: bool,
    pub(crate) preferences: Preferences,
    /// Each board's phrases.
    pub(crate) boards: BTreeMap<Name, Vec<String>>,
}

impl Stored for Profile {
    const NAME: &str = "person";
    const SUBJECT: &str = "what was set on the operator page";
    const VERSION: u32 = 1;
}

impl Profile {
    /// The configured settings with this person's own over them, also in what is recorded.
    pub(crate) fn over(
        &self,
        mut settings: ServiceSettings,
        mut options: ServiceOptions,
    ) -> Result<(ServiceSettings, ServiceOptions), String> {
        let (wanted, display) = (&self.preferences, &mut settings.display);
        if let Some(interval) = wanted.interval_ms.map(Real::get) {
            (display.interval_ms, display.flash_ms) =
                (Real::of(interval), Real::of(interval / 2.0));
        }
        display.pause_ms = wanted.pause_ms.unwrap_or(display.pause_ms);
        display.size_percent = wanted.size_percent.unwrap_or(display.size_percent);
        let stopping = &mut settings.speller.stopping;
        stopping.probability = wanted.sureness.unwrap_or(stopping.probability);
        options.speech.voice = wanted.voice.clone().unwrap_or(options.speech.voice);
        for (name, phrases) in &self.boards {
            options.editor.boards.insert(name.as_str().to_owned(), board_of(phrases)?);
        }
        settings.configuration = recorded(&settings, &options)
            .map_err(|error| format!("the settings cannot be recorded: {error}"))?;
        Ok((settings, options))
    }
}

/// Phrases in rows of about their number, and the way back after them.
fn board_of(phrases: &[String]) -> Result<Layout, String> {
    if !(1..=MOST_PHRASES).contains(&phrases.len()) {
        return Err(format!("a board has 1 to {MOST_PHRASES} phrases; put one on each line"));
    }
    let back = "<board:letters>".to_owned();
    let keys = Vec::from_iter(phrases.iter().filter(|&phrase| *phrase != back).chain([&back]));
    let rows = keys.chunks((keys.len() - 1).isqrt() + 1);
    let rows = Vec::from_iter(rows.map(|row| row.iter().copied().cloned().collect()));
    Layout::new(&rows).map_err(|error| error.to_string())
}

/// The configuration with the settings in force. It has every board as it is shown, so that a
/// replay does not depend on which are built in.
fn recorded(
    settings: &ServiceSettings,
    options: &ServiceOptions,
) -> Result<String, Box<dyn std::error::Error>> {
    let mut table: Table = settings.configuration.parse()?;
    table.insert("display".to_owned(), Value::try_from(&settings.display)?);
    table.insert("stopping".to_owned(), Value::try_from(&settings.speller.stopping)?);
    let boards = options.boards(&settings.speller.layout);
    if boards.layouts().len() > 1 {
        table.insert("boards".to_owned(), Value::try_from(boards.layouts())?);
    }
    Ok(toml::to_string(&table)?)
}
