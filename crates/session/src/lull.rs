//! Noticing that nothing flashes although it may, as when a stimulus program has stalled.

/// More seconds than lie between two trials.
const LONG: f64 = 10.0;

#[derive(Default)]
pub(crate) struct Lull {
    seconds: f64,
    activity: u64,
}

impl Lull {
    /// Lets `seconds` pass. `activity` is any count that grows while something flashes.
    pub(crate) fn advance(&mut self, seconds: f64, is_idle: bool, activity: u64) {
        let goes_on = is_idle && activity == self.activity;
        *self = Self { seconds: if goes_on { self.seconds + seconds } else { 0.0 }, activity };
    }

    pub(crate) fn is_long(&self) -> bool {
        self.seconds > LONG
    }
}
