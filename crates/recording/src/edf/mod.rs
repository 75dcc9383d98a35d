//! EDF (Kemp et al. 1992), EDF+ (Kemp and Olivan 2003), and BioSemi's 24-bit BDF and BDF+.

mod header;

use std::ops::Range;

use bayespell_stream::{Chunk, StreamInfo};

use self::header::{Content, Header, Signal};
use crate::contents::{Contents, PIECE};
use crate::error::Problem;
use crate::input::Input;
use crate::sequential::{self, Decoder, Notes};
use crate::values::{finite, legacy_text};

/// Ends an annotation's time, and each of its texts.
const END_OF_TEXT: u8 = 0x14;
/// Parts an annotation's onset from its duration.
const DURATION_FOLLOWS: u8 = 0x15;

pub(crate) fn recognises(start: &[u8]) -> bool {
    start.starts_with(b"0       ") || start.starts_with(b"\xffBIOSEMI")
}

pub(crate) fn survey(input: &mut Input) -> Result<Contents, Problem> {
    let header = Header::read(input)?;
    let mut notes = Notes::default();
    let mut groups: Vec<Group> = Vec::new();
    for signal in header.signals.iter().filter(|signal| signal.content != Content::Annotations) {
        if signal.content == Content::Unscaled {
            let label = &signal.channel.label;
            notes.warn(&format!("The signal {label:?} has no valid range, and so no unit."));
        }
        let samples = signal.bytes.len() / header.width;
        match groups.iter_mut().find(|group| group.samples == samples) {
            Some(group) => group.signals.push(signal.clone()),
            None => groups.push(Group {
                samples,
                rate: samples as f64 / header.record_seconds,
                signals: vec![signal.clone()],
            }),
        }
    }
    let infos = groups.iter().map(|group| group.info(groups.len() == 1)).collect();
    let format = header.format;
    let mut decoder = Records { header, groups, record: 0, piece: 0, origin: None, start: 0.0 };
    sequential::survey(format, input, &mut decoder, infos, notes)
}

/// The signals of one rate.
#[derive(Clone)]
struct Group {
    /// In each record.
    samples: usize,
    rate: f64,
    signals: Vec<Signal>,
}

impl Group {
    fn info(&self, alone: bool) -> StreamInfo {
        let name = if alone { "EEG".to_owned() } else { format!("EEG {} Hz", self.rate) };
        let channels = self.signals.iter().map(|signal| signal.channel.clone()).collect();
        sequential::signal(&name, self.rate, channels)
    }

    /// Some samples of a record that begins at `start` seconds, with `WIDTH` bytes a value.
    fn chunk<const WIDTH: usize>(&self, record: &[u8], start: f64, samples: Range<usize>) -> Chunk {
        let channels = self.signals.len();
        let mut numbers = vec![0.0; samples.len() * channels];
        for (channel, signal) in self.signals.iter().enumerate() {
            let stored = &record[signal.bytes.clone()].as_chunks::<WIDTH>().0[samples.clone()];
            for (sample, bytes) in numbers.chunks_exact_mut(channels).zip(stored) {
                let mut word = [0; 4];
                word[4 - WIDTH..].copy_from_slice(bytes);
                let digital = i32::from_le_bytes(word) >> (8 * (4 - WIDTH));
                sample[channel] = match signal.content {
                    Content::Physical { gain, offset } => gain * f64::from(digital) + offset,
                    Content::Status => (digital & 0xffff).into(),
                    Content::Unscaled | Content::Annotations => digital.into(),
                };
            }
        }
        Chunk::numbers(samples.map(|sample| start + sample as f64 / self.rate).collect(), numbers)
    }
}

#[derive(Clone)]
struct Records {
    header: Header,
    groups: Vec<Group>,
    record: u64,
    /// A long record is delivered in pieces; this is the next.
    piece: usize,
    /// The first record's time in the annotations. Stamps count from it.
    origin: Option<f64>,
    /// The stamp at which the current record begins.
    start: f64,
}

impl Decoder for Records {
    fn decode(
        &mut self,
        input: &mut Input,
        chunks: &mut Vec<(usize, Chunk)>,
        notes: Option<&mut Notes>,
    ) -> Result<bool, Problem> {
        let size = self.header.record_bytes;
        let rest = input.peek(size)?;
        let Some(record) = rest.get(..size) else {
            if let Some(notes) = notes {
                self.check_length(!rest.is_empty(), notes);
            }
            return Ok(false);
        };
        if self.piece == 0 {
            self.begin(record, notes)?;
        }
        let pieces = (size / self.header.width).div_ceil(PIECE);
        for (stream, group) in self.groups.iter().enumerate() {
            let edge = |piece: usize| (piece * group.samples.div_ceil(pieces)).min(group.samples);
            let samples = edge(self.piece)..edge(self.piece + 1);
            let read = if self.header.width == 2 { Group::chunk::<2> } else { Group::chunk::<3> };
            chunks.push((stream, read(group, record, self.start, samples)));
        }
        self.piece += 1;
        if self.piece == pieces {
            (self.record, self.piece) = (self.record + 1, 0);
            input.consume(size);
        }
        Ok(true)
    }
}

impl Records {
    /// Finds a record's time, and notes its annotations.
    fn begin(&mut self, record: &[u8], notes: Option<&mut Notes>) -> Result<(), Problem> {
        let mut lists = (self.header.signals.iter())
            .filter(|signal| signal.content == Content::Annotations)
            .flat_map(|signal| record[signal.bytes.clone()].split(|&byte| byte == 0))
            .filter(|list| !list.is_empty())
            .peekable();
        // The first annotation has no text: it says when the record begins.
        let time = (lists.peek().and_then(|list| timed(list)))
            .and_then(|(time, mut texts)| texts.next()?.is_empty().then_some(time));
        let origin = *self.origin.get_or_insert(time.unwrap_or(0.0));
        self.start = match time {
            _ if !self.header.discontinuous => self.record as f64 * self.header.record_seconds,
            Some(time) => time - origin,
            None => {
                return Err(Problem::new(
                    format!("it is discontinuous, and record {} has no time", self.record + 1),
                    "export it again",
                ));
            }
        };
        let Some(notes) = notes else { return Ok(()) };
        for list in lists {
            let Some((time, texts)) = timed(list) else {
                notes.warn("Some annotations are malformed; they were ignored.");
                continue;
            };
            for text in texts.filter(|text| !text.is_empty()) {
                notes.mark(time - origin, &legacy_text(text))?;
            }
        }
        Ok(())
    }

    fn check_length(&self, has_leftover: bool, notes: &mut Notes) {
        let read = self.record;
        match self.header.records {
            Some(declared) if declared < read => notes.warn(&format!(
                "The header declares {declared} records but the file holds {read}; all were read."
            )),
            Some(declared) if declared == read && !has_leftover => {}
            _ => notes.warn(&format!(
                "The file is truncated or was never closed; its {read} whole records were read."
            )),
        }
    }
}

/// The onset and the texts of a time-stamped annotation list.
fn timed(list: &[u8]) -> Option<(f64, impl Iterator<Item = &[u8]>)> {
    let mut parts = list.split(|&byte| byte == END_OF_TEXT);
    let onset = parts.next()?.split(|&byte| byte == DURATION_FOLLOWS).next()?;
    Some((finite(str::from_utf8(onset).ok()?)?, parts))
}
