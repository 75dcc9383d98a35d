//! Which words to expect, and where they come from.

use std::path::PathBuf;
use std::sync::Arc;

use bayespell_checked::{Probability, TextError, read_text};
use serde::{Deserialize, Serialize};

use crate::corpus::Counts;
use crate::lexicon::Lexicon;
use crate::spelling::Spelling;
use crate::word_list::UnclearCount;

/// Written by `scripts/english-table`. Its sources are credited in the `NOTICE` beside it.
const ENGLISH: &str = include_str!("../english/table.txt");
const LARGEST_CORPUS: u64 = 8 << 20;
/// A corpus of this many words weighs as much as the built-in English.
const EQUAL_CORPUS: f64 = 5_000.0;

/// The `[language]` table.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LanguageSettings {
    /// Whether the typed text makes some keys likelier, and brings up word completions.
    pub enabled: bool,
    /// A file with the user's own text or word list, in any language.
    pub corpus: Option<PathBuf>,
    /// Whether to use the built-in English. Turn it off for a corpus in another language.
    pub english: bool,
    /// The share of the prior that is spread evenly over the keys.
    pub floor: Probability,
}

impl Default for LanguageSettings {
    fn default() -> Self {
        Self { enabled: false, corpus: None, english: true, floor: Probability::of(0.1) }
    }
}

/// Why a language cannot be loaded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LanguageError {
    #[error("{path:?} cannot be read: {cause}")]
    Unreadable { path: PathBuf, cause: TextError },
    #[error("{0:?} has no words, or is not plain text; give it a text or word list")]
    NoWords(PathBuf),
    #[error(
        "line {line} of the word list {path:?} has no clear count: {found:?}; \
         give each word one whole number, without separators"
    )]
    Count { path: PathBuf, line: usize, found: String },
    #[error("language.english is off and language.corpus is not set; give one of them")]
    NoSource,
}

/// The words of a language, and how its other words may be spelled.
#[derive(Debug)]
pub struct Language {
    /// With weights that sum to 1.
    pub(crate) lexicons: Vec<(f64, Lexicon)>,
    pub(crate) spelling: Spelling,
    pub(crate) floor: f64,
}

impl Language {
    /// `None` when the language prior is off.
    pub fn load(settings: &LanguageSettings) -> Result<Option<Arc<Self>>, LanguageError> {
        if !settings.enabled {
            return Ok(None);
        }
        let corpus = settings.corpus.clone().map(read_corpus).transpose()?;
        let lexicons = match (corpus, settings.english.then(|| Lexicon::from_table(ENGLISH))) {
            (Some(corpus), Some(english)) => {
                let share = (corpus.total() / (corpus.total() + EQUAL_CORPUS)).clamp(0.2, 0.9);
                vec![(share, corpus.into_lexicon()), (1.0 - share, english)]
            }
            (Some(corpus), None) => vec![(1.0, corpus.into_lexicon())],
            (None, Some(english)) => vec![(1.0, english)],
            (None, None) => return Err(LanguageError::NoSource),
        };
        let spelling = Spelling::learn(lexicons.iter().flat_map(|(_, lexicon)| lexicon.words()));
        Ok(Some(Arc::new(Self { lexicons, spelling, floor: settings.floor.get() })))
    }
}

fn read_corpus(path: PathBuf) -> Result<Counts, LanguageError> {
    let text = match read_text(&path, LARGEST_CORPUS) {
        Ok(text) => text,
        Err(cause) => return Err(LanguageError::Unreadable { path, cause }),
    };
    match Counts::of_file(&text) {
        Ok(counts) if counts.total() > 0.0 && !text.contains('\0') => Ok(counts),
        Ok(_) => Err(LanguageError::NoWords(path)),
        Err(UnclearCount { line, found }) => Err(LanguageError::Count { path, line, found }),
    }
}
