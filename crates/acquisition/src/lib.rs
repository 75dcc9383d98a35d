//! From raw EEG and markers to epochs.

mod calibration;
mod label;
mod montage;
mod preprocessing;

pub use calibration::{Calibration, CuedFlash};
pub use label::canonical_label;
pub use montage::Montage;
pub use preprocessing::Preprocessing;
