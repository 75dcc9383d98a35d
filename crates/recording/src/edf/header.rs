//! The fixed-width header of an EDF or BDF file.

use std::ops::{Range, RangeInclusive};

use bayespell_stream::{Channel, StreamInfo};

use crate::error::Problem;
use crate::input::Input;
use crate::values::{finite, legacy_text};

/// The header has one such block for the file, and one for each signal.
const BLOCK: usize = 256;
const MAX_RECORD_BYTES: usize = 32 << 20;
const REMEDY: &str = "check that the file is whole, or export it again";
/// EDF+ starts a label with the signal's type.
const KINDS: [&str; 9] = ["EEG", "ECG", "EOG", "EMG", "ERG", "Resp", "Temp", "SaO2", "Event"];

#[derive(Clone)]
pub(super) struct Header {
    pub(super) format: &'static str,
    /// Bytes a value: 2 in EDF and 3 in BDF.
    pub(super) width: usize,
    pub(super) discontinuous: bool,
    /// Unknown in a file that was never closed.
    pub(super) records: Option<u64>,
    pub(super) record_seconds: f64,
    pub(super) record_bytes: usize,
    pub(super) signals: Vec<Signal>,
}

#[derive(Clone)]
pub(super) struct Signal {
    pub(super) channel: Channel,
    /// Its place in each record.
    pub(super) bytes: Range<usize>,
    pub(super) content: Content,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    /// The physical value is `gain × digital + offset`.
    Physical {
        gain: f64,
        offset: f64,
    },
    /// The header's ranges give no gain.
    Unscaled,
    /// BioSemi's trigger inputs in the low 16 bits, and the amplifier's state above them.
    Status,
    Annotations,
}

impl Header {
    pub(super) fn read(input: &mut Input) -> Result<Self, Problem> {
        let cut = || Problem::new("it ends within its header", REMEDY);
        let block = input.take(BLOCK)?.ok_or_else(cut)?;
        let variant = field(&block[192..197]);
        let (format, width) = match (block[0], variant.contains("DF+")) {
            (b'0', false) => ("EDF", 2),
            (b'0', true) => ("EDF+", 2),
            (_, false) => ("BDF", 3),
            (_, true) => ("BDF+", 3),
        };
        let records = field(&block[236..244]).parse().ok();
        let duration = field(&block[244..252]);
        let count =
            whole(&field(&block[252..]), "number of signals", 1..=StreamInfo::MAX_CHANNELS)?;

        let signals = signals(input.take(count * BLOCK)?.ok_or_else(cut)?, width)?;
        let only_annotations = signals.iter().all(|signal| signal.content == Content::Annotations);
        let record_seconds = (number(&duration))
            .filter(|seconds| only_annotations || (1e-7..=1e8).contains(seconds))
            .ok_or_else(|| {
                Problem::new(format!("its records last {duration:?} seconds"), REMEDY)
            })?;
        let record_bytes = signals[count - 1].bytes.end;
        let discontinuous = variant.ends_with("DF+D");
        Ok(Self { format, width, discontinuous, records, record_seconds, record_bytes, signals })
    }
}

/// The blocks hold every signal's label, then every signal's transducer, and so on.
fn signals(blocks: &[u8], width: usize) -> Result<Vec<Signal>, Problem> {
    let count = blocks.len() / BLOCK;
    let mut end = 0;
    let signal = |index: usize| {
        let text =
            |start: usize, size: usize| field(&blocks[start * count + index * size..][..size]);
        let start = end;
        end += width * whole(&text(216, 8), "number of samples a record", 1..=MAX_RECORD_BYTES)?;
        if end > MAX_RECORD_BYTES {
            return Err(Problem::new(
                format!("its records are over the limit of {MAX_RECORD_BYTES} bytes"),
                "export it with shorter records",
            ));
        }
        let label = text(0, 16);
        let content = match label.as_str() {
            "EDF Annotations" | "BDF Annotations" => Content::Annotations,
            _ if width == 3 && label.eq_ignore_ascii_case("Status") => Content::Status,
            _ => scale([104, 112, 120, 128].map(|start| number(&text(start, 8))))
                .unwrap_or(Content::Unscaled),
        };
        Ok(Signal { channel: channel(label, text(96, 8), content), bytes: start..end, content })
    };
    (0..count).map(signal).collect()
}

fn scale([low, high, digital_low, digital_high]: [Option<f64>; 4]) -> Option<Content> {
    let gain = (high? - low?) / (digital_high? - digital_low?);
    let offset = low? - gain * digital_low?;
    gain.is_normal().then_some(Content::Physical { gain, offset })
}

fn channel(label: String, unit: String, content: Content) -> Channel {
    let kind = match content {
        Content::Status => Some("Trigger"),
        _ => KINDS.into_iter().find(|&kind| label.split(' ').next() == Some(kind)),
    };
    let unit = if matches!(content, Content::Physical { .. }) { unit } else { String::new() };
    Channel { label, unit, kind: kind.unwrap_or_default().to_owned() }
}

fn field(bytes: &[u8]) -> String {
    legacy_text(bytes).trim_matches([' ', '\0']).to_owned()
}

/// Some exporters follow the locale, and write a decimal comma.
fn number(text: &str) -> Option<f64> {
    finite(&text.replace(',', "."))
}

fn whole(text: &str, name: &str, range: RangeInclusive<usize>) -> Result<usize, Problem> {
    text.parse().ok().filter(|number| range.contains(number)).ok_or_else(|| {
        let cause = format!("its {name} is {text:?}, not {} to {}", range.start(), range.end());
        Problem::new(cause, REMEDY)
    })
}
