//! From the level of a trigger line, sample by sample, to the codes that were sent on it.
//!
//! A port's bits do not all change at once, so a sample taken on an edge can show a code that was
//! never sent. Such a code lasts one sample, and is followed or preceded by the real one.

use std::ops::Range;

/// At this many seconds a sample, flashes can fill neighbouring samples, and edges are seldom hit.
const SLOW_PERIOD: f64 = 0.03;

/// Finds the codes in a channel that holds each for one sample or more.
///
/// ```
/// use bayespell_paradigm::TriggerLine;
///
/// let (mut line, mut found) = (TriggerLine::new(0.004, 1..13), Vec::new());
/// for (sample, level) in [0.0, 6.0, 7.0, 7.0, 4.0, 0.0, 2.0, 0.0].into_iter().enumerate() {
///     line.push(sample, level, |onset, code| found.push((onset, code)));
/// }
/// assert_eq!(found, [(1, 7.0), (5, 0.0), (6, 2.0), (7, 0.0)]);
/// ```
#[derive(Debug, Clone)]
pub struct TriggerLine<Time> {
    is_slow: bool,
    flash_codes: Range<i64>,
    /// The code that was last reported.
    settled: f64,
    /// The level of the last sample.
    latest: f64,
    edge: Option<Edge<Time>>,
}

/// The levels since the line left its settled code, none of which has lasted.
#[derive(Debug, Clone, Copy)]
struct Edge<Time> {
    began: Time,
    /// The one with most bits: the code itself, if the line goes straight back to idle.
    fullest: f64,
}

impl<Time: Copy> TriggerLine<Time> {
    /// For samples `period` seconds apart. A level outside `flash_codes` may be the idle one, or
    /// announce a trial in the sample next to a flash.
    pub fn new(period: f64, flash_codes: Range<i64>) -> Self {
        Self { is_slow: period >= SLOW_PERIOD, flash_codes, settled: 0.0, latest: 0.0, edge: None }
    }

    /// Takes the next sample, and gives `found` each code that is now certain, with the time of
    /// its first edge. A return to idle is a code too. A level that is no number repeats the last.
    pub fn push(&mut self, time: Time, level: f64, mut found: impl FnMut(Time, f64)) {
        let level = if level.is_finite() { level } else { self.latest };
        let before = std::mem::replace(&mut self.latest, level);
        let is_mixture = bits(before) & !(bits(self.settled) | bits(level)) == 0;
        let was_sent = level == before || !(is_mixture || self.is_flash(before));
        if let Some(edge) = self.edge.take_if(|_| was_sent) {
            self.settle(edge.began, before, &mut found);
        }
        if level != 0.0 && level != self.settled && !self.is_slow {
            let edge = self.edge.get_or_insert(Edge { began: time, fullest: level });
            if bits(level).count_ones() >= bits(edge.fullest).count_ones() {
                edge.fullest = level;
            }
            return;
        }
        if let Some(Edge { began, fullest }) = self.edge.take() {
            let is_falling = level != self.settled && bits(fullest) & !bits(self.settled) == 0;
            if !is_falling && !self.is_flash(self.settled) {
                self.settle(began, fullest, &mut found);
            }
        }
        self.settle(time, level, &mut found);
    }

    fn settle(&mut self, time: Time, code: f64, found: &mut impl FnMut(Time, f64)) {
        if code != std::mem::replace(&mut self.settled, code) {
            found(time, code);
        }
    }

    fn is_flash(&self, level: f64) -> bool {
        level != 0.0 && self.flash_codes.contains(&bits(level))
    }
}

fn bits(code: f64) -> i64 {
    code as i64
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    fn codes(period: f64, levels: impl IntoIterator<Item = u32>) -> Vec<(usize, u32)> {
        let (mut line, mut found) = (TriggerLine::new(period, 1..64), Vec::new());
        for (sample, level) in levels.into_iter().enumerate() {
            line.push(sample, level.into(), |onset, code| found.push((onset, code as u32)));
        }
        found.retain(|(_, code)| ![0, 255].contains(code));
        found
    }

    #[test]
    fn only_codes_that_were_sent_are_found() {
        type Case = (&'static str, &'static [u32], &'static [(usize, u32)]);
        let cases: [Case; 13] = [
            ("pulses of one sample", &[0, 3, 0, 3, 0, 5, 0], &[(1, 3), (3, 3), (5, 5)]),
            ("a bit rises late", &[0, 6, 7, 7, 0], &[(1, 7)]),
            ("bits rise one by one", &[0, 4, 6, 7, 7, 0], &[(1, 7)]),
            ("a bit falls late", &[0, 7, 7, 1, 0], &[(1, 7)]),
            ("a short pulse rises late", &[0, 6, 7, 0], &[(1, 7)]),
            ("a short pulse falls late", &[0, 7, 6, 0], &[(1, 7)]),
            ("a smoothed edge", &[0, 3, 8, 8, 5, 0], &[(1, 8)]),
            ("a bit drops out", &[0, 7, 7, 5, 7, 7, 0], &[(1, 7)]),
            ("no idle between codes", &[0, 0, 0, 3, 3, 7, 4, 4], &[(3, 3), (5, 4)]),
            ("idle is not 0", &[255, 255, 255, 3, 255, 7, 5, 5, 255], &[(3, 3), (5, 5)]),
            ("a trial starts", &[0, 100, 3, 0], &[(1, 100), (2, 3)]),
            ("a trial ends", &[0, 0, 3, 3, 101, 0], &[(2, 3), (4, 101)]),
            ("a trial's end rises late", &[0, 100, 101, 101, 0], &[(1, 101)]),
        ];
        for (name, levels, expected) in cases {
            assert_eq!(codes(0.004, levels.iter().copied()), expected, "{name}");
        }
    }

    #[test]
    fn a_slow_stream_may_flash_in_every_sample() {
        assert_eq!(codes(0.05, [0, 2, 3, 1, 0]), [(1, 2), (2, 3), (3, 1)]);
    }

    proptest! {
        #[test]
        fn ragged_edges_change_no_code_and_no_onset(
            pulses in vec((1..64_u32, 1..20_usize, any::<[u32; 2]>()), 1..30),
        ) {
            let (mut levels, mut sent) = (vec![0; 30], Vec::new());
            for (code, width, [rising, falling]) in pulses {
                sent.push((levels.len(), code));
                levels.extend(Some(code & rising).filter(|&part| part != 0));
                levels.extend(vec![code; width].into_iter().chain([code & falling, 0]));
            }
            prop_assert_eq!(codes(0.004, levels), sent);
        }
    }
}
