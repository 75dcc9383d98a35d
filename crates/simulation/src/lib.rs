//! A simulated person and amplifier.
