//! From a stream's ragged time stamps to the times at which its samples were taken.
//!
//! A least-squares line through the stamps removes their jitter. A stamp far off the line may be
//! a late delivery or a real gap, and only the stamps after it can tell: so samples are held for
//! a moment there, as they are at the start. No epoch could end sooner after a gap anyway.

use bayespell_numerics::statistics::quantile;

const HOLD_SECONDS: f64 = 0.7;
/// How long the line and the jitter's size are remembered.
const MEMORY_SECONDS: f64 = 20.0;
/// Longer losses are gaps: they could hide a part of the response.
const LONGEST_BRIDGE: f64 = 0.05;
const LARGEST_JITTER: f64 = 0.5;

/// How a sample follows the one before.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Join {
    /// The stream's first sample; its stamps show this rate.
    Start { rate: f64 },
    /// After this many lost samples, which are few enough to fill in.
    After { lost: usize },
    /// After a jump in time by this many seconds, forwards or backwards.
    Jump(f64),
}

#[derive(Debug, Clone)]
pub(crate) struct Timeline {
    /// Seconds between samples: the declared ones until the stamps show better.
    period: f64,
    line: Option<Line>,
    jitter: Jitter,
    held_stamps: Vec<f64>,
    held_values: Vec<f64>,
}

/// A recursive least-squares fit of time against sample number.
#[derive(Debug, Clone, Copy)]
struct Line {
    time: f64,
    slope: f64,
    samples: f64,
    bunching: Bunching,
}

/// Samples that share a stamp were stamped on arrival, when the last of them had been taken. So a
/// line through such stamps is late, on average by half a bunch.
#[derive(Debug, Clone, Copy, Default)]
struct Bunching {
    stamp: f64,
    /// Seconds of samples in this bunch before the latest one.
    depth: f64,
    mean_depth: f64,
}

/// The size of the jitter, from stamps that come early, because lost samples only make them late.
#[derive(Debug, Clone, Copy, Default)]
struct Jitter {
    previous: Option<f64>,
    earliness: f64,
    peak: f64,
}

impl Jitter {
    fn observe(&mut self, stamp: f64, period: f64) {
        let early = self.previous.replace(stamp).map_or(0.0, |previous| previous + period - stamp);
        if early.abs() <= LARGEST_JITTER {
            self.earliness = (self.earliness * (1.0 - period / 2.0) + early).max(0.0);
        }
        self.peak =
            (self.peak * (1.0 - period / MEMORY_SECONDS)).max(self.earliness).min(LARGEST_JITTER);
    }
}

impl Timeline {
    pub(crate) fn new(declared_rate: f64) -> Self {
        Self {
            period: 1.0 / declared_rate,
            line: None,
            jitter: Jitter::default(),
            held_stamps: Vec::new(),
            held_values: Vec::new(),
        }
    }

    /// Takes one sample, and gives `emit` those whose times are now known.
    pub(crate) fn push(
        &mut self,
        stamp: f64,
        sample: &[f64],
        emit: &mut impl FnMut(Join, f64, &[f64]),
    ) {
        let stamp = match self.held_stamps.last().or(self.line.as_ref().map(|line| &line.time)) {
            _ if stamp.is_finite() => stamp,
            Some(previous) => previous + self.period,
            None => return,
        };
        if self.held_stamps.is_empty()
            && let Some(lost) = self.lost_before(stamp)
        {
            self.jitter.observe(stamp, self.period);
            return emit(Join::After { lost }, self.advance(stamp, lost), sample);
        }
        self.held_stamps.push(stamp);
        self.held_values.extend_from_slice(sample);
        if self.held_stamps.len() as f64 * self.period >= HOLD_SECONDS {
            self.release(sample.len(), emit);
        }
    }

    /// Whether so many samples share their stamps that it matters which of them a stamp belongs to.
    pub(crate) fn is_bunched(&self) -> bool {
        self.line.is_some_and(|line| line.bunching.mean_depth > 0.005)
    }

    fn tolerance(&self) -> f64 {
        (0.5 * self.period).max(1.5 * self.jitter.peak)
    }

    /// The samples lost before this stamp, or `None` where it does not continue the line.
    fn lost_before(&self, stamp: f64) -> Option<usize> {
        let late = stamp - self.line?.time - self.period;
        if late.abs() <= self.tolerance() {
            return Some(0);
        }
        let stamps_are_exact = self.jitter.peak < 0.25 * self.period;
        (stamps_are_exact && (0.0..=LONGEST_BRIDGE).contains(&late))
            .then(|| (late / self.period).round() as usize)
    }

    /// Moves along the line, bends it towards the stamp, and returns the sample's time.
    fn advance(&mut self, stamp: f64, lost: usize) -> f64 {
        let tolerance = self.tolerance();
        let line = self.line.as_mut().expect("the first sample starts the line");
        let predicted = line.time + (lost + 1) as f64 * line.slope;
        let residual = (stamp - predicted).clamp(-tolerance, tolerance);
        let count = (line.samples + 1.0).min(MEMORY_SECONDS / self.period);
        let gain = residual / (count * (count + 1.0));
        line.time = predicted + (4.0 * count - 2.0) * gain;
        line.slope = (line.slope + 6.0 * gain).clamp(0.5 * self.period, 2.0 * self.period);
        line.samples = count;

        let Bunching { stamp: previous, depth, mean_depth } = &mut line.bunching;
        let is_bunched = (stamp - std::mem::replace(previous, stamp)).abs() < 0.1 * self.period;
        *depth = if is_bunched { (*depth + self.period).min(tolerance) } else { 0.0 };
        *mean_depth += (*depth - *mean_depth) / count;
        line.time - *mean_depth
    }

    fn release(&mut self, width: usize, emit: &mut impl FnMut(Join, f64, &[f64])) {
        let stamps = std::mem::take(&mut self.held_stamps);
        let values = std::mem::take(&mut self.held_values);
        if self.line.is_none() {
            self.period = measured_period(&stamps, self.period);
        }
        let rejoins = self.rejoins_line(&stamps);
        // One late delivery must not make us deaf to real gaps, so jitter grows by steps.
        let ceiling = if rejoins { 2.0 * self.jitter.peak + self.period } else { LARGEST_JITTER };
        stamps.iter().for_each(|&stamp| self.jitter.observe(stamp, self.period));
        (self.jitter.peak, self.jitter.earliness) = (self.jitter.peak.min(ceiling), 0.0);
        for (index, (&stamp, sample)) in stamps.iter().zip(values.chunks_exact(width)).enumerate() {
            let lost = match index {
                _ if rejoins => Some(0),
                0 => None,
                _ => self.lost_before(stamp),
            };
            if let Some(lost) = lost {
                emit(Join::After { lost }, self.advance(stamp, lost), sample);
                continue;
            }
            let bunching = Bunching { stamp, ..Bunching::default() };
            let before =
                self.line.replace(Line { time: stamp, slope: self.period, samples: 1.0, bunching });
            let start = Join::Start { rate: 1.0 / self.period };
            emit(
                before.map_or(start, |line| Join::Jump(stamp - line.time - self.period)),
                stamp,
                sample,
            );
        }
    }

    /// Whether the last of the held stamps are back on the line, so that no sample was lost.
    fn rejoins_line(&self, stamps: &[f64]) -> bool {
        let Some(line) = self.line else { return false };
        let off_line =
            |(stamp, steps): (&f64, u32)| stamp - line.time - f64::from(steps) * line.slope;
        let mut residuals: Vec<f64> = stamps.iter().zip(1..).map(off_line).collect();
        let last_quarter = &mut residuals[stamps.len() * 3 / 4..];
        let spread = quantile(last_quarter, 0.9) - quantile(last_quarter, 0.1);
        quantile(last_quarter, 0.5).abs() <= self.tolerance().max(spread.min(LONGEST_BRIDGE))
    }
}

/// The period that the first stamps show, or the declared one where they cannot overrule it.
fn measured_period(stamps: &[f64], declared: f64) -> f64 {
    let mut steps: Vec<f64> = stamps.windows(2).map(|pair| pair[1] - pair[0]).collect();
    steps.retain(|step| step.abs() <= LARGEST_JITTER);
    let mean = steps.iter().sum::<f64>() / steps.len() as f64;
    let [low, median, high] = [0.2, 0.5, 0.8].map(|share| quantile(&mut steps, share));
    let measured = if high - low < 0.02 * median && (0.5..2.0).contains(&(median / mean)) {
        median
    } else if (0.7..1.3).contains(&(mean / declared)) {
        declared
    } else {
        mean
    };
    if (0.1..10.0).contains(&(measured / declared)) { measured.min(0.1) } else { declared }
}

#[cfg(test)]
mod tests {
    use bayespell_numerics::random::generator;
    use proptest::collection::vec;
    use proptest::prelude::*;
    use rand::RngExt;

    use super::*;

    const RATE: f64 = 256.0;

    /// Each sample's join and the error of its time, given its true time and its stamp.
    fn follow(declared: f64, samples: impl Iterator<Item = (f64, f64)>) -> Vec<(Join, f64)> {
        let (mut timeline, mut found) = (Timeline::new(declared), Vec::new());
        for (truth, stamp) in samples {
            timeline.push(stamp, &[truth], &mut |join, time, sample| {
                found.push((join, time - sample[0]))
            });
        }
        found
    }

    fn true_times() -> impl Iterator<Item = (usize, f64)> {
        (0..7680).map(|sample| (sample, 100.0 + sample as f64 / RATE))
    }

    fn jumps(found: &[(Join, f64)]) -> Vec<f64> {
        let jump =
            |(join, _): &(Join, f64)| if let Join::Jump(by) = join { Some(*by) } else { None };
        found.iter().filter_map(jump).collect()
    }

    #[test]
    fn ragged_stamps_give_true_times_without_a_gap() {
        let mut generator = generator(1, 0);
        let noise: Vec<f64> = (0..7680).map(|_| generator.random_range(-0.015..0.015)).collect();
        type StampError<'a> = &'a dyn Fn(usize) -> f64;
        let cases: [(&str, f64, StampError); 8] = [
            ("jitter", RATE, &|sample| noise[sample]),
            ("jitter by chunk", RATE, &|sample| noise[sample / 9]),
            ("bursts stamped on arrival", RATE, &|sample| (31.0 - (sample % 32) as f64) / RATE),
            ("a stall", RATE, &|s| {
                if (4000..4080).contains(&s) { (4080 - s) as f64 / RATE } else { 0.0 }
            }),
            ("a chunk stamped backwards", RATE, &|s| if s / 16 == 300 { -2.0 } else { 0.0 }),
            ("no stamp", RATE, &|sample| if sample % 100 == 99 { f64::NAN } else { 0.0 }),
            ("declared too slow", 128.0, &|_| 0.0),
            ("declared too fast, with jitter", 262.0, &|sample| noise[sample] / 4.0),
        ];
        for (name, declared, error) in cases {
            let found =
                follow(declared, true_times().map(|(sample, time)| (time, time + error(sample))));
            assert_eq!(jumps(&found), [0.0; 0], "{name}");
            let worst = found[2560..].iter().map(|(_, error)| error.abs()).fold(0.0, f64::max);
            assert!(worst < 0.005, "{name}: {worst}");
        }
    }

    #[test]
    fn short_losses_are_counted_and_long_ones_are_jumps() {
        let kept =
            true_times().filter(|(s, _)| !(1000..1003).contains(s) && !(2000..2064).contains(s));
        let found = follow(RATE, kept.map(|(_, time)| (time, time)));
        assert_eq!(found[1000].0, Join::After { lost: 3 });
        assert_eq!(jumps(&found), [0.25]);
        assert!(found.iter().all(|(_, error)| error.abs() < 1e-9));
    }

    #[test]
    fn a_reset_is_a_jump_backwards() {
        let reset = true_times().map(|(s, time)| (time, if s < 3000 { time } else { time - 50.0 }));
        assert_eq!(jumps(&follow(RATE, reset)), [-50.0]);
    }

    proptest! {
        #[test]
        fn any_stamps_keep_the_samples_in_order(stamps in vec(prop_oneof![0.0..3.0, any::<f64>()], 0..200)) {
            let (mut timeline, mut order) = (Timeline::new(20.0), Vec::new());
            for (stamp, number) in stamps.iter().zip(0..) {
                timeline.push(*stamp, &[number.into()], &mut |_, _, sample| order.push(sample[0]));
            }
            prop_assert!(order.windows(2).all(|pair| pair[1] == pair[0] + 1.0));
        }
    }
}
