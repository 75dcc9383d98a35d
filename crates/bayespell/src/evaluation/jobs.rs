//! Running long jobs side by side.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;

use bayespell_numerics::mcmc::Progress;
use rayon::ThreadPoolBuilder;

/// A worker has threads for this many, so that the last fit does not leave the cores idle.
const CHAINS: usize = 4;

/// The result of `job` for each item, in order. `show` is told how much of all is done.
///
/// Each worker has a thread pool of its own. In a shared one, a quick fit would queue behind a
/// slow one's chains, and the time reported for it would mean nothing.
pub(super) fn run<T: Sync, R: Send + Sync>(
    items: &[T],
    show: Progress,
    job: impl Fn(&T, Progress) -> R + Sync,
) -> Vec<R> {
    let results: Vec<OnceLock<R>> = items.iter().map(|_| OnceLock::new()).collect();
    let (next, shares) = (AtomicUsize::new(0), Mutex::new(vec![0.0; items.len()]));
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
        let threads = rayon::current_num_threads();
        let each = (threads / items.len().max(1)).max(CHAINS).min(threads);
        for _ in 0..threads.min(items.len()) {
            scope.spawn(move || match ThreadPoolBuilder::new().num_threads(each).build() {
                Ok(pool) => pool.install(work),
                Err(_) => work(),
            });
        }
    });
    results.into_iter().filter_map(OnceLock::into_inner).collect()
}
