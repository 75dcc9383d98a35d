//! The time, which the session is told.

/// When something happens.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Moment {
    pub(crate) clock: f64,
    second_of_day: u32,
}

impl Moment {
    /// `clock` is in seconds, on the clock that stamps the EEG and the markers. `second_of_day`
    /// counts from local midnight, and only dates the operator's notices.
    pub fn new(clock: f64, second_of_day: u32) -> Self {
        Self { clock, second_of_day }
    }

    pub(crate) fn time_of_day(self) -> String {
        let seconds = self.second_of_day;
        format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
    }
}
