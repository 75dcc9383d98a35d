//! Bringing another host's time stamps onto this host's clock.

/// Crystals differ by less than this share.
const FASTEST_DRIFT: f64 = 2e-4;
/// A larger change in the offset is a step in one of the clocks, and is followed at once.
const STEP: f64 = 0.05;

/// Follows the measured offset gradually, so that its noise does not look like lost samples.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Correction {
    measured: f64,
    applied: f64,
    last_stamp: Option<f64>,
}

impl Correction {
    /// Takes a measurement of the offset, and the round trip that bounds its error.
    pub(crate) fn measure(&mut self, offset: f64, round_trip: f64) {
        // An offset within its own error is that of a stream on this host.
        self.measured = if offset.abs() <= round_trip { 0.0 } else { offset };
        if self.last_stamp.is_none() || (self.measured - self.applied).abs() > STEP {
            self.applied = self.measured;
        }
    }

    pub(crate) fn apply(&mut self, stamp: f64) -> f64 {
        let elapsed = self.last_stamp.replace(stamp).map_or(0.0, |last| stamp - last);
        let reach = FASTEST_DRIFT * elapsed.max(0.0);
        self.applied += (self.measured - self.applied).clamp(-reach, reach);
        stamp + self.applied
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drift_is_followed_gradually_and_a_step_at_once() {
        let mut correction = Correction::default();
        correction.measure(100.0, 0.001);
        assert_eq!(correction.apply(0.0), 100.0);
        correction.measure(100.01, 0.001);
        assert!((correction.apply(1.0) - 101.0002).abs() < 1e-9);
        assert!((correction.apply(100.0) - 200.01).abs() < 1e-9);
        correction.measure(0.0003, 0.001);
        assert_eq!(correction.apply(101.0), 101.0);
    }
}
