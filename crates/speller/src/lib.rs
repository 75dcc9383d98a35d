//! The spelling state machine: chunks and markers in, events out.
