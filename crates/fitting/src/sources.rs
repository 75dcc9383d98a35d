//! The other people whom a fit may borrow from.

use bayespell_acquisition::Calibration;

use crate::pool::Pool;

/// The other people whom a fit may borrow from.
#[derive(Debug, Clone, Default)]
pub struct Sources {
    /// Those who have been summarised.
    pub pool: Pool,
    /// `bsm-paper` needs its sources' epochs. `bsm` takes these as further members of the pool.
    pub recordings: Vec<Calibration>,
}
