//! A progress bar on stderr, shown where that is a terminal.

use indicatif::{ProgressBar, ProgressStyle};

const STEPS: f64 = 1000.0;

/// Runs `job`, which tells its argument how much is done, from 0 to 1. The bar appears when
/// it is first told, and goes at 1, so that it stays clear of what is logged before and after.
pub(crate) fn with_bar<T>(label: &'static str, job: impl FnOnce(&(dyn Fn(f64) + Sync)) -> T) -> T {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}% {elapsed}")
        .expect("a valid template");
    let bar = ProgressBar::new(STEPS as u64).with_style(style).with_message(label);
    let result = job(&|share| match share {
        1.0.. => bar.finish_and_clear(),
        _ => bar.set_position(bar.position().max((share * STEPS) as u64)),
    });
    bar.finish_and_clear();
    result
}
