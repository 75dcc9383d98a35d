//! What every format's reader provides.

use bayespell_paradigm::Layout;
use bayespell_stream::{Chunk, StreamInfo};

use crate::error::Problem;
use crate::input::Input;

/// A chunk is handed over once it holds about this many values or bytes of text.
pub(crate) const PIECE: usize = 1 << 15;

/// One stream of a recording.
#[derive(Debug, Clone, PartialEq)]
pub struct Stream {
    pub info: StreamInfo,
    pub samples: u64,
    /// The first and the last corrected stamp, if there is a sample.
    pub span: Option<(f64, f64)>,
}

impl Stream {
    pub(crate) fn empty(info: StreamInfo) -> Self {
        Self { info, samples: 0, span: None }
    }

    pub(crate) fn count(&mut self, stamp: f64) {
        self.samples += 1;
        self.span.get_or_insert((stamp, stamp)).1 = stamp;
    }
}

/// What one pass over a file found.
pub(crate) struct Contents {
    pub(crate) format: &'static str,
    pub(crate) streams: Vec<Stream>,
    pub(crate) layout: Option<Layout>,
    pub(crate) warnings: Vec<String>,
    pub(crate) index: Box<dyn Index>,
}

/// What a format must remember in order to read a file's samples.
pub(crate) trait Index: Send + Sync {
    /// Reads `input` from its first byte. `wanted` has one entry a stream: the cursor may spare
    /// itself the others.
    fn cursor(&self, input: Input, wanted: &[bool]) -> Result<Box<dyn Cursor>, Problem>;
}

pub(crate) trait Cursor: Send {
    /// Adds the next few chunks, perhaps none, each with its stream. False at the end.
    fn advance(&mut self, chunks: &mut Vec<(usize, Chunk)>) -> Result<bool, Problem>;
}
