//! A recording of any format.

use std::fmt;
use std::path::{Path, PathBuf};

use bayespell_paradigm::Layout;
use bayespell_stream::Chunk;

use crate::contents::{Contents, Cursor};
use crate::error::Problem;
use crate::input::Input;
use crate::{RecordingError, Stream, bci2000, bcipy, brainvision, csv, edf, gdf, xdf};

/// A format shows itself within this many bytes.
const OPENING_BYTES: usize = 4096;

/// A file of streams. Its samples stay on disk until [`Recording::chunks`] asks for them.
pub struct Recording {
    /// The file with the samples.
    path: PathBuf,
    contents: Contents,
}

impl Recording {
    /// Tells the format from the content, and checks and counts the samples in one pass.
    /// Where a recording has several files, any of them may be named.
    pub fn open(path: &Path) -> Result<Self, RecordingError> {
        let main = brainvision::header_of(path).or_else(|| bcipy::table_of(path));
        let path = main.as_deref().unwrap_or(path);
        let mut input = Input::open(path).map_err(|problem| problem.at(path))?;
        let contents = survey(&mut input).map_err(|problem| problem.at(path))?;
        Ok(Self { path: input.path().to_owned(), contents })
    }

    /// `XDF`, `BCI2000`, `EDF`, `EDF+`, `BDF`, `BDF+`, `GDF`, `BrainVision`, `BciPy` or `CSV`.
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

fn survey(input: &mut Input) -> Result<Contents, Problem> {
    let start = input.peek(OPENING_BYTES)?;
    let start = &start[..start.len().min(OPENING_BYTES)];
    let mut contents = if start.is_empty() {
        return Err(Problem::new("it is empty", "check that the recording was saved"));
    } else if start.starts_with(xdf::MAGIC) {
        xdf::survey(input)?
    } else if bci2000::recognises(start) {
        bci2000::survey(input)?
    } else if edf::recognises(start) {
        edf::survey(input)?
    } else if gdf::recognises(start) {
        gdf::survey(input)?
    } else if brainvision::recognises(start) {
        brainvision::survey(input)?
    } else {
        csv::survey(input)?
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
