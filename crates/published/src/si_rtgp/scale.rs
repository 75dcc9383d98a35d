//! The prior scale of the main effects, chosen by cross-validation.
//!
//! Most directions of EEG are loud and useless, so the evidence favours a scale that is too small
//! for the quiet directions that hold the response. Ridge regression stands in for the sampler.

use bayespell_numerics::linalg::{Cholesky, gram};
use ndarray::{Array1, Axis};

use super::design::Block;
use crate::PublishedError;
use crate::held_out::Folds;

/// In probit units for a feature of unit variance.
const CANDIDATES: [f64; 5] = [0.04, 0.08, 0.16, 0.32, 0.64];
/// What a flash tells about a probit predictor, times the share of open gates: both typical values.
const INFORMATION: f64 = 0.25;

/// The candidate whose ridge regression best ranks the held-out flashes.
pub(super) fn main_scale(
    main: &Block,
    is_target: &[bool],
    folds: &Folds,
) -> Result<f64, PublishedError> {
    let regressors = main.basis.reduce(main.values.view());
    let mut classes: Array1<f64> = is_target.iter().map(|&is| f64::from(is)).collect();
    classes -= classes.sum() / classes.len() as f64;
    let (best, _) = folds.best(is_target, |kept, left_out| {
        let [seen, unseen] = [kept, left_out].map(|flashes| regressors.select(Axis(1), flashes));
        let (products, slopes) = (gram(seen.view()), seen.dot(&classes.select(Axis(0), kept)));
        let score = |scale: &f64| {
            let mut penalised = products.clone();
            penalised.diag_mut().mapv_inplace(|value| value + scale.powi(-2) / INFORMATION);
            Ok(Cholesky::new(penalised.view())?.solve_vector(slopes.view()).dot(&unseen))
        };
        CANDIDATES.iter().map(score).collect()
    })?;
    Ok(CANDIDATES[best])
}
