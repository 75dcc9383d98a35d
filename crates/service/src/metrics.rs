//! What `/metrics` reports.

use std::sync::atomic::AtomicU64;

use prometheus_client::encoding::text::encode;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::{Metric, Registry};

type Labelled = Family<[(&'static str, &'static str); 1], Gauge>;

pub(crate) struct Metrics {
    registry: Registry,
    pub(crate) eeg_samples: Counter,
    pub(crate) eeg_rate: Gauge<f64, AtomicU64>,
    pub(crate) eeg_gaps: Counter,
    pub(crate) markers: Counter,
    pub(crate) flashes_scored: Counter,
    pub(crate) flashes_lost: Counter,
    pub(crate) selections: Counter,
    pub(crate) withheld: Counter,
    pub(crate) warnings: Counter,
    pub(crate) late_frames: Counter,
    pub(crate) latency: Histogram,
    stream_up: Labelled,
    queue_depth: Labelled,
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
            registry,
        }
    }

    pub(crate) fn set_stream_up(&self, role: &'static str, healthy: bool) {
        self.stream_up.get_or_create(&[("role", role)]).set(healthy.into());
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
