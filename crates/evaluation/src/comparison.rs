//! Whether one method's lead over another is more than the luck of who took part.

use bayespell_inference::Method;
use bayespell_numerics::statistics::{mean, variance};
use serde::Serialize;
use statrs::distribution::{ContinuousCDF, StudentsT};

/// A method's AUC less that of the best one, over the people who have both.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Gap {
    /// The method with the highest AUC.
    pub against: Method,
    /// The people who have a result with both.
    pub people: usize,
    /// The people for whom this method is the better one.
    pub wins: usize,
    /// The mean over those people.
    pub difference: f64,
    /// The paired 95% t interval, given two people or more.
    pub interval: Option<[f64; 2]>,
}

impl Gap {
    pub(crate) fn of(against: Method, differences: &[f64]) -> Self {
        let (people, difference) = (differences.len(), mean(differences));
        let interval = StudentsT::new(0.0, 1.0, people as f64 - 1.0).ok().map(|student| {
            let margin =
                student.inverse_cdf(0.975) * (variance(differences) / people as f64).sqrt();
            [difference - margin, difference + margin]
        });
        let wins = differences.iter().filter(|&&difference| difference > 0.0).count();
        Self { against, people, wins, difference, interval }
    }

    /// Whether the method is behind by more than chance.
    pub(crate) fn is_clear(&self) -> bool {
        self.interval.is_some_and(|[_, high]| high < 0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_is_students() {
        let gap = Gap::of(Method::Bsm, &[-3.0, -2.0, 2.0]);
        // 4.303 × √(7 / 3)
        assert!((gap.interval.unwrap()[1] - (-1.0 + 6.572)).abs() < 1e-3);
        assert!(gap.wins == 1 && !gap.is_clear());
        assert!(Gap::of(Method::Bsm, &[-3.0, -2.9, -3.1]).is_clear());
        assert_eq!(Gap::of(Method::Bsm, &[-3.0]).interval, None);
    }
}
