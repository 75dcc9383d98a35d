//! What the formats that store signals in rows or records share. One decoder serves the first pass
//! and every cursor; markers are gathered in the first pass, because files misplace them in time.

use std::collections::HashSet;
use std::sync::Arc;

use bayespell_stream::{Channel, Chunk, SampleFormat, Samples, StreamInfo};

use crate::Stream;
use crate::contents::{Contents, Cursor, Index, PIECE};
use crate::error::Problem;
use crate::input::Input;

pub(crate) const MAX_MARKERS: usize = 2_000_000;
/// Of distinct texts.
pub(crate) const MAX_MARKER_BYTES: usize = 32 << 20;

/// Reads the signals that follow a file's header.
pub(crate) trait Decoder: Clone + Send + Sync + 'static {
    /// Adds the next few chunks; false at the end. Only the first pass takes `notes`.
    fn decode(
        &mut self,
        input: &mut Input,
        chunks: &mut Vec<(usize, Chunk)>,
        notes: Option<&mut Notes>,
    ) -> Result<bool, Problem>;
}

/// A stream of physical values.
pub(crate) fn signal(name: &str, rate: f64, channels: Vec<Channel>) -> StreamInfo {
    StreamInfo { rate, format: SampleFormat::Float64, channels, ..StreamInfo::text(name, "EEG") }
}

/// What a file holds beside its signals.
#[derive(Default)]
pub(crate) struct Notes {
    markers: Vec<(f64, Arc<str>)>,
    /// A speller repeats a few texts many times, so each is kept once.
    texts: HashSet<Arc<str>>,
    text_bytes: usize,
    warnings: Vec<String>,
}

impl Notes {
    pub(crate) fn mark(&mut self, stamp: f64, text: &str) -> Result<(), Problem> {
        let shared = self.texts.get(text).cloned().unwrap_or_else(|| {
            let shared = Arc::<str>::from(text);
            self.text_bytes += text.len();
            self.texts.insert(shared.clone());
            shared
        });
        if self.markers.len() == MAX_MARKERS || self.text_bytes > MAX_MARKER_BYTES {
            return Err(Problem::too_many_markers());
        }
        self.markers.push((stamp, shared));
        Ok(())
    }

    pub(crate) fn marker_count(&self) -> usize {
        self.markers.len()
    }

    /// The markers' distinct texts.
    pub(crate) fn texts(&self) -> impl Iterator<Item = &str> {
        self.texts.iter().map(AsRef::as_ref)
    }

    /// Corrects the stamp of a marker, by its number in the order of marking.
    pub(crate) fn move_marker(&mut self, number: usize, stamp: f64) {
        self.markers[number].0 = stamp;
    }

    pub(crate) fn warn_of_grid(&mut self, reason: &str) {
        self.warn(&format!("The speller's grid cannot be used ({reason}); only EEG was read."));
    }

    /// The same warning is given once.
    pub(crate) fn warn(&mut self, sentence: &str) {
        if !self.warnings.iter().any(|given| given == sentence) {
            self.warnings.push(sentence.to_owned());
        }
    }
}

/// Runs `decoder` from where `input` stands to the end. Markers, if any, are the last stream.
pub(crate) fn survey<D: Decoder>(
    format: &'static str,
    input: &mut Input,
    decoder: &mut D,
    signals: Vec<StreamInfo>,
    mut notes: Notes,
) -> Result<Contents, Problem> {
    let (start, fresh) = (input.position(), decoder.clone());
    let mut streams: Vec<Stream> = signals.into_iter().map(Stream::empty).collect();
    let (mut chunks, mut more) = (Vec::new(), true);
    while more {
        more = decoder.decode(input, &mut chunks, Some(&mut notes))?;
        for (stream, chunk) in chunks.drain(..) {
            chunk.stamps.iter().for_each(|&stamp| streams[stream].count(stamp));
        }
    }

    let Notes { mut markers, warnings, .. } = notes;
    markers.sort_by(|one, other| one.0.total_cmp(&other.0));
    let marker_stream = streams.len();
    if !markers.is_empty() {
        streams.push(Stream::empty(StreamInfo::text("Markers", "Markers")));
        markers.iter().for_each(|(stamp, _)| streams[marker_stream].count(*stamp));
    }
    let index = Replay { start, decoder: fresh, markers: Arc::new(markers), marker_stream };
    Ok(Contents { format, streams, layout: None, warnings, index: Box::new(index) })
}

#[derive(Clone)]
struct Replay<D> {
    start: u64,
    decoder: D,
    markers: Arc<Vec<(f64, Arc<str>)>>,
    marker_stream: usize,
}

impl<D: Decoder> Index for Replay<D> {
    fn cursor(&self, mut input: Input, wanted: &[bool]) -> Result<Box<dyn Cursor>, Problem> {
        if !input.skip_to(self.start)? {
            return Err(Problem::changed());
        }
        let (signals, markers) = wanted.split_at(self.marker_stream);
        Ok(Box::new(ReplayCursor {
            input: signals.contains(&true).then_some(input),
            next_marker: if markers == [true] { 0 } else { self.markers.len() },
            replay: self.clone(),
            held: Vec::new(),
        }))
    }
}

struct ReplayCursor<D> {
    replay: Replay<D>,
    /// Until no more signal is needed.
    input: Option<Input>,
    next_marker: usize,
    /// Signals that wait for the markers of their time to go first.
    held: Vec<(usize, Chunk)>,
}

impl<D: Decoder> Cursor for ReplayCursor<D> {
    fn advance(&mut self, chunks: &mut Vec<(usize, Chunk)>) -> Result<bool, Problem> {
        if self.held.is_empty()
            && let Some(input) = &mut self.input
            && !self.replay.decoder.decode(input, &mut self.held, None)?
        {
            self.input = None;
        }
        let ends = self.held.iter().filter_map(|(_, chunk)| chunk.stamps.last().copied());
        let due = if self.input.is_some() { ends.fold(f64::MIN, f64::max) } else { f64::INFINITY };
        if let Some(markers) = self.markers_until(due) {
            chunks.push((self.replay.marker_stream, markers));
            return Ok(true);
        }
        chunks.append(&mut self.held);
        Ok(self.input.is_some())
    }
}

impl<D> ReplayCursor<D> {
    fn markers_until(&mut self, due: f64) -> Option<Chunk> {
        let (mut stamps, mut texts, mut size) = (Vec::new(), Vec::new(), 0);
        while let Some((stamp, text)) = self.replay.markers.get(self.next_marker)
            && *stamp <= due
            && size < PIECE
        {
            stamps.push(*stamp);
            texts.push(text.to_string());
            size += text.len();
            self.next_marker += 1;
        }
        (!stamps.is_empty()).then_some(Chunk { stamps, samples: Samples::Text(texts) })
    }
}
