//! When a trial ends.

use bayespell_checked::{Count, Probability, Real};
use bayespell_paradigm::{Layout, Paradigm, Schedule};
use serde::{Deserialize, Serialize};

const USUAL_CAP: usize = 300;
/// The classic speller's trial, which the default cap always leaves room for.
const SEQUENCES: usize = 15;

/// How the model's posterior draws become one probability for each symbol.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Rule {
    /// The posterior given the mean of the draws' scores.
    Mean,
    /// The mean of the draws' posteriors (Ma, Huggins and Kang).
    Average,
    /// The likelihood is integrated over the response's size, whose spread comes from the draws.
    #[default]
    Integral,
}

/// The `[stopping]` table.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct StoppingSettings {
    /// A symbol is selected once it is this probable.
    pub probability: Probability,
    /// The most flashes in a trial. Unset, it is 300 or 15 sequences, whichever is more.
    pub max_flashes: Option<Count<1, 100_000>>,
    /// How the model's draws are combined.
    pub rule: Rule,
    /// Where the person may be looking away, how many times likelier the EEG must be if they
    /// attend to a key than if they do not.
    pub attention_odds: Real<1, 1_000_000>,
}

impl Default for StoppingSettings {
    fn default() -> Self {
        Self {
            probability: Probability::of(0.95),
            max_flashes: None,
            rule: Rule::default(),
            attention_odds: Real::of(20.0),
        }
    }
}

impl StoppingSettings {
    /// The most flashes in a trial of this paradigm. It allocates, so ask once.
    pub fn cap(&self, paradigm: Paradigm, layout: &Layout) -> usize {
        if let Some(cap) = self.max_flashes {
            return cap.get();
        }
        let sequence = Schedule::new(paradigm, layout, 0)
            .map_or(layout.rows() + layout.columns(), |schedule| schedule.sequence_length());
        USUAL_CAP.max(SEQUENCES * sequence)
    }
}
