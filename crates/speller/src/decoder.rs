//! From epochs to each symbol's probability, with one model at a time.

use std::sync::Arc;

use bayespell_acquisition::{Damage, Epoch, Flash, Problem, Standardiser};
use bayespell_inference::{Belief, Model, ScoreDensities, Scores};
use bayespell_paradigm::Paradigm;

use crate::SpellerSettings;

/// Adaptive flashing lights a likely key so often that its responses overlap, and a flash's score
/// holds its neighbours' too. Only about this share is evidence about the flash itself. Counting
/// all of it types wrong letters several times as often as their probability admits.
const OWN_SHARE: f64 = 0.6;

pub(crate) struct Decoder {
    pub(crate) model: Arc<Model>,
    pub(crate) belief: Belief,
    standardiser: Standardiser,
    scores: Scores,
    by_interval: bool,
}

impl Decoder {
    pub(crate) fn new(model: Arc<Model>, settings: &SpellerSettings) -> Self {
        Self {
            belief: Belief::new(
                settings.layout.keys().len(),
                model.scorer.draws(),
                settings.stopping.rule,
            ),
            standardiser: Standardiser::new(&model.montage, model.preprocessing.samples),
            scores: Scores::default(),
            by_interval: settings.paradigm == Paradigm::Adaptive,
            model,
        }
    }

    /// Forgets what was learnt about the last amplifier's scale.
    pub(crate) fn change_amplifier(&mut self) {
        self.standardiser =
            Standardiser::new(&self.model.montage, self.model.preprocessing.samples);
    }

    pub(crate) fn densities(&self) -> ScoreDensities {
        let fitted = self.model.densities;
        if self.by_interval {
            ScoreDensities { gains: fitted.gains.map(|gain| OWN_SHARE * gain), ..fitted }
        } else {
            ScoreDensities::pooled(fitted.detectability)
        }
    }

    /// Standardises the epoch in place, adds its evidence to the belief, and returns its score.
    pub(crate) fn observe(
        &mut self,
        flash: &Flash,
        epoch: &mut Epoch,
        report: impl FnMut(Problem),
    ) -> Result<f64, Damage> {
        self.standardiser.apply(epoch.values.view_mut(), report)?;
        self.model.scorer.score(epoch.values.view(), &mut self.scores);
        let (score, densities) = (self.scores.mean(), self.densities());
        self.belief.observe(flash.number, &flash.symbols, score, self.scores.draws(), &densities);
        Ok(score)
    }
}
