//! Released names that have been superseded.

use super::Planner;
use crate::{ScoreDensities, TrialModel};

impl Planner {
    /// Plans for independent scores with these `densities`.
    #[deprecated(note = "use `Planner::set_model`")]
    pub fn set_densities(&mut self, densities: &ScoreDensities) {
        self.set_model(&TrialModel::independent(densities));
    }
}
