//! What the channels of a marker stream hold. Some programs send a time or a count before the code.

use std::collections::HashSet;

use bayespell_acquisition::canonical_label;
use bayespell_paradigm::{Layout, MarkerError, MarkerReader, MarkerSettings, code_in};
use bayespell_recording::{Chunks, RecordingError};
use bayespell_stream::{Channel, Samples};

/// Only the first markers are looked at.
const OPENING: usize = 2048;
/// Two codes are more likely to say target and non-target.
const FEWEST_CODES: usize = 3;

/// One channel's first values.
#[derive(Clone, Default)]
pub(crate) struct Values {
    codes: Vec<i64>,
    /// Whether some text was in a dialect of ours.
    has_known_text: bool,
}

impl Values {
    /// Of each of a stream's channels.
    pub(crate) fn read(mut chunks: Chunks, channels: usize) -> Result<Vec<Self>, RecordingError> {
        let mut reader = MarkerReader::new(Layout::default(), MarkerSettings::default());
        let (mut all, mut seen) = (vec![Self::default(); channels], 0);
        while seen < OPENING
            && let Some((_, chunk)) = chunks.next().transpose()?
        {
            seen += chunk.stamps.len();
            for (channel, values) in all.iter_mut().enumerate() {
                match chunk.channel(channel).samples {
                    Samples::Numbers(codes) => {
                        codes.into_iter().for_each(|it| values.take_code(it))
                    }
                    Samples::Text(texts) => {
                        texts.iter().for_each(|text| values.take_text(text, &mut reader));
                    }
                }
            }
        }
        Ok(all)
    }

    /// Whether nothing in it could be a flash.
    pub(crate) fn are_remarks(&self) -> bool {
        self.codes.is_empty() && !self.has_known_text
    }

    fn take_code(&mut self, code: f64) {
        self.codes.extend((code.fract() == 0.0).then_some(code as i64));
    }

    fn take_text(&mut self, text: &str, reader: &mut MarkerReader) {
        match code_in(text) {
            Some(code) => self.take_code(code),
            None if text.trim().is_empty() => {}
            None => {
                let is_unknown = matches!(reader.text(0.0, text), Err(MarkerError::Unknown(_)));
                self.has_known_text |= !is_unknown;
            }
        }
    }

    /// Whether several codes recur, and mostly neither stay as they were nor count up.
    fn are_like_flashes(&self) -> bool {
        let distinct = self.codes.iter().collect::<HashSet<_>>().len();
        let jumps = self
            .codes
            .windows(2)
            .filter(|pair| !(0..=1).contains(&pair[1].saturating_sub(pair[0])));
        (FEWEST_CODES..=self.codes.len() / 2).contains(&distinct)
            && 3 * jumps.count() > self.codes.len()
    }
}

/// The channels that may have the markers, going by their values and then by their labels.
pub(crate) fn likeliest(channels: &[Channel], values: &[Values]) -> Vec<usize> {
    let rank = |index: &usize| {
        let (label, values) = (canonical_label(&channels[*index].label), &values[*index]);
        let is_named = ["VALUE", "CODE"].iter().any(|word| label.contains(word));
        (values.has_known_text, values.are_like_flashes(), is_named)
    };
    let best = (0..channels.len()).map(|index| rank(&index)).max();
    (0..channels.len()).filter(|index| Some(rank(index)) == best).collect()
}

/// How a channel is named in `markers.channel`: by its label, or else by its number from 1.
pub(crate) fn name(channels: &[Channel], index: usize) -> String {
    let label = &channels[index].label;
    if label.is_empty() { format!("#{}", index + 1) } else { label.clone() }
}
