//! The clock of an amplifier that does not stamp with LSL's, such as one that counts from zero.
//!
//! No sample arrives before it is taken. So the least lag between a stamp and its arrival is the
//! clocks' offset, plus the amplifier's shortest delay, which a calibration takes in.

use std::collections::VecDeque;

/// EEG that arrives within this many seconds of its stamps is on LSL's clock.
const LONGEST_DELAY: f64 = 2.0;
/// A clock that goes back by more than this many seconds was reset.
const RESET: f64 = 1.0;
/// Enough for some chunk to come promptly, and too few for a clock to drift far.
const SECONDS_KEPT: usize = 5;

#[derive(Default)]
pub(crate) struct EegClock {
    last_stamp: Option<f64>,
    /// Once that has been seen, later lags are delays.
    is_shared: bool,
    /// For each recent second in which EEG came: when it began, and its least lag.
    lags: VecDeque<(f64, f64)>,
}

impl EegClock {
    /// Takes the stamps of a chunk that arrives `now`.
    pub(crate) fn observe(&mut self, now: f64, stamps: &[f64]) {
        let Some(&stamp) = stamps.iter().rfind(|stamp| stamp.is_finite()) else { return };
        if self.last_stamp.is_some_and(|last| stamp < last - RESET) {
            *self = Self::default();
        }
        let lag = now - stamp;
        self.last_stamp = Some(stamp);
        self.is_shared |= lag.abs() <= LONGEST_DELAY;
        match self.lags.back_mut() {
            Some((began, least)) if now - *began < 1.0 => *least = least.min(lag),
            _ => self.lags.push_back((now, lag)),
        }
        if self.lags.len() > SECONDS_KEPT {
            self.lags.pop_front();
        }
    }

    pub(crate) fn last_stamp(&self) -> Option<f64> {
        self.last_stamp
    }

    /// How many seconds it is behind LSL's clock, unless it is that clock.
    pub(crate) fn offset(&self) -> Option<f64> {
        self.lags.iter().map(|(_, lag)| *lag).reduce(f64::min).filter(|_| !self.is_shared)
    }

    /// Whether the offset has lasted, and so is no backlog of a new connection.
    pub(crate) fn is_surely_its_own(&self) -> bool {
        !self.is_shared && self.lags.len() > 2
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_backlog_is_no_clock_and_a_reset_is_followed_at_once() {
        let mut clock = EegClock::default();
        let mut offset_after = |now, stamp| {
            clock.observe(now, &[stamp, f64::NAN]);
            clock.offset()
        };
        assert_eq!(offset_after(100.0, 95.0), Some(5.0));
        assert_eq!(offset_after(100.0, 99.9), None);
        assert_eq!(offset_after(130.0, 100.0), None);
        assert_eq!(offset_after(131.0, 1.0), Some(130.0));
        assert_eq!(offset_after(150.0, 1.5), Some(130.0));
    }

    proptest! {
        #[test]
        fn drift_is_followed_through_delays(
            origin in prop_oneof![Just(0.0), Just(1.8e9)],
            drift in -5e-4..5e-4,
            delays in vec(0.0..0.5, 2000),
        ) {
            let (mut clock, mut now) = (EegClock::default(), 0.0_f64);
            for (chunk, delay) in delays.into_iter().enumerate() {
                let taken = 5000.0 + chunk as f64 / 16.0;
                let stamp = origin + (taken - 5000.0) * (1.0 + drift);
                let is_prompt = chunk % 32 < 10;
                now = now.max(taken + if is_prompt { 0.0 } else { delay });
                clock.observe(now, &[stamp]);
                prop_assert!((taken - clock.offset().unwrap() - stamp).abs() < 0.003);
            }
        }
    }
}
