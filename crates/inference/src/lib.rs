//! The model, the symbol posterior, stopping and the choice of flashes.

mod densities;
mod model;

pub use densities::{Interval, ScoreDensities};
pub use model::*;
