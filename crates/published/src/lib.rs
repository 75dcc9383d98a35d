//! The decoders of the literature, as published.
