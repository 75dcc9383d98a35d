//! Sums over each channel of a `samples × channels` epoch.
//!
//! They go sample by sample, which is how epochs lie in memory, and so add several channels at once.

use ndarray::{ArrayView2, Zip};

/// Writes each channel's root mean square.
pub(crate) fn sizes(epoch: ArrayView2<f32>, sizes: &mut [f64]) {
    sizes.fill(0.0);
    for sample in epoch.rows() {
        Zip::from(&mut *sizes).and(sample).for_each(|sum, &value| *sum += f64::from(value).powi(2));
    }
    sizes.iter_mut().for_each(|sum| *sum = (*sum / epoch.nrows() as f64).sqrt());
}

/// Writes the root mean square of each channel's steps from one sample to the next.
pub(crate) fn step_sizes(epoch: ArrayView2<f32>, sizes: &mut [f64]) {
    sizes.fill(0.0);
    for (from, to) in epoch.rows().into_iter().zip(epoch.rows().into_iter().skip(1)) {
        let steps = Zip::from(&mut *sizes).and(from).and(to);
        steps.for_each(|sum, from, to| *sum += f64::from(to - from).powi(2));
    }
    sizes.iter_mut().for_each(|sum| *sum = (*sum / (epoch.nrows() - 1) as f64).sqrt());
}
