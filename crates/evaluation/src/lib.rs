//! Comparing decoders on recordings: figures and the report.
