//! Reading the samples of a surveyed XDF file.

use std::collections::BTreeMap;
use std::ops::Range;

use bayespell_stream::Chunk;

use super::clock::Clock;
use super::frame::{self, Flaw, Frame};
use super::samples::SampleReader;
use crate::contents::{Cursor, Index, PIECE};
use crate::error::Problem;
use crate::input::Input;

#[derive(Clone)]
pub(super) struct XdfIndex {
    /// Each id's place in `tracks`.
    pub(super) ids: BTreeMap<u32, usize>,
    pub(super) tracks: Vec<Track>,
    /// The stretches of the file between damage. Each starts with a chunk.
    pub(super) intact: Vec<Range<u64>>,
}

/// One stream's state.
#[derive(Clone)]
pub(super) struct Track {
    pub(super) reader: SampleReader,
    pub(super) clock: Clock,
    /// Samples yet to be delivered.
    pub(super) remaining: u64,
}

impl Index for XdfIndex {
    fn cursor(&self, mut input: Input, wanted: &[bool]) -> Result<Box<dyn Cursor>, Problem> {
        let mut index = self.clone();
        index.ids.retain(|_, stream| wanted[*stream] && self.tracks[*stream].remaining > 0);
        input.skip_to(self.intact[0].start)?;
        Ok(Box::new(XdfCursor { input, index, stretch: 0, open: None }))
    }
}

struct XdfCursor {
    input: Input,
    /// Its `ids` hold only the streams with samples yet to be delivered.
    index: XdfIndex,
    stretch: usize,
    open: Option<OpenChunk>,
}

/// A chunk of samples that has not been delivered in full.
struct OpenChunk {
    frame: Frame,
    stream: usize,
    unread: u64,
}

impl Cursor for XdfCursor {
    fn advance(&mut self, chunks: &mut Vec<(usize, Chunk)>) -> Result<bool, Problem> {
        self.step(chunks).map_err(|flaw| match flaw {
            Flaw::Io(error) => error.into(),
            Flaw::Cut | Flaw::Damaged => Problem::changed(),
        })
    }
}

impl XdfCursor {
    fn step(&mut self, chunks: &mut Vec<(usize, Chunk)>) -> Result<bool, Flaw> {
        if self.index.ids.is_empty() {
            return Ok(false);
        }
        if self.input.position() >= self.index.intact[self.stretch].end {
            self.stretch += 1;
            self.input.skip_to(self.index.intact.get(self.stretch).ok_or(Flaw::Cut)?.start)?;
            self.index.tracks.iter_mut().for_each(|track| track.reader.forget_time());
            self.open = None;
        } else if let Some(open) = self.open.take() {
            chunks.push((open.stream, self.read_piece(open)?));
        } else {
            let frame = Frame::read(&mut self.input)?;
            match self.index.ids.get(&frame.id) {
                Some(&stream) if frame.tag == frame::SAMPLES => {
                    let unread = frame::read_length(&mut self.input)?;
                    self.open = (unread > 0).then_some(OpenChunk { frame, stream, unread });
                }
                _ => _ = self.input.skip_to(frame.end)?,
            }
        }
        Ok(true)
    }

    fn read_piece(&mut self, mut open: OpenChunk) -> Result<Chunk, Flaw> {
        let Track { reader, clock, remaining } = &mut self.index.tracks[open.stream];
        let intact_end = self.index.intact[self.stretch].end;
        let (mut stamps, mut samples) = (Vec::new(), reader.allocate(open.unread, PIECE));
        let mut size = 0;
        while open.unread.min(*remaining) > 0 && size < PIECE && self.input.position() < intact_end
        {
            open.unread -= 1;
            if let Some((stamp, stored)) = reader.read(&mut self.input, open.frame.end)? {
                stamps.push(clock.correct(stamp));
                size += reader.append(stored, &mut samples);
                *remaining -= 1;
            }
        }
        if *remaining == 0 {
            self.index.ids.remove(&open.frame.id);
            self.input.skip_to(open.frame.end.min(intact_end))?;
        } else if open.unread > 0 {
            self.open = Some(open);
        }
        Ok(Chunk { stamps, samples })
    }
}
