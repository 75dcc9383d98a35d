//! The time, as the session is told it.

use bayespell_session::Moment;
use bayespell_transport::local_clock;
use jiff::Timestamp;
use jiff::tz::TimeZone;

/// Holds the time zone, so that reading the time never reads a file.
pub(super) struct Clock(TimeZone);

impl Clock {
    pub(super) fn new() -> Self {
        Self(TimeZone::system())
    }

    pub(super) fn now(&self) -> Moment {
        let time = self.0.to_datetime(Timestamp::now()).time();
        let parts = [time.hour(), time.minute(), time.second()];
        let second_of_day = parts.iter().fold(0, |sum, part| sum * 60 + *part as u32);
        Moment::new(local_clock(), second_of_day)
    }
}
