//! From cued epochs and a pool of other people to a model that keeps learning.

mod error;
mod first;
mod settings;

pub use error::FitError;
pub use first::{Learner, Lesson, PersonInfo, Pool, Sources, fit};
pub use settings::{AdaptationSettings, ModelSettings};
