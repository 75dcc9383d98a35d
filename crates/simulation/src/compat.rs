//! Released names that have been superseded.

use crate::person::SimulatedPerson;

/// The former name of [`SimulatedPerson`].
#[deprecated(note = "use `SimulatedPerson`")]
pub type Person = SimulatedPerson;
