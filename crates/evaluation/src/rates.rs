//! The bits in one selection.

/// Wolpaw's information in a selection among `keys` (Wolpaw et al. 2002). 0 at or below chance.
pub fn wolpaw_bits(accuracy: f64, keys: usize) -> f64 {
    let keys = keys as f64;
    if accuracy <= 1.0 / keys {
        return 0.0;
    }
    let error = 1.0 - accuracy;
    let confusion = if error > 0.0 { error * (error / (keys - 1.0)).log2() } else { 0.0 };
    (keys.log2() + accuracy * accuracy.log2() + confusion).max(0.0)
}

/// The bits of correct text that a selection gains when every error is deleted with one of the
/// `keys`: BCI-Utility (Dal Seno, Matteucci and Mainardi 2010).
pub fn utility_bits(accuracy: f64, keys: usize) -> f64 {
    (2.0 * accuracy - 1.0).max(0.0) * (keys.max(2) as f64 - 1.0).log2()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn known_values() {
        assert_eq!(wolpaw_bits(1.0, 32), 5.0);
        assert!((wolpaw_bits(0.9, 2) - 0.531_004).abs() < 1e-6);
        assert_eq!(utility_bits(0.75, 33), 2.5);
    }

    proptest! {
        #[test]
        fn bits_grow_with_accuracy_up_to_the_grids(low in 0.0..=1.0, gain in 0.0..=1.0, keys in 1..1024_usize) {
            let high: f64 = low + gain * (1.0 - low);
            for bits in [wolpaw_bits, utility_bits] {
                prop_assert!(0.0 <= bits(low, keys) && bits(low, keys) <= bits(high, keys) + 1e-9);
                prop_assert!(bits(high, keys) <= (keys as f64).log2() + 1e-9);
            }
        }
    }
}
