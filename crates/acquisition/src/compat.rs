//! Released names that have been superseded.

use crate::problem::FlashCounts;

/// The former name of [`FlashCounts`].
#[deprecated(note = "use `FlashCounts`")]
pub type Tally = FlashCounts;
