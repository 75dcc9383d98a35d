//! The name of a stream that the service both publishes and records.

/// The stream on which the service publishes the flashes that its own page shows.
pub const MARKERS_STREAM: &str = "bayespell-markers";
