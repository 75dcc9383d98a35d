//! What `/metrics` reports.

use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::time::{Duration, Instant};

use bayespell_session::{Session, Statistics};
use prometheus_client::encoding::text::encode;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::{Metric, Registry};

type Labelled = Family<[(&'static str, &'static str); 1], Gauge>;

pub(crate) struct Metrics {
    registry: Registry,
    eeg_samples: Counter,
    eeg_rate: Gauge<f64, AtomicU64>,
    eeg_gaps: Counter,
    markers: Counter,
    flashes_scored: Counter,
    flashes_lost: Counter,
    selections: Counter,
    withheld: Counter,
    warnings: Counter,
    late_frames: Counter,
    latency: Histogram,
    hindered: Gauge,
    stream_up: Labelled,
    queue_depth: Labelled,
    /// When the rate was last measured, and the samples up to then.
    rate_window: Mutex<(Instant, u64)>,
}

impl Metrics {
    pub(crate) fn new() -> Self {
        fn add<M: Metric + Clone>(registry: &mut Registry, name: &str, help: &str, metric: M) -> M {
            registry.register(name, help, metric.clone());
            metric
        }
        let mut registry = Registry::with_prefix("bayespell");
        let mut counter = |name, help| add(&mut registry, name, help, Counter::default());
        Self {
            eeg_samples: counter("eeg_samples", "EEG samples received"),
            eeg_gaps: counter("eeg_gaps", "Gaps and losses in the EEG"),
            markers: counter("markers", "Markers received"),
            flashes_scored: counter("flashes_scored", "Flashes that gave evidence"),
            flashes_lost: counter("flashes_lost", "Flashes without usable EEG"),
            selections: counter("selections", "Keys selected"),
            withheld: counter("withheld", "Trials that selected nothing"),
            warnings: counter("warnings", "Warnings given"),
            late_frames: counter("late_frames", "Display frames that the speller page missed"),
            eeg_rate: add(
                &mut registry,
                "eeg_rate_hertz",
                "EEG samples in the last second",
                Gauge::default(),
            ),
            latency: add(
                &mut registry,
                "update_latency_seconds",
                "From a chunk's arrival to its update being published",
                Histogram::new(exponential_buckets(1e-4, 2.0, 14)),
            ),
            hindered: add(
                &mut registry,
                "hindered",
                "Whether the EEG that arrives is unfit to type with",
                Gauge::default(),
            ),
            stream_up: add(
                &mut registry,
                "stream_up",
                "Whether a stream is healthy",
                Family::default(),
            ),
            queue_depth: add(
                &mut registry,
                "queue_depth",
                "Items waiting in a queue",
                Family::default(),
            ),
            rate_window: Mutex::new((Instant::now(), 0)),
            registry,
        }
    }

    /// Takes over the session's totals. A program may pace itself by them, so they never lag.
    pub(crate) fn count(&self, totals: Statistics) {
        for (counter, total) in [
            (&self.eeg_samples, totals.eeg_samples),
            (&self.eeg_gaps, totals.eeg_gaps),
            (&self.markers, totals.markers),
            (&self.flashes_scored, totals.flashes_scored),
            (&self.flashes_lost, totals.flashes_lost),
            (&self.selections, totals.selections),
            (&self.withheld, totals.withheld),
            (&self.warnings, totals.warnings),
            (&self.late_frames, totals.late_frames),
        ] {
            counter.inc_by(total.saturating_sub(counter.get()));
        }
    }

    /// Takes over the session's present state.
    pub(crate) fn follow(&self, session: &Session) {
        for (role, healthy) in session.streams() {
            self.stream_up.get_or_create(&[("role", role.name())]).set(healthy.into());
        }
        self.hindered.set(session.hindrance().is_some().into());
        self.set_queue_depth("flashes", session.markers_waiting());
        self.measure_rate(self.eeg_samples.get());
    }

    fn measure_rate(&self, samples: u64) {
        let Ok(mut window) = self.rate_window.lock() else { return };
        let (now, (since, earlier)) = (Instant::now(), *window);
        if (now - since).as_secs() >= 1 {
            self.eeg_rate.set((samples - earlier) as f64 / (now - since).as_secs_f64());
            *window = (now, samples);
        }
    }

    pub(crate) fn observe_latency(&self, latency: Duration) {
        self.latency.observe(latency.as_secs_f64());
    }

    pub(crate) fn set_queue_depth(&self, queue: &'static str, depth: usize) {
        self.queue_depth.get_or_create(&[("queue", queue)]).set(depth as i64);
    }

    /// The OpenMetrics text.
    pub(crate) fn text(&self) -> String {
        let mut text = String::new();
        encode(&mut text, &self.registry).map_or_else(|_| String::new(), |()| text)
    }
}
