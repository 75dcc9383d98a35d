//! The name by which the forecast knows [`ScoreMoments`](crate::moments::ScoreMoments).

pub(crate) use crate::moments::ScoreMoments as Tally;
