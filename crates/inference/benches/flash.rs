//! Times one flash: its scores, the posterior and the next adaptive group.

#[path = "../tests/flash_path/mod.rs"]
mod flash_path;

use std::hint::black_box;
use std::time::Instant;

use bayespell_inference::Rule;
use bayespell_numerics::statistics::quantile;
use bayespell_paradigm::Paradigm;
use flash_path::FlashPath;

fn main() {
    for rule in [Rule::Integral, Rule::Average] {
        let mut path = FlashPath::new(Paradigm::Adaptive, rule);
        let time = |_| {
            let start = Instant::now();
            black_box(path.step());
            start.elapsed().as_secs_f64() * 1e6
        };
        let mut times: Vec<f64> = (0..20_000).map(time).collect();
        let [median, p99] = [0.5, 0.99].map(|share| quantile(&mut times, share));
        println!("one flash, rule {rule:?}: median {median:.0} µs, p99 {p99:.0} µs (target 200)");
    }
}
