//! The state of the streams that the service reads.

use bayespell_speller::Event;
use bayespell_stream::{Role, StreamInfo};
use bayespell_transport::News;
use bayespell_web::StreamView;

/// One stream that the service reads or waits for.
pub(super) struct Link {
    pub(super) role: Role,
    /// The stream, while it is connected and usable.
    pub(super) info: Option<StreamInfo>,
    pub(super) healthy: bool,
    /// Whether a usable stream has ever been connected.
    pub(super) has_worked: bool,
    description: String,
}

impl Link {
    pub(super) fn new(role: Role) -> Self {
        Self {
            role,
            info: None,
            healthy: false,
            has_worked: false,
            description: "searching".to_owned(),
        }
    }

    /// Follows the news, and returns an event if the state has changed.
    pub(super) fn follow(&mut self, news: &News) -> Option<Event> {
        let name = self.info.as_ref().map(|info| &info.name);
        let (healthy, description) = match (news, name) {
            (News::Chunk(_), _) if self.healthy => return None,
            (News::Chunk(_), Some(_)) => (true, format!("reading {}", self.info.as_ref()?)),
            (News::Connected(info), _) => {
                self.info = Some(info.clone());
                // EEG is healthy once it flows; markers may rightly be silent for long.
                match self.role {
                    Role::Eeg => {
                        (false, format!("connected to {info}, and waiting for its first sample"))
                    }
                    Role::Markers => (true, format!("reading {info}")),
                }
            }
            (News::Waiting(reason), _) => (false, format!("waiting: {reason}")),
            (News::Unreachable(info), _) => (
                false,
                format!("{info} answers but does not connect; check the firewall, or restart it"),
            ),
            (News::Silent, Some(name)) => (
                false,
                format!(
                    "{name:?} is connected but silent, so spelling is paused; check that the amplifier is on and sending"
                ),
            ),
            (News::Lost, Some(name)) => {
                let description = format!(
                    "{name:?} was lost, so spelling is paused until it is back; the text is kept"
                );
                self.info = None;
                (false, description)
            }
            _ => return None,
        };
        Some(self.set(healthy, description))
    }

    /// Stops reading a stream that does not suit the model.
    pub(super) fn refuse(&mut self, reason: String) -> Event {
        self.info = None;
        self.set(false, reason)
    }

    pub(super) fn view(&self) -> StreamView {
        StreamView {
            role: self.role.name(),
            healthy: self.healthy,
            description: self.description.clone(),
        }
    }

    fn set(&mut self, healthy: bool, description: String) -> Event {
        (self.healthy, self.description) = (healthy, description.clone());
        self.has_worked |= healthy;
        Event::Stream { role: self.role.name().to_owned(), healthy, message: description }
    }
}
