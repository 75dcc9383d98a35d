//! BCI2000's `.dat` files, versions 1.0 and 1.1: a text header, then for each sample its channels
//! and a vector of state bits.

mod grid;
mod header;
mod states;

use bayespell_stream::{Channel, Chunk, SampleFormat};

use self::header::Header;
use self::states::SpellerStates;
use crate::contents::{Contents, PIECE};
use crate::error::Problem;
use crate::input::Input;
use crate::sequential::{self, Decoder, Notes};
use crate::values;

pub(crate) fn recognises(start: &[u8]) -> bool {
    start.starts_with(b"BCI2000V=") || start.starts_with(b"HeaderLen=")
}

pub(crate) fn survey(input: &mut Input) -> Result<Contents, Problem> {
    let header = Header::read(input)?;
    let mut notes = Notes::default();
    let rate = header.rate()?;
    let scales = header.scales();
    if scales.is_none() {
        notes.warn("SourceChGain or SourceChOffset is unusable, so the values have no unit.");
    }
    let unit = if scales.is_some() { "microvolts" } else { "" };
    let mut labels = header.list("ChannelNames").into_iter();
    let channel = |_| Channel {
        label: labels.next().unwrap_or_default(),
        unit: unit.to_owned(),
        kind: String::new(),
    };
    let info = sequential::signal("BCI2000", rate, (0..header.channels).map(channel).collect());

    let layout = grid::layout(&header).unwrap_or_else(|reason| {
        notes.warn_of_grid(&reason);
        None
    });
    let mut decoder = Rows {
        format: header.format,
        signal_bytes: header.channels * values::width(header.format).unwrap_or_default(),
        state_bytes: header.state_bytes,
        scales: scales.unwrap_or_else(|| vec![(0.0, 1.0); header.channels]),
        rate,
        row: 0,
        states: layout.as_ref().and_then(|layout| SpellerStates::new(&header, layout, rate)),
    };
    let contents = sequential::survey("BCI2000", input, &mut decoder, vec![info], notes)?;
    Ok(Contents { layout, ..contents })
}

#[derive(Clone)]
struct Rows {
    format: SampleFormat,
    signal_bytes: usize,
    state_bytes: usize,
    /// Each channel's offset and gain.
    scales: Vec<(f64, f64)>,
    rate: f64,
    row: u64,
    states: Option<SpellerStates>,
}

impl Decoder for Rows {
    fn decode(
        &mut self,
        input: &mut Input,
        chunks: &mut Vec<(usize, Chunk)>,
        mut notes: Option<&mut Notes>,
    ) -> Result<bool, Problem> {
        let mut stamps = Vec::new();
        let mut numbers = Vec::with_capacity(PIECE + self.scales.len());
        while numbers.len() < PIECE
            && let Some(row) = input.take(self.signal_bytes + self.state_bytes)?
        {
            let (signal, vector) = row.split_at(self.signal_bytes);
            let stamp = self.row as f64 / self.rate;
            self.row += 1;
            stamps.push(stamp);
            values::decode(self.format, signal, &mut numbers);
            if let (Some(states), Some(notes)) = (&mut self.states, &mut notes) {
                states.observe(stamp, vector, notes)?;
            }
        }
        for sample in numbers.chunks_exact_mut(self.scales.len()) {
            for (value, (offset, gain)) in sample.iter_mut().zip(&self.scales) {
                *value = (*value - offset) * gain;
            }
        }
        let more = numbers.len() >= PIECE;
        chunks.push((0, Chunk::numbers(stamps, numbers)));
        if !more && let Some(notes) = notes {
            let mid_trial =
                self.states.as_mut().map_or(Ok(false), |it| it.speller.announce(notes))?;
            if mid_trial || !input.peek(1)?.is_empty() {
                notes.warn("The file is truncated; it was read as far as its last whole sample.");
            }
        }
        Ok(more)
    }
}
