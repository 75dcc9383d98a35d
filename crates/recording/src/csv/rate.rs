//! The sampling rate of a table, from the steps between its times.

/// How many steps are worth keeping.
pub(super) const STEPS: usize = 20_000;

/// A step of more seconds than this is a gap, if it is also far above the mean.
const LONGEST_BURST: f64 = 0.5;

/// None if time does not advance. Gaps, rounded times and bursts of equal times are allowed for.
pub(super) fn estimate(steps: &[f64]) -> Option<f64> {
    let mut sorted = steps.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    let typical = *sorted.get(steps.len().checked_sub(1)? / 2)?;
    let mean = |steps: &[f64]| steps.iter().sum::<f64>() / steps.len() as f64;

    // Among steady steps, even one dropped sample stands out.
    let usual = 0.6 * typical..1.75 * typical;
    let is_steady = steps.iter().filter(|step| !usual.contains(step)).count() <= steps.len() / 200;
    let longest = if is_steady { usual.end } else { LONGEST_BURST.max(4.0 * mean(steps)) };
    let rate = 1.0 / mean(&sorted[..sorted.partition_point(|&step| step <= longest)]);
    let is_whole = (rate - rate.round()).abs() < 5e-4 * rate;
    (rate.is_finite() && rate > 0.0).then_some(if is_whole { rate.round() } else { rate })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rate_survives_rounding_bursts_and_gaps() {
        let rate = |time: fn(f64) -> f64| {
            let steps = (0..7680).map(|row| time(f64::from(row + 1)) - time(row.into()));
            estimate(&steps.collect::<Vec<_>>())
        };
        assert_eq!(rate(|row| (row / 0.256).round() / 1e3), Some(256.0));
        assert_eq!(rate(|row| (row / 0.512).round() / 1e3), Some(512.0));
        assert_eq!(rate(|row| (row / 0.768).round() / 1e3), Some(768.0));
        assert_eq!(rate(|row| (row / 2.56).round() / 1e2), Some(256.0));
        assert_eq!(rate(|row| (row / 32.0).floor() / 8.0), Some(256.0));
        assert_eq!(rate(|row| row / 250.0 + (row / 1000.0).floor() * 0.1), Some(250.0));
        assert_eq!(rate(|_| 1.0), None);
    }
}
