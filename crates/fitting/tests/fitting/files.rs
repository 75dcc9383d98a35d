//! Stored models and pools.
