//! What can go wrong with the input, in words for the operator.

use std::collections::BTreeMap;
use std::fmt;

use bayespell_paradigm::MarkerError;

use crate::Montage;

/// Input that cannot be used at all.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum AcquisitionError {
    #[error("the EEG stream declares a rate of {0} Hz; use a regular rate from 20 Hz to 16 kHz")]
    Rate(f64),
    #[error("the EEG stream carries text; name a numeric stream in lsl.eeg_name")]
    NotNumeric,
    #[error(
        "the stream has {0} EEG channels, and 1 to {max} can be used; choose with channels.include",
        max = Montage::MAX_CHANNELS
    )]
    ChannelCount(usize),
    #[error("channels.labels has {given} labels for {channels} channels; give one for each")]
    LabelCount { given: usize, channels: usize },
    #[error(
        "the model needs the channels {}, but the stream has {}; fit a model for these channels, \
         name them in channels.labels, or do without one through channels.exclude",
        missing.join(", "), present.join(", ")
    )]
    MissingChannels { missing: Vec<String>, present: Vec<String> },
    #[error("{key} names {label:?}, but the stream has {}; use one of those", present.join(", "))]
    NoSuchChannel { key: &'static str, label: String, present: Vec<String> },
    #[error(
        "the channels {} are all named like triggers, and their values do not show which has the \
         flashes' codes; name that one in markers.channel",
        .0.join(", ")
    )]
    WhichTrigger(Vec<String>),
    #[error("the target {0:?} is not in the layout; set `layout` to the grid that was shown")]
    Target(String),
    #[error(
        "no trial has a target, so this is no calibration; record with cues \
         ({{\"event\":\"trial\",\"target\":\"A\"}}), or give them in markers.cues"
    )]
    NoTargets,
    #[error(
        "there is no flash marker; `bayespell inspect` shows what a file has and the settings that \
         it needs, and docs/markers.md what a marker stream must send"
    )]
    NoFlashes,
    #[error("{lost} of {flashes} flashes could not be used: {cause}")]
    Unusable { lost: usize, flashes: usize, cause: Damage },
}

/// Why a flash counts as no evidence.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
#[non_exhaustive]
pub enum Damage {
    #[error("EEG is missing at the time of the flash; check the amplifier's connection")]
    Gap,
    #[error(
        "the markers and the EEG are not on one clock; stamp both with LSL's local clock, or \
         record their clock offsets"
    )]
    Clock,
    #[error(
        "too many channels are flat, noisy or off the model's scale; check electrodes and units"
    )]
    Channels,
    #[error("the flash's marker is malformed or for another grid; set `layout` to the one shown")]
    Marker,
    #[error(
        "the EEG is far from its usual size, as when an amplifier settles or a cable moves; wait \
         for it to calm, and check the electrodes if it does not"
    )]
    Disturbed,
    #[error(
        "under these codes some keys never flash or cannot be told apart, as when the markers say \
         only target or non-target; each code must name a row, a column or a key, so check \
         markers.codes, markers.first_code and `layout`"
    )]
    Codes,
    #[error(
        "the EEG's time stamps scatter too widely, or are rounded too far, to place a flash within \
         30 ms; have the amplifier's program stamp samples when they are taken and with all \
         decimals, deliver its bursts more evenly, or send the codes in a trigger channel"
    )]
    Stamps,
}

/// A fault that spelling survives, and that the operator should hear of.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Problem {
    #[error(transparent)]
    Marker(MarkerError),
    #[error("channels are matched to the model by position; name them in channels.labels")]
    MatchedByPosition,
    #[error(
        "the EEG declares {declared} Hz but its time stamps show {measured:.1} Hz, which is used"
    )]
    WrongRate { declared: f64, measured: f64 },
    #[error("single EEG samples are being lost and filled in; check the amplifier's connection")]
    LostSamples,
    #[error("EEG samples share their time stamps; each stamp is taken as its last sample's time")]
    BunchedStamps,
    #[error("the EEG's time stamps jump by {0:.3} s; the filter starts again")]
    Gap(f64),
    #[error(
        "the EEG's clock was set back by {0:.1} s; flashes count again once the markers' is too"
    )]
    ClockReset(f64),
    #[error(
        "the EEG is {0:.1e} times the calibration's size and is rescaled; check its declared unit \
         and the amplifier's gain"
    )]
    Rescaled(f64),
    #[error("the EEG is back at the calibration's size, and is no longer rescaled")]
    ScaleRestored,
    #[error("channel {0} is flat or noisy, and is rebuilt from the others; check its electrode")]
    FailedChannel(String),
    #[error("a flash counts as no evidence: {0}")]
    Damaged(Damage),
}

/// How many flashes were used, and why the others were not.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct FlashCounts {
    used: usize,
    lost: BTreeMap<Damage, usize>,
}

impl FlashCounts {
    pub fn count(&mut self, damage: Option<Damage>) {
        *damage.map_or(&mut self.used, |damage| self.lost.entry(damage).or_default()) += 1;
    }

    /// Counts some flashes that were taken for used as lost after all.
    pub(crate) fn recount(&mut self, flashes: usize, damage: Damage) {
        self.used -= flashes;
        *self.lost.entry(damage).or_default() += flashes;
    }

    pub fn used(&self) -> usize {
        self.used
    }

    pub fn lost(&self) -> usize {
        self.lost.values().sum()
    }

    /// Why a recording as a whole cannot be trusted: most flashes were lost, or many to the clocks.
    pub fn failure(&self) -> Option<AcquisitionError> {
        let (lost, flashes) = (self.lost(), self.lost() + self.used);
        let Some((&cause, _)) = self.lost.iter().max_by_key(|(_, count)| **count) else {
            return (flashes == 0).then_some(AcquisitionError::NoFlashes);
        };
        let tolerated = if cause == Damage::Clock { flashes / 20 } else { flashes / 2 };
        (lost > tolerated).then_some(AcquisitionError::Unusable { lost, flashes, cause })
    }
}

impl fmt::Display for FlashCounts {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} of {} flashes were used", self.used, self.used + self.lost())?;
        self.lost.iter().try_for_each(|(cause, count)| write!(formatter, ". In {count}, {cause}"))
    }
}
