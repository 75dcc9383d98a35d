//! Other people's responses and noise, without their EEG.

mod file;

use std::borrow::Cow;

use bayespell_acquisition::{Calibration, Preprocessing};
use bayespell_paradigm::Layout;
use serde::{Deserialize, Serialize};

use crate::bsm::Profile;
use crate::person::{Person, fingerprint};
use crate::{FitError, Sources, grid};

/// Summaries of source people, all filtered in one band.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Pool(Vec<Summary>);

/// One member of a [`Pool`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PersonInfo {
    pub name: String,
    /// The channels that the summary covers.
    pub labels: Vec<String>,
    pub flashes: usize,
    pub targets: usize,
    pub simulated: bool,
    pub preprocessing: Preprocessing,
    /// A hash of the epochs, by which a recording is known under any name.
    pub fingerprint: String,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Summary {
    pub(crate) info: PersonInfo,
    pub(crate) layout: Layout,
    pub(crate) profile: Profile,
}

impl Pool {
    /// Summarises a person. A recording that is in the pool already counts once.
    pub fn add(&mut self, person: &Calibration) -> Result<(), FitError> {
        let fingerprint = fingerprint(person);
        if self.holds(&fingerprint) {
            return Ok(());
        }
        let checked = Person::new(person)?;
        self.check_band(&person.name, &person.preprocessing)?;
        let info = PersonInfo {
            name: person.name.clone(),
            labels: checked.montage.labels.clone(),
            flashes: person.flashes.len(),
            targets: checked.targets(),
            simulated: person.simulated,
            preprocessing: person.preprocessing,
            fingerprint,
        };
        let profile = Profile::of(&checked)?;
        self.0.push(Summary { info, layout: person.layout.clone(), profile });
        Ok(())
    }

    /// Adds another pool's people; those in both count once. An error changes nothing.
    pub fn merge(&mut self, other: Pool) -> Result<(), FitError> {
        for Summary { info, .. } in &other.0 {
            self.check_band(&info.name, &info.preprocessing)?;
        }
        for summary in other.0 {
            if !self.holds(&summary.info.fingerprint) {
                self.0.push(summary);
            }
        }
        Ok(())
    }

    /// Keeps only the people for whom `keep` holds.
    pub fn retain(&mut self, mut keep: impl FnMut(&PersonInfo) -> bool) {
        self.0.retain(|summary| keep(&summary.info));
    }

    /// The members, in the order in which they were added.
    pub fn people(&self) -> Vec<PersonInfo> {
        self.0.iter().map(|summary| summary.info.clone()).collect()
    }

    /// The sources' pool, with their recordings added to it.
    pub(crate) fn of(sources: &Sources) -> Result<Cow<'_, Self>, FitError> {
        let mut pool = Cow::Borrowed(&sources.pool);
        sources.recordings.iter().try_for_each(|recording| pool.to_mut().add(recording))?;
        Ok(pool)
    }

    pub(crate) fn summaries(&self) -> &[Summary] {
        &self.0
    }

    pub(crate) fn check_band(&self, name: &str, band: &Preprocessing) -> Result<(), FitError> {
        (self.0.iter().map(|summary| &summary.info))
            .try_for_each(|info| grid::check_band((name, band), (&info.name, &info.preprocessing)))
    }

    fn holds(&self, fingerprint: &str) -> bool {
        self.0.iter().any(|summary| summary.info.fingerprint == fingerprint)
    }
}
