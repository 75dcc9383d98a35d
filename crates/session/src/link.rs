//! The state of a stream that the session reads or waits for.

use bayespell_acquisition::Hindrance;
use bayespell_speller::Event;
use bayespell_stream::{Role, StreamInfo};
use bayespell_web::StreamView;

use crate::message::StreamNews;

pub(crate) struct Link {
    pub(crate) role: Role,
    condition: Condition,
    /// Whether a usable stream has ever been read.
    pub(crate) has_worked: bool,
    /// Whether the condition has changed since it was last announced.
    changed: bool,
}

enum Condition {
    /// No stream is connected, for this reason.
    Absent(String),
    Connected(StreamInfo, Flow),
}

#[derive(PartialEq)]
enum Flow {
    /// The first sample has yet to come.
    Awaited,
    Reading,
    /// Its samples come, but nothing can be typed with them.
    Hindered(Hindrance),
    Silent,
    /// It does not suit the stage, for this reason. Its samples are dropped.
    Refused(String),
}

impl Link {
    pub(crate) fn new(role: Role) -> Self {
        let condition = Condition::Absent("searching".to_owned());
        Self { role, condition, has_worked: false, changed: false }
    }

    pub(crate) fn follow(&mut self, news: &StreamNews) {
        let condition = match (news, &self.condition) {
            (StreamNews::Chunk(_), Condition::Connected(_, Flow::Awaited | Flow::Silent)) => {
                return self.set_flow(Flow::Reading);
            }
            (StreamNews::Silent, _) if self.stream().is_some() => {
                return self.set_flow(Flow::Silent);
            }
            (StreamNews::Connected(info), _) => {
                // EEG is healthy once it flows; markers may rightly be silent for long.
                let flow = if self.role == Role::Eeg { Flow::Awaited } else { Flow::Reading };
                Condition::Connected(info.clone(), flow)
            }
            (StreamNews::Missing(reason), _) => Condition::Absent(format!("waiting: {reason}")),
            (StreamNews::Unreachable(info), _) => Condition::Absent(format!(
                "{info} answers but does not connect; check the firewall, or restart it"
            )),
            (StreamNews::Lost, Condition::Connected(info, _)) => Condition::Absent(format!(
                "{:?} was lost, so spelling is paused until it is back; the text is kept",
                info.name
            )),
            (StreamNews::Chunk(_) | StreamNews::Silent | StreamNews::Lost, _) => return,
        };
        (self.condition, self.changed) = (condition, true);
    }

    /// Takes the verdict on a stream whose samples come.
    pub(crate) fn judge(&mut self, hindrance: Option<Hindrance>) {
        if self.is_flowing() {
            self.set_flow(hindrance.map_or(Flow::Reading, Flow::Hindered));
        }
    }

    /// Stops reading a stream that does not suit the stage.
    pub(crate) fn refuse(&mut self, reason: String) {
        self.set_flow(Flow::Refused(reason));
    }

    /// Gives a refused stream another chance: a new calibration may suit it.
    pub(crate) fn reconsider(&mut self) {
        if matches!(self.flow(), Some(Flow::Refused(_))) {
            self.set_flow(Flow::Awaited);
        }
    }

    /// The stream, while it is connected and not refused.
    pub(crate) fn stream(&self) -> Option<&StreamInfo> {
        match &self.condition {
            Condition::Connected(_, Flow::Refused(_)) | Condition::Absent(_) => None,
            Condition::Connected(info, _) => Some(info),
        }
    }

    pub(crate) fn is_flowing(&self) -> bool {
        matches!(self.flow(), Some(Flow::Reading | Flow::Hindered(_)))
    }

    pub(crate) fn hindrance(&self) -> Option<Hindrance> {
        if let Some(Flow::Hindered(hindrance)) = self.flow() { Some(*hindrance) } else { None }
    }

    pub(crate) fn is_healthy(&self) -> bool {
        self.flow() == Some(&Flow::Reading)
    }

    /// The event that tells of the present condition, if that is news.
    pub(crate) fn take_change(&mut self) -> Option<Event> {
        std::mem::take(&mut self.changed).then(|| {
            let StreamView { role, healthy, description } = self.view();
            Event::Stream { role: role.to_owned(), healthy, message: description }
        })
    }

    pub(crate) fn view(&self) -> StreamView {
        let description = match &self.condition {
            Condition::Absent(reason) | Condition::Connected(_, Flow::Refused(reason)) => {
                reason.clone()
            }
            Condition::Connected(info, Flow::Awaited) => {
                format!("connected to {info}, and waiting for its first sample")
            }
            Condition::Connected(info, Flow::Reading) => format!("reading {info}"),
            Condition::Connected(_, Flow::Hindered(hindrance)) => hindrance.to_string(),
            Condition::Connected(StreamInfo { name, .. }, Flow::Silent) => format!(
                "{name:?} is connected but silent, so spelling is paused; check that the amplifier \
                 is on and sending"
            ),
        };
        StreamView { role: self.role.name(), healthy: self.is_healthy(), description }
    }

    fn flow(&self) -> Option<&Flow> {
        if let Condition::Connected(_, flow) = &self.condition { Some(flow) } else { None }
    }

    fn set_flow(&mut self, new: Flow) {
        if let Condition::Connected(_, flow) = &mut self.condition
            && *flow != new
        {
            self.has_worked |= new == Flow::Reading;
            (*flow, self.changed) = (new, true);
        }
    }
}
