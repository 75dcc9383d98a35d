//! Another program's recording: its EEG and markers in the order of their time stamps.

use std::collections::VecDeque;

use bayespell_acquisition::Input;
use bayespell_recording::{Chunks, RecordingError};
use bayespell_stream::{Chunk, StreamInfo};

pub(crate) struct Merged {
    eeg: Cursor,
    markers: Cursor,
    infos: Vec<StreamInfo>,
    ready: VecDeque<Input>,
}

/// A place in a stream.
struct Cursor {
    chunks: Chunks,
    stream: Option<usize>,
    chunk: Chunk,
    taken: usize,
}

impl Cursor {
    fn new(chunks: Chunks) -> Self {
        Self { chunks, stream: None, chunk: Chunk::numbers(Vec::new(), Vec::new()), taken: 0 }
    }

    /// Reads on if the chunk is used up, and returns the stream's number if that changed.
    fn refill(&mut self) -> Result<Option<usize>, RecordingError> {
        let before = self.stream;
        while self.stamps().is_empty() {
            let Some((stream, chunk)) = self.chunks.next().transpose()? else { break };
            (self.stream, self.chunk, self.taken) = (Some(stream), chunk, 0);
        }
        Ok(self.stream.filter(|_| self.stream != before))
    }

    fn stamps(&self) -> &[f64] {
        &self.chunk.stamps[self.taken..]
    }

    fn take(&mut self, samples: usize) -> Chunk {
        self.taken += samples;
        self.chunk.part(self.taken - samples..self.taken)
    }
}

impl Merged {
    pub(crate) fn new(eeg: Chunks, markers: Chunks, infos: Vec<StreamInfo>) -> Self {
        Self { eeg: Cursor::new(eeg), markers: Cursor::new(markers), infos, ready: VecDeque::new() }
    }

    fn advance(&mut self) -> Result<(), RecordingError> {
        let info = |stream: usize| self.infos[stream].clone();
        self.ready.extend(self.eeg.refill()?.map(info).map(Input::EegStream));
        self.ready.extend(self.markers.refill()?.map(info).map(Input::MarkerStream));
        let marker = self.markers.stamps().first().copied();
        let is_due =
            |stamp: &&f64| marker.is_some_and(|marker| marker <= **stamp || !marker.is_finite());
        match self.eeg.stamps().iter().take_while(|stamp| !is_due(stamp)).count() {
            0 => self.ready.extend(marker.map(|_| Input::Markers(self.markers.take(1)))),
            samples => self.ready.push_back(Input::Eeg(self.eeg.take(samples))),
        }
        Ok(())
    }
}

impl Iterator for Merged {
    type Item = Result<Input, RecordingError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ready.is_empty()
            && let Err(error) = self.advance()
        {
            return Some(Err(error));
        }
        self.ready.pop_front().map(Ok)
    }
}
