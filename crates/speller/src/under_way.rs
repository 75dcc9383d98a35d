//! The flashes that have been shown, and whose epochs are not yet weighed.
//!
//! An epoch also holds the beginnings of later flashes' responses. Which flashes those are must
//! follow from the time stamps, not from which markers happen to have arrived. So an epoch waits
//! for each marker that the pace of the flashes foretells. Markers that are on time are long in.

use std::collections::VecDeque;

use bayespell_acquisition::{Flash, Step};

/// The flashes have stopped once this many seconds of EEG have come without a marker.
const SILENCE: f64 = 1.0;

/// Follows each step from its announcement until it is dealt with.
#[derive(Debug, Default)]
pub(crate) struct UnderWay {
    /// The flashes, each run of them ended by `None` if another step came after it.
    steps: VecDeque<Option<Flash>>,
    /// The onset of the step that was last dealt with, if it was a flash.
    previous_onset: Option<f64>,
    /// The seconds of EEG that there had been at the latest announcement.
    announced_at: f64,
    is_silent: bool,
    later: Vec<Flash>,
}

impl UnderWay {
    pub(crate) fn announce(&mut self, step: Step, eeg_seconds: f64) {
        self.steps.push_back(if let Step::Flash(flash) = step { Some(flash) } else { None });
        (self.announced_at, self.is_silent) = (eeg_seconds, false);
    }

    /// Notes that more EEG comes, after this many seconds of it. A chunk's own length does not
    /// count, since its markers may follow it.
    pub(crate) fn note_eeg(&mut self, eeg_seconds: f64) {
        self.is_silent = eeg_seconds - self.announced_at > SILENCE;
    }

    /// Whether the markers are in for the flashes up to `reach` seconds after the oldest step. No
    /// trial has more than `cap` flashes.
    pub(crate) fn is_known(&self, reach: f64, cap: usize) -> bool {
        self.is_silent || self.count_later(reach, cap).1
    }

    /// Is done with the oldest step, and returns those flashes.
    pub(crate) fn advance(&mut self, reach: f64, cap: usize) -> &[Flash] {
        let (count, _) = self.count_later(reach, cap);
        self.previous_onset = self.steps.pop_front().flatten().map(|flash| flash.onset);
        self.later.clear();
        self.later.extend(self.steps.iter().take(count).flatten().cloned());
        &self.later
    }

    /// How many of those flashes there are so far, and whether that is all of them.
    fn count_later(&self, reach: f64, cap: usize) -> (usize, bool) {
        let Some(Some(first)) = self.steps.front().filter(|_| reach > 0.0) else {
            return (0, true);
        };
        let horizon = first.onset + reach;
        let (mut count, mut before, mut last) = (0, self.previous_onset, first);
        loop {
            let foretold = before.map(|before| 2.0 * last.onset - before);
            if last.number + 1 >= cap || foretold.is_some_and(|onset| onset > horizon) {
                return (count, true);
            }
            match self.steps.get(count + 1) {
                Some(Some(next)) if (last.onset..=horizon).contains(&next.onset) => {
                    (count, before, last) = (count + 1, Some(last.onset), next);
                }
                next => return (count, next.is_some()),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Flashes at these tenths of a second, and a trial's end at each negative number.
    fn announced(tenths: &[i8]) -> UnderWay {
        let mut under_way = UnderWay::default();
        for (number, &tenth) in tenths.iter().enumerate() {
            let flash = Flash { number, onset: f64::from(tenth) / 10.0, symbols: Vec::new() };
            under_way.announce(if tenth < 0 { Step::End } else { Step::Flash(flash) }, 0.0);
        }
        under_way
    }

    #[test]
    fn an_epoch_waits_only_for_the_markers_that_the_pace_foretells() {
        for (tenths, cap, expected) in [
            (&[0][..], 9, None),
            (&[0, 2], 9, None),
            (&[0, 2, 4], 9, Some(2)),
            (&[0, 2, 4, 5, 6], 9, Some(2)),
            (&[0, 2, 9], 9, Some(1)),
            (&[0, 2, -1, 3], 9, Some(1)),
            (&[0, 2, 1], 9, Some(1)),
            (&[0, 2], 2, Some(1)),
        ] {
            let mut under_way = announced(tenths);
            let later = under_way.is_known(0.55, cap).then(|| under_way.advance(0.55, cap).len());
            assert_eq!(later, expected, "{tenths:?}");
        }
    }

    #[test]
    fn flashes_that_just_stop_are_not_awaited_for_ever() {
        let mut under_way = announced(&[0, 2]);
        under_way.note_eeg(0.9);
        assert!(!under_way.is_known(0.55, 9));
        under_way.note_eeg(1.1);
        assert!(under_way.is_known(0.55, 9));
    }
}
