//! The speller and operator pages, and their server.

mod view;

pub use view::*;
