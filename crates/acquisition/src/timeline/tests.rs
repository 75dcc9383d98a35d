use bayespell_numerics::random::generator;
use proptest::collection::vec;
use proptest::prelude::*;
use rand::RngExt;

use super::*;

const RATE: f64 = 256.0;

/// What became of a stream.
struct Followed {
    timeline: Timeline,
    /// Each sample's join and the error of its time.
    samples: Vec<(Join, f64)>,
}

impl Followed {
    /// From each sample's true time and its stamp.
    fn new(declared: f64, stamped: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let (mut timeline, mut samples) = (Timeline::new(declared), Vec::new());
        for (truth, stamp) in stamped {
            timeline.push(stamp, &[truth], &mut |join, time, sample| {
                samples.push((join, time - sample[0]));
            });
        }
        Self { timeline, samples }
    }

    fn jumps(&self) -> Vec<f64> {
        let jump =
            |(join, _): &(Join, f64)| if let Join::Jump(by) = join { Some(*by) } else { None };
        self.samples.iter().filter_map(jump).collect()
    }

    /// The samples since the last start, and its rate.
    fn since_start(&self) -> (&[(Join, f64)], f64) {
        let start = |(at, (join, _)): (usize, &(Join, f64))| match join {
            Join::Start { rate } => Some((&self.samples[at..], *rate)),
            _ => None,
        };
        self.samples.iter().enumerate().rev().find_map(start).expect("the stream has started")
    }
}

fn worst(samples: &[(Join, f64)]) -> f64 {
    samples.iter().map(|(_, error)| error.abs()).fold(0.0, f64::max)
}

fn true_times() -> impl Iterator<Item = (usize, f64)> {
    (0..7680).map(|sample| (sample, 100.0 + sample as f64 / RATE))
}

/// How the samples of one delivery are stamped.
#[derive(Debug, Clone, Copy)]
enum Stamping {
    /// On arrival, this many seconds apart.
    Unpacked(f64),
    /// Back from the arrival, at this rate.
    Counted(f64),
}

/// Deliveries of these sizes, each up to `jitter` seconds late.
fn delivered(
    rate: f64,
    sizes: impl IntoIterator<Item = usize>,
    stamping: Stamping,
    (jitter, seed): (f64, u64),
) -> Vec<(f64, f64)> {
    let (mut generator, mut samples) = (generator(seed, 0), Vec::new());
    let truth = |sample: usize| 100.03 + sample as f64 / rate;
    for size in sizes {
        let first = samples.len();
        if first as f64 > 30.0 * rate {
            break;
        }
        let arrival = truth(first + size - 1) + jitter * generator.random::<f64>();
        samples.extend((0..size).map(|place| match stamping {
            Stamping::Unpacked(spacing) => (truth(first + place), arrival + place as f64 * spacing),
            Stamping::Counted(rate) => {
                (truth(first + place), arrival - (size - 1 - place) as f64 / rate)
            }
        }));
    }
    samples
}

#[test]
fn ragged_stamps_give_true_times_without_a_gap() {
    let mut generator = generator(1, 0);
    let noise: Vec<f64> = (0..7680).map(|_| generator.random_range(-0.015..0.015)).collect();
    let burst = |sample: usize, size: usize| (size - 1 - sample % size) as f64 / RATE;
    type StampError<'a> = &'a dyn Fn(usize) -> f64;
    let cases: [(&str, f64, StampError); 10] = [
        ("jitter", RATE, &|sample| noise[sample]),
        ("jitter by chunk", RATE, &|sample| noise[sample / 9]),
        ("bursts stamped on arrival", RATE, &|sample| burst(sample, 32)),
        ("two long bursts at once", RATE, &|s| burst(s, if s / 256 == 20 { 256 } else { 128 })),
        ("a stall", RATE, &|s| {
            if (4000..4080).contains(&s) { (4080 - s) as f64 / RATE } else { 0.0 }
        }),
        ("a backlog at the start", RATE, &|sample| 300_usize.saturating_sub(sample) as f64 / RATE),
        ("a chunk stamped backwards", RATE, &|s| if s / 16 == 300 { -2.0 } else { 0.0 }),
        ("no stamp", RATE, &|sample| if sample % 100 == 99 { f64::NAN } else { 0.0 }),
        ("declared too slow", 128.0, &|_| 0.0),
        ("declared too fast, with jitter", 262.0, &|sample| noise[sample] / 4.0),
    ];
    for (name, declared, error) in cases {
        let found = Followed::new(declared, true_times().map(|(s, time)| (time, time + error(s))));
        assert_eq!(found.jumps(), [0.0; 0], "{name}");
        let worst = worst(&found.samples[2560..]);
        assert!(worst < 0.005 && found.timeline.can_place(120.0), "{name}: {worst}");
    }
}

#[test]
fn short_losses_are_counted_and_long_ones_are_jumps() {
    for first_loss in [10, 1000] {
        let is_lost = |s: &usize| (first_loss..first_loss + 3).contains(s) || s / 64 == 32;
        let kept = true_times().filter(|(sample, _)| !is_lost(sample));
        let found = Followed::new(RATE, kept.map(|(_, time)| (time, time)));
        assert_eq!(found.samples[first_loss].0, Join::After { lost: 3 });
        assert_eq!(found.jumps(), [0.25]);
        assert!(worst(&found.samples) < 1e-9);
    }
}

#[test]
fn exact_stamps_keep_no_sample_waiting() {
    let found = Followed::new(RATE, true_times().take(180).map(|(_, time)| (time, time)));
    assert_eq!(found.samples.len(), 180);
}

#[test]
fn pairs_that_are_counted_back_onto_the_pair_before_are_no_bunch() {
    let found =
        Followed::new(125.0, delivered(250.0, [2; 999], Stamping::Counted(125.0), (1e-3, 1)));
    let (samples, rate) = found.since_start();
    assert!((rate - 250.0).abs() < 2.5 && worst(samples) < 0.005, "{rate} Hz");
}

#[test]
fn a_lost_burst_is_a_jump() {
    let mut samples = delivered(250.0, [120; 99], Stamping::Unpacked(1e-5), (0.003, 1));
    samples.drain(3600..3720);
    let found = Followed::new(250.0, samples);
    assert!(matches!(found.jumps()[..], [seconds] if (seconds - 0.48).abs() < 0.01));
    assert!(worst(&found.samples) < 0.01 && found.timeline.is_bunched());
}

#[test]
fn a_reset_is_a_jump_backwards() {
    let reset = true_times().map(|(s, time)| (time, if s < 3000 { time } else { time - 50.0 }));
    assert_eq!(Followed::new(RATE, reset).jumps(), [-50.0]);
}

#[test]
fn rounding_to_milliseconds_changes_no_rate() {
    for rate in [60.0, 128.0, 240.0, 251.0, 256.0, 300.0, 512.0, 600.0, 900.0, 1024.0, 2048.0] {
        let times = (0..15 * rate as u32).map(|sample| 7.0 + f64::from(sample) / rate);
        let found = Followed::new(rate, times.map(|time| (time, (time * 1e3).round() / 1e3)));
        let (samples, measured) = found.since_start();
        assert!((measured / rate - 1.0).abs() < 0.005, "{measured} for {rate}");
        assert!(samples[1..].iter().all(|(join, _)| *join == Join::After { lost: 0 }), "{rate}");
        assert!(worst(samples) < 0.002 && samples.len() == found.samples.len(), "{rate}");
    }
}

#[test]
fn stamps_that_scatter_or_are_coarse_place_no_flash() {
    for size in [1, 16, 128] {
        let late = delivered(RATE, std::iter::repeat(size), Stamping::Counted(RATE), (0.2, 1));
        assert!(!Followed::new(RATE, late).timeline.can_place(120.0), "chunks of {size}");
    }
    for unit in [0.1, 1.0] {
        let cut = true_times().map(|(_, time)| (time, (time / unit).floor() * unit));
        assert!(!Followed::new(RATE, cut).timeline.can_place(120.0), "units of {unit} s");
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(300))]

    #[test]
    fn any_deliveries_give_the_true_rate_and_times(
        rate in prop::sample::select(vec![125.0, 200.0, 250.0, 256.0, 500.0]),
        declared_share in prop::sample::select(vec![1.0, 1.0, 0.5, 0.8, 0.976, 1.024, 1.28, 2.0]),
        seconds in prop_oneof![0.0..0.1, 0.0..1.2],
        (missed, unevenness) in (0.0..1.0, prop_oneof![Just(0.0), 0.0..0.5]),
        spacing in prop::option::of(prop_oneof![Just(0.0), 0.0..1e-4]),
        (jitter, seed) in (1e-4..0.01, any::<u64>()),
    ) {
        let (declared, mut generator) = (rate * declared_share, generator(seed, 1));
        let size = |share: f64| (seconds * share * rate) as usize + 1;
        let sizes = std::iter::repeat_with(|| size(1.0 - unevenness * generator.random::<f64>()));
        let stamping = spacing.map_or(Stamping::Counted(declared), Stamping::Unpacked);
        let samples = delivered(rate, [size(missed)].into_iter().chain(sizes), stamping, (jitter, seed));

        let found = Followed::new(declared, samples);
        let (samples, measured) = found.since_start();
        prop_assert!((measured / rate - 1.0).abs() < 0.025, "{measured} Hz");
        prop_assert!(samples.len() as f64 > 18.0 * rate && found.timeline.can_place(120.0));
        prop_assert!(!samples.iter().any(|(join, _)| matches!(join, Join::Jump(_))));
        prop_assert!(worst(samples) < 0.03, "{} s", worst(samples));
    }

    #[test]
    fn any_stamps_keep_the_samples_in_order(stamps in vec(prop_oneof![0.0..3.0, any::<f64>()], 0..400)) {
        let (mut timeline, mut order) = (Timeline::new(20.0), Vec::new());
        for (stamp, number) in stamps.iter().zip(0..) {
            timeline.push(*stamp, &[number.into()], &mut |join, _, sample| order.push((join, sample[0])));
        }
        let follows = |pair: &[(Join, f64)]| match pair[1].0 {
            Join::Start { .. } => pair[1].1 > pair[0].1,
            _ => pair[1].1 == pair[0].1 + 1.0,
        };
        prop_assert!(order.windows(2).all(follows));
    }
}
