//! Running long jobs side by side, behind one progress bar.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;

use bayespell_numerics::mcmc::Progress;

use crate::progress;

/// The result of `job` for each item, in order.
///
/// The jobs have threads of their own. Among rayon's, a fit that waits for its chains would take
/// on whole other jobs, and neither its time nor the memory in use would have a bound.
pub(super) fn run<T: Sync, R: Send + Sync>(
    items: &[T],
    job: impl Fn(&T, Progress) -> R + Sync,
) -> Vec<R> {
    let results: Vec<OnceLock<R>> = items.iter().map(|_| OnceLock::new()).collect();
    let (next, shares) = (AtomicUsize::new(0), Mutex::new(vec![0.0; items.len()]));
    progress::with_bar("evaluating", |show| {
        let advance = |index: usize, share: f64| {
            let mut shares = shares.lock().unwrap_or_else(PoisonError::into_inner);
            shares[index] = share;
            show(shares.iter().sum::<f64>() / items.len() as f64);
        };
        let work = || {
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            for index in indices.take_while(|&index| index < items.len()) {
                results[index].get_or_init(|| job(&items[index], &|share| advance(index, share)));
                advance(index, 1.0);
            }
        };
        thread::scope(|scope| {
            for _ in 0..rayon::current_num_threads().min(items.len()) {
                scope.spawn(work);
            }
        });
    });
    results.into_iter().filter_map(OnceLock::into_inner).collect()
}
