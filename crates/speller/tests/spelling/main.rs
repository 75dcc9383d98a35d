//! The whole core, from simulated EEG and markers to selections.

mod faults;
mod invariance;
mod learning;
mod session;
mod trials;
