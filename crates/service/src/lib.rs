//! The live service and replay: threads, streams, recording and metrics.
