//! A data file of text, with a line for each sample.

use bayespell_stream::Chunk;

use super::header::Header;
use crate::contents::PIECE;
use crate::error::Problem;
use crate::input::Input;
use crate::lines::Lines;
use crate::records::Duration;
use crate::sequential::{Decoder, Notes};

#[derive(Clone)]
pub(super) struct Ascii {
    lines: Lines,
    skipped_lines: u64,
    skipped_columns: usize,
    has_decimal_comma: bool,
    gains: Vec<f64>,
    interval: Duration,
    sample: u64,
}

impl Ascii {
    pub(super) fn new(header: &Header, lines: Lines) -> Result<Self, Problem> {
        header.choice("DataOrientation", &[("MULTIPLEXED", ())])?;
        Ok(Self {
            lines,
            skipped_lines: header.count("SkipLines")?,
            skipped_columns: header.count("SkipColumns")? as usize,
            has_decimal_comma: header.choice("DecimalSymbol", &[(".", false), (",", true)])?,
            gains: header.channels.iter().map(|(_, gain)| *gain).collect(),
            interval: header.interval,
            sample: 0,
        })
    }

    /// The latest line's sample, if it has a number for each channel.
    fn parse(&self) -> Option<Vec<f64>> {
        let line = self.lines.text().replace(',', if self.has_decimal_comma { "." } else { " " });
        let mut cells = line.split_whitespace().skip(self.skipped_columns);
        let value = |gain| Some(gain * cells.next()?.parse::<f64>().ok()?);
        let sample = self.gains.iter().map(value).collect::<Option<_>>()?;
        cells.next().is_none().then_some(sample)
    }
}

impl Decoder for Ascii {
    fn decode(
        &mut self,
        input: &mut Input,
        chunks: &mut Vec<(usize, Chunk)>,
        mut notes: Option<&mut Notes>,
    ) -> Result<bool, Problem> {
        let (mut stamps, mut values) = (Vec::new(), Vec::new());
        while values.len() < PIECE && self.lines.advance(input)? {
            if self.lines.number <= self.skipped_lines || self.lines.text().trim().is_empty() {
                continue;
            }
            if let Some(sample) = self.parse() {
                stamps.push(self.interval.times(self.sample));
                values.extend(sample);
                self.sample += 1;
            } else if self.lines.terminated {
                let cause = format!("of its data does not have {} numbers", self.gains.len());
                let remedy = "check SkipLines, SkipColumns and DecimalSymbol in the header";
                return Err(self.lines.refuse(&cause, remedy));
            } else if let Some(notes) = &mut notes {
                notes.warn("The last line of the data is truncated and was left out.");
            }
        }
        let more = values.len() >= PIECE;
        chunks.push((0, Chunk::numbers(stamps, values)));
        Ok(more)
    }
}
