//! Every format through the public API. All signals made here are simulated.

mod bci2000;
mod bcipy;
mod bigp3bci;
mod brainvision;
mod csv;
mod csv_markers;
mod edf;
mod exports;
mod folder;
mod gdf;
mod mne;
mod reference;
mod support;
mod xdf;
mod xdf_damage;
