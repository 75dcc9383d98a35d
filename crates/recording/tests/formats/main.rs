//! Every format through the public API. All signals made here are simulated.

mod bci2000;
mod csv;
mod csv_markers;
mod edf;
mod reference;
mod support;
mod xdf;
mod xdf_damage;
