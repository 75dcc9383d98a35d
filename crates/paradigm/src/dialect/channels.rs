//! What the channels of a marker stream hold. Some programs send a time or a count before the code.

use std::collections::HashSet;
use std::ops::Range;

use bayespell_stream::{Channel, Chunk, Samples};

use super::{MarkerError, MarkerReader, MarkerSettings, code_in};
use crate::Layout;

/// Two codes are more likely to say target and non-target.
const FEWEST_CODES: usize = 3;

/// Finds the channel of a marker stream that has the markers, from the stream's first samples.
///
/// ```
/// use bayespell_paradigm::MarkerChannels;
/// use bayespell_stream::{Channel, Chunk};
///
/// let mut channels = MarkerChannels::new(&[Channel::default(), Channel::default()]);
/// for (count, code) in (1..).zip([3, 1, 2, 1, 3, 2]) {
///     channels.push(&Chunk::numbers(vec![0.0], vec![f64::from(count), f64::from(code)]));
/// }
/// assert_eq!(channels.likeliest(), [1]);
/// ```
#[derive(Debug, Clone)]
pub struct MarkerChannels {
    channels: Vec<Values>,
    samples: usize,
    reader: MarkerReader,
}

/// One channel's values so far.
#[derive(Debug, Clone, Default)]
struct Values {
    /// Whether its label speaks of values or codes.
    is_named: bool,
    codes: Vec<i64>,
    /// Whether some text was in a dialect of ours.
    has_known_text: bool,
}

impl MarkerChannels {
    /// For a stream with these channels.
    pub fn new(channels: &[Channel]) -> Self {
        let values = |channel: &Channel| {
            let label = channel.label.to_lowercase();
            let is_named = ["value", "code"].iter().any(|word| label.contains(word));
            Values { is_named, ..Values::default() }
        };
        let reader = MarkerReader::new(Layout::default(), MarkerSettings::default());
        Self { channels: channels.iter().map(values).collect(), samples: 0, reader }
    }

    /// How a channel is named in the settings: by its label, or else by its number, as in `#2`.
    pub fn name(channels: &[Channel], index: usize) -> String {
        let label = channels.get(index).map_or("", |channel| &channel.label);
        if label.is_empty() { format!("#{}", index + 1) } else { label.to_owned() }
    }

    /// Takes more samples. It keeps their codes, so give it only the first few thousand.
    pub fn push(&mut self, chunk: &Chunk) {
        self.samples += chunk.stamps.len();
        for (channel, values) in self.channels.iter_mut().enumerate() {
            match chunk.channel(channel).samples {
                Samples::Numbers(codes) => codes.into_iter().for_each(|it| values.take_code(it)),
                Samples::Text(texts) => {
                    texts.iter().for_each(|text| values.take_text(text, &mut self.reader));
                }
            }
        }
    }

    /// How many samples it has had.
    pub fn samples(&self) -> usize {
        self.samples
    }

    /// Whether nothing in any channel could be a flash.
    pub fn are_remarks(&self) -> bool {
        self.channels.iter().all(|values| values.codes.is_empty() && !values.has_known_text)
    }

    /// The channels that may have the markers, going by their values and then by their labels.
    pub fn likeliest(&self) -> Vec<usize> {
        self.best_by(|values| (values.has_known_text, values.are_like_flashes(), values.is_named))
    }

    /// The same, among the channels that already show text of ours or these `flash_codes`. A live
    /// stream cannot wait for more, and its first few values mislead without the codes.
    pub fn evident(&self, flash_codes: &Range<i64>) -> Vec<usize> {
        let has_flashes = |values: &Values| {
            let flashes = values.codes.iter().filter(|code| flash_codes.contains(code));
            values.are_like_flashes() && flashes.collect::<HashSet<_>>().len() >= FEWEST_CODES
        };
        let mut best = self.best_by(|it| (it.has_known_text, has_flashes(it), it.is_named));
        best.retain(|&it| self.channels[it].has_known_text || has_flashes(&self.channels[it]));
        best
    }

    fn best_by<Rank: Ord>(&self, rank: impl Fn(&Values) -> Rank) -> Vec<usize> {
        let ranks: Vec<Rank> = self.channels.iter().map(rank).collect();
        let best = ranks.iter().max();
        (0..ranks.len()).filter(|&index| Some(&ranks[index]) == best).collect()
    }
}

impl Values {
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
