//! Closed-loop spelling on scores alone, without EEG.
//!
//! The trial loop and the editor are those of the speller. Only the scores are simulated,
//! which makes thousands of trials take a second.
//!
//! ```
//! use bayespell_closed_loop::{Conditions, ScoreSource, Session};
//!
//! let mut session = Session::new(&Conditions::default(), ScoreSource::normal(2.0), 1);
//! assert!(session.copy_random_keys(50).accuracy() > 0.8);
//! ```

mod session;
mod source;
mod tally;

pub use session::{Conditions, Session, Untypable, most_trials};
pub use source::{NoScores, ScoreSource, ScoredFlash};
pub use tally::{Tally, Typing};
