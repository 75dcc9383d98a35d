//! The model, the symbol posterior, stopping and the choice of flashes.
//!
//! A [`Planner`] proposes flashes, and a [`Belief`] weighs their scores until it is sure:
//!
//! ```
//! use bayespell_inference::{Belief, GroupSettings, Planner, StoppingSettings, SyntheticScores};
//! use bayespell_paradigm::{Layout, Paradigm};
//!
//! let (layout, stopping) = (Layout::default(), StoppingSettings::default());
//! let (groups, densities) = (GroupSettings::default(), SyntheticScores::DENSITIES);
//! let mut planner = Planner::new(Paradigm::Adaptive, &layout, &groups, &densities, 1);
//! let mut belief = Belief::new(36, 0, stopping.rule);
//! let target = layout.find("H").unwrap();
//!
//! let mut flash = 0;
//! while !belief.is_sure(&stopping, false) {
//!     let lit = planner.next(belief.probabilities(), flash).to_vec();
//!     planner.shown(&lit);
//!     let score = if lit.contains(&target) { 1.0 } else { -1.0 };
//!     belief.observe(flash, &lit, score, &[], &densities);
//!     flash += 1;
//! }
//! assert_eq!(belief.leader().0, target);
//! ```

mod belief;
mod densities;
mod model;
mod neighbours;
mod planner;
mod stopping;
mod synthetic;
mod trial;

pub use belief::{Belief, Doubt};
pub use densities::{Interval, ScoreDensities};
pub use model::*;
pub use planner::{GroupSettings, Planner};
pub use stopping::{Rule, StoppingSettings};
pub use synthetic::SyntheticScores;
pub use trial::{Gaze, TrialModel, TrialSums, Unfolding};
