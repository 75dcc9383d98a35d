//! A stream's rate, and the way in which its samples are delivered and stamped.

/// Stamps that a program counted out agree with their rate to this many seconds, even as text.
const COUNTED_WITHIN: f64 = 2e-6;
/// Rates that differ by less than this share are the same to a filter.
const SAME_RATE: f64 = 0.01;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Cadence {
    /// Seconds between samples.
    pub(super) period: f64,
    /// The step by which the sender counts back from a delivery's last stamp, where that is not
    /// the true period. LSL does so at the declared rate.
    pub(super) counted_step: Option<f64>,
    /// Seconds of samples in a delivery, as far as the stamps show any.
    pub(super) delivery: f64,
    /// The stamps were rounded so far that their place within a delivery is unknown.
    pub(super) is_coarse: bool,
}

/// How a stamp follows the one before.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Link {
    /// Both were stamped as one delivery was unpacked.
    Unpacked,
    /// The earlier one was counted back from this one.
    Counted,
    #[default]
    Apart,
}

impl Cadence {
    /// Each sample has a stamp of its own.
    pub(super) fn exact(period: f64) -> Self {
        Self { period, counted_step: None, delivery: period, is_coarse: false }
    }

    /// How a stamp that is `step` seconds later follows one that was linked as `before`.
    pub(super) fn link(&self, step: f64, before: Link) -> Link {
        if self.counted_step.is_some_and(|counted| (step - counted).abs() < COUNTED_WITHIN) {
            Link::Counted
        } else if step.abs() < 0.5 * self.period && before != Link::Counted {
            Link::Unpacked
        } else {
            Link::Apart
        }
    }

    pub(super) fn has_rate_of(&self, other: &Self) -> bool {
        (self.period / other.period - 1.0).abs() < SAME_RATE
    }
}
