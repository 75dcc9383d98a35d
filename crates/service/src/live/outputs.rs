//! Where the service's results go: LSL, the pages, the observer, the recording and the metrics.

use std::collections::VecDeque;
use std::sync::Arc;

use bayespell_speller::Event;
use bayespell_stream::{Chunk, EVENTS_STREAM, StreamInfo};
use bayespell_transport::{Outlet, TransportError, local_clock};
use bayespell_web::{Hooks, Notice, Request, Server, Update, WebError};
use crossbeam_channel::Sender;

use super::{MARKERS_STREAM, Outcome, ServiceError};
use crate::journal::{Entry, Journal};
use crate::metrics::Metrics;
use crate::{ServiceSettings, StimulusSource};

const NOTICES_KEPT: usize = 20;
/// An observer this many events behind gets no fleeting ones.
const OBSERVER_BACKLOG: usize = 8192;

pub(super) struct Outputs {
    identity: String,
    events: Outlet,
    /// The page's flashes, for other recorders.
    markers: Option<Outlet>,
    /// Replies to bci-essentials.
    predictions: Option<Outlet>,
    server: Option<Server>,
    observer: Sender<Event>,
    journal: Journal,
    journal_overflowed: bool,
    pub(super) metrics: Arc<Metrics>,
    pub(super) notices: VecDeque<Notice>,
}

impl Outputs {
    pub(super) fn start(
        settings: &ServiceSettings,
        identity: &str,
        observer: Sender<Event>,
        requests: Sender<Request>,
        outcomes: &Sender<Outcome>,
    ) -> Result<Self, ServiceError> {
        let in_browser = settings.source == StimulusSource::Browser;
        let metrics = Arc::new(Metrics::new());
        let reported = Arc::clone(&metrics);
        let hooks =
            Hooks { requests, clock: local_clock, metrics: Arc::new(move || reported.text()) };
        let (server, greeting) = match Server::start(&settings.web, &settings.display, hooks) {
            Ok(server) => {
                let (url, operator_url) = (server.url(), server.operator_url());
                (Some(server), Event::Listening { url, operator_url })
            }
            // Another program's flashes can be decoded without the pages.
            Err(error @ WebError::PortInUse { .. }) if !in_browser => {
                (None, Event::Warning { message: format!("the pages are not served: {error}") })
            }
            Err(error) => return Err(error.into()),
        };
        // Only the observer is told, as the address may hold the token.
        drop(observer.send(greeting));
        let outcomes = outcomes.clone();
        let warn = move |message| drop(outcomes.send(Outcome::Warning(message)));
        Ok(Self {
            identity: identity.to_owned(),
            events: own_outlet(EVENTS_STREAM, "Events", identity)?,
            markers: in_browser
                .then(|| own_outlet(MARKERS_STREAM, "Markers", identity))
                .transpose()?,
            predictions: None,
            server,
            observer,
            journal: Journal::start(settings.recording.directory.clone(), warn),
            journal_overflowed: false,
            metrics,
            notices: VecDeque::new(),
        })
    }

    pub(super) fn emit(&mut self, event: Event) {
        let chunk = Chunk::text(local_clock(), event.to_string());
        self.events.push(&chunk);
        match &event {
            // It is repeated for programs that join late, and would only clutter the rest.
            Event::Ready { .. } => return,
            Event::Selection { .. } => _ = self.metrics.selections.inc(),
            Event::Withheld { .. } => _ = self.metrics.withheld.inc(),
            Event::Warning { message } => self.note(message),
            _ => {}
        }
        self.record(Entry::Event(chunk));
        if !event.is_fleeting() || self.observer.len() < OBSERVER_BACKLOG {
            drop(self.observer.send(event));
        }
    }

    pub(super) fn warn(&mut self, message: String) {
        self.emit(Event::Warning { message });
    }

    pub(super) fn record(&mut self, entry: Entry) {
        let queued = self.journal.write(entry);
        if !queued && !std::mem::replace(&mut self.journal_overflowed, true) {
            self.warn("the disk is too slow, so the recording has holes; put recording.directory on a faster one".into());
        }
    }

    pub(super) fn publish_marker(&self, chunk: &Chunk) {
        self.markers.iter().for_each(|outlet| outlet.push(chunk));
    }

    /// Opens the reply stream, if the markers are those of bci-essentials.
    pub(super) fn answer(&mut self, markers: &StreamInfo) -> Result<(), TransportError> {
        if self.predictions.is_none() && markers.is_from_essentials() {
            self.predictions = Some(own_outlet(
                "bayespell-predictions",
                "BCI_Essentials_Predictions",
                &self.identity,
            )?);
        }
        Ok(())
    }

    pub(super) fn predict(&self, reply: String) {
        self.predictions
            .iter()
            .for_each(|outlet| outlet.push(&Chunk::text(local_clock(), reply.clone())));
    }

    pub(super) fn show(&self, update: Update) {
        if let Some(server) = &self.server {
            server.publish(update);
        }
    }

    pub(super) fn is_watched(&self) -> bool {
        self.server.as_ref().is_some_and(Server::is_watched)
    }

    pub(super) fn measure_queues(&self) {
        self.metrics.set_queue_depth("recording", self.journal.queued());
        self.metrics.set_queue_depth("output", self.observer.len());
    }

    fn note(&mut self, message: &str) {
        self.metrics.warnings.inc();
        if self.notices.len() == NOTICES_KEPT {
            self.notices.pop_front();
        }
        let time = jiff::ZonedDateTime::now().strftime("%H:%M:%S").to_string();
        self.notices.push_back(Notice { time, message: message.to_owned() });
    }
}

fn own_outlet(name: &str, kind: &str, identity: &str) -> Result<Outlet, TransportError> {
    Outlet::new(&StreamInfo {
        source_id: format!("{name}-{identity}"),
        ..StreamInfo::text(name, kind)
    })
}
