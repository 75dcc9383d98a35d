//! The Extensible Data Format 1.0, which LSL's recorders write.

mod clock;
mod cursor;
mod frame;
mod samples;
mod survey;
mod writer;

pub(crate) use survey::survey;
pub use writer::XdfWriter;

pub(crate) const MAGIC: &[u8] = b"XDF:";

/// The file header's element that holds [`VERSION`].
const VERSION_ELEMENT: &str = "bayespell_format";
/// The version of what bayespell stores in XDF.
const VERSION: u64 = 1;

const MAX_STREAMS: usize = 1024;
/// The largest header, footer or text sample.
const MAX_TEXT_BYTES: usize = 16 << 20;
