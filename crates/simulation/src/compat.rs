//! Released names that have been superseded.

use crate::person::SimulatedPerson;

/// The former name of [`SimulatedPerson`].
pub type Person = SimulatedPerson;
