//! The two distributions that make binary regression conjugate.

use std::f64::consts::{PI, SQRT_2};

use bayespell_numerics::random::Generator;
use bayespell_numerics::statistics::normal_cdf;
use rand::RngExt;
use rand_distr::{Exp1, Open01};
use statrs::function::erf::erfc_inv;

/// A standard normal variate between two bounds, either of which may be infinite.
pub(super) fn truncated_normal(lower: f64, upper: f64, generator: &mut Generator) -> f64 {
    // The distribution function is accurate only in the lower tail.
    if lower + upper > 0.0 {
        return -truncated_normal(-upper, -lower, generator);
    }
    let (from, to) = (normal_cdf(lower), normal_cdf(upper));
    let share = from + (to - from) * generator.sample::<f64, _>(Open01);
    if share > 0.0 { (-SQRT_2 * erfc_inv(2.0 * share)).clamp(lower, upper) } else { upper }
}

/// Where the proposal of [`polya_gamma`] changes from inverse Gaussian to exponential.
const JOINT: f64 = 0.64;

/// A PG(1, `tilt`) variate, by the exact method of Polson, Scott and Windle (2013), section 4.
pub(super) fn polya_gamma(tilt: f64, generator: &mut Generator) -> f64 {
    // Further out the masses below overflow, and the variate is next to 0 anyway.
    let half = (tilt.abs() / 2.0).min(300.0);
    let rate = PI * PI / 8.0 + half * half / 2.0;
    let right = PI / (2.0 * rate) * (-rate * JOINT).exp();
    let left = 2.0 * (-half).exp() * normal_cdf((JOINT * half - 1.0) / JOINT.sqrt())
        + 2.0 * half.exp() * normal_cdf(-(JOINT * half + 1.0) / JOINT.sqrt());
    loop {
        let proposal = if generator.random::<f64>() * (left + right) < right {
            JOINT + generator.sample::<f64, _>(Exp1) / rate
        } else {
            inverse_gaussian_below_joint(half, generator)
        };
        if series_accepts(proposal, generator) {
            return proposal / 4.0;
        }
    }
}

/// An inverse Gaussian variate with mean `1 / half` and shape 1, below [`JOINT`].
fn inverse_gaussian_below_joint(half: f64, generator: &mut Generator) -> f64 {
    loop {
        if half * JOINT < 1.0 {
            let value = truncated_normal(JOINT.sqrt().recip(), f64::INFINITY, generator).powi(-2);
            if generator.random::<f64>() < (-half * half * value / 2.0).exp() {
                return value;
            }
        } else {
            let whole = rand_distr::InverseGaussian::new(half.recip(), 1.0);
            let value = generator.sample(whole.expect("the mean is positive"));
            if value < JOINT {
                return value;
            }
        }
    }
}

/// Compares a uniform variate with the density's alternating series, over its first term.
fn series_accepts(value: f64, generator: &mut Generator) -> bool {
    let decay = if value > JOINT { PI * PI * value / 2.0 } else { 2.0 / value };
    let uniform: f64 = generator.random();
    let (mut sum, mut order) = (1.0, 0.0);
    let mut next_term = || {
        order += 1.0;
        (2.0 * order + 1.0) * (-decay * order * (order + 1.0_f64)).exp()
    };
    loop {
        sum -= next_term();
        if uniform <= sum {
            return true;
        }
        sum += next_term();
        if uniform > sum {
            return false;
        }
    }
}
