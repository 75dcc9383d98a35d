//! A recording of any format.

use std::fmt;
use std::path::{Path, PathBuf};

use bayespell_paradigm::Layout;
use bayespell_stream::Chunk;

use crate::contents::{Contents, Cursor};
use crate::error::Problem;
use crate::input::Input;
use crate::{RecordingError, Stream, bci2000, csv, edf, xdf};

/// A file of streams. Its samples stay on disk until [`Recording::chunks`] asks for them.
pub struct Recording {
    path: PathBuf,
    contents: Contents,
}

impl Recording {
    /// Tells the format from the content, and checks and counts the samples in one pass.
    pub fn open(path: &Path) -> Result<Self, RecordingError> {
        let contents = survey(path).map_err(|problem| problem.at(path))?;
        Ok(Self { path: path.to_owned(), contents })
    }

    /// `XDF`, `BCI2000`, `EDF`, `EDF+`, `BDF`, `BDF+` or `CSV`.
    pub fn format(&self) -> &'static str {
        self.contents.format
    }

    /// The streams, in the order of their headers.
    pub fn streams(&self) -> &[Stream] {
        &self.contents.streams
    }

    /// The speller's grid, where the file holds it.
    pub fn layout(&self) -> Option<&Layout> {
        self.contents.layout.as_ref()
    }

    /// What could not be read, as sentences for the user.
    pub fn warnings(&self) -> &[String] {
        &self.contents.warnings
    }

    /// An independent cursor over these [`streams`](Self::streams). An index that names no stream
    /// yields nothing.
    pub fn chunks(&self, streams: &[usize]) -> Result<Chunks, RecordingError> {
        let wanted: Vec<bool> =
            (0..self.streams().len()).map(|stream| streams.contains(&stream)).collect();
        let cursor = Input::open(&self.path)
            .and_then(|input| self.contents.index.cursor(input, &wanted))
            .map_err(|problem| problem.at(&self.path))?;
        Ok(Chunks { path: self.path.clone(), cursor: Some(cursor), wanted, ready: Vec::new() })
    }
}

fn survey(path: &Path) -> Result<Contents, Problem> {
    let mut input = Input::open(path)?;
    let start = input.peek(256)?;
    let mut contents = if start.is_empty() {
        return Err(Problem::new("it is empty", "check that the recording was saved"));
    } else if start.starts_with(xdf::MAGIC) {
        xdf::survey(&mut input)?
    } else if bci2000::recognises(start) {
        bci2000::survey(&mut input)?
    } else if edf::recognises(start) {
        edf::survey(&mut input)?
    } else {
        csv::survey(&mut input)?
    };
    if input.compression_is_broken() {
        let warning = "The compressed data is truncated or damaged; it was read as far as it goes.";
        contents.warnings.push(warning.to_owned());
    }
    Ok(contents)
}

impl fmt::Debug for Recording {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Recording").field("path", &self.path).finish_non_exhaustive()
    }
}

/// Chunks in file order, each with its stream's index. None is empty or very large. Stamps are on
/// the recorder's clock, with their jitter. It ends after an error.
pub struct Chunks {
    path: PathBuf,
    cursor: Option<Box<dyn Cursor>>,
    wanted: Vec<bool>,
    /// The next chunk comes last.
    ready: Vec<(usize, Chunk)>,
}

impl Iterator for Chunks {
    type Item = Result<(usize, Chunk), RecordingError>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            match self.cursor.as_mut()?.advance(&mut self.ready) {
                Ok(true) => {}
                Ok(false) => self.cursor = None,
                Err(problem) => {
                    (self.cursor, self.ready) = (None, Vec::new());
                    return Some(Err(problem.at(&self.path)));
                }
            }
            self.ready.retain(|(stream, chunk)| self.wanted[*stream] && !chunk.stamps.is_empty());
            self.ready.reverse();
        }
        self.ready.pop().map(Ok)
    }
}

impl fmt::Debug for Chunks {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Chunks").field("path", &self.path).finish_non_exhaustive()
    }
}
