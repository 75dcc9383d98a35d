//! Another program's recording: its EEG and markers in the order of their time stamps.

use std::collections::VecDeque;

use bayespell_acquisition::Input;
use bayespell_recording::{Chunks, RecordingError};
use bayespell_stream::{Chunk, StreamInfo};

pub(crate) struct Merged {
    eeg: Cursor,
    markers: Cursor,
    infos: Vec<StreamInfo>,
    /// The marker stream's channel with the markers.
    channel: usize,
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
    pub(crate) fn new(
        eeg: Chunks,
        markers: Chunks,
        infos: Vec<StreamInfo>,
        channel: usize,
    ) -> Self {
        let (eeg, markers) = (Cursor::new(eeg), Cursor::new(markers));
        Self { eeg, markers, infos, channel, ready: VecDeque::new() }
    }

    fn advance(&mut self) -> Result<(), RecordingError> {
        let info = |stream: usize| self.infos[stream].clone();
        self.ready.extend(self.eeg.refill()?.map(info).map(Input::EegStream));
        if let Some(mut info) = self.markers.refill()?.map(info) {
            // Acquisition reads a marker stream's first channel.
            self.channel = self.channel.min(info.channels.len() - 1);
            if self.channel > 0 {
                info.channels = vec![info.channels.swap_remove(self.channel)];
            }
            self.ready.push_back(Input::MarkerStream(info));
        }
        let marker = self.markers.stamps().first().copied();
        let is_due =
            |stamp: &&f64| marker.is_some_and(|marker| marker <= **stamp || !marker.is_finite());
        match self.eeg.stamps().iter().take_while(|stamp| !is_due(stamp)).count() {
            0 if marker.is_none() => {}
            0 => {
                let all = self.markers.take(1);
                let read = if self.channel > 0 { all.channel(self.channel) } else { all };
                self.ready.push_back(Input::Markers(read));
            }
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
