//! Products and reshapes of stacks of epochs, each `epochs × samples × channels`.

use bayespell_numerics::linalg::{Singular, eigen};
use ndarray::{Array2, Array3, ArrayView2, ArrayView3, Axis};

/// `matrix · epoch` for each epoch.
pub(super) fn along_time(matrix: ArrayView2<f64>, epochs: ArrayView3<f64>) -> Array3<f64> {
    let (count, _, channels) = epochs.dim();
    let mut products = Array3::zeros((count, matrix.nrows(), channels));
    for (mut product, epoch) in products.outer_iter_mut().zip(epochs.outer_iter()) {
        product.assign(&matrix.dot(&epoch));
    }
    products
}

/// `epoch · matrix` for each epoch, with a square matrix.
pub(super) fn along_channels(epochs: ArrayView3<f64>, matrix: ArrayView2<f64>) -> Array3<f64> {
    let (_, samples, channels) = epochs.dim();
    unflattened(stacked(epochs).dot(&matrix).view(), (samples, channels))
}

/// `(epochs · samples) × channels`.
pub(super) fn stacked(epochs: ArrayView3<f64>) -> Array2<f64> {
    let (count, samples, channels) = epochs.dim();
    epochs.to_shape((count * samples, channels)).expect("the size is kept").into_owned()
}

/// `epochs × (samples · channels)`.
pub(super) fn flattened(epochs: ArrayView3<f64>) -> Array2<f64> {
    let (count, samples, channels) = epochs.dim();
    epochs.to_shape((count, samples * channels)).expect("the size is kept").into_owned()
}

/// Undoes [`stacked`] or [`flattened`].
pub(super) fn unflattened(
    rows: ArrayView2<f64>,
    (samples, channels): (usize, usize),
) -> Array3<f64> {
    let count = rows.len() / (samples * channels);
    rows.to_shape((count, samples, channels)).expect("whole epochs").into_owned()
}

/// A stack of one.
pub(super) fn alone(epoch: &Array2<f64>) -> ArrayView3<'_, f64> {
    epoch.view().insert_axis(Axis(0))
}

/// `Σ epoch · epochᵀ`, `samples × samples`.
pub(super) fn temporal_scatter(epochs: ArrayView3<f64>) -> Array2<f64> {
    spatial_scatter(epochs.permuted_axes([0, 2, 1]))
}

/// `Σ epochᵀ · epoch`, `channels × channels`.
pub(super) fn spatial_scatter(epochs: ArrayView3<f64>) -> Array2<f64> {
    let rows = stacked(epochs);
    rows.t().dot(&rows)
}

/// `(covariance + ridge · I)^(-1/2)`, the whitening matrix that mixes the variables least.
pub(super) fn inverse_root(
    covariance: ArrayView2<f64>,
    ridge: f64,
) -> Result<Array2<f64>, Singular> {
    let (values, vectors) = eigen(covariance)?;
    let scales = values.mapv(|value| (value.max(0.0) + ridge).sqrt().recip());
    Ok((&vectors * &scales).dot(&vectors.t()))
}
