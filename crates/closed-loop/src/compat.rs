//! Released names that have been superseded.

use crate::counts::TrialCounts;
use crate::typist::Typist;

/// The former name of [`Typist`].
#[deprecated(note = "use `Typist`")]
pub type Session = Typist;

/// The former name of [`TrialCounts`].
#[deprecated(note = "use `TrialCounts`")]
pub type Tally = TrialCounts;
