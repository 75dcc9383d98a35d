//! The strings of bci-essentials, and the reply that it waits for.

use super::{MarkerError, StampedMarker};
use crate::{Layout, Marker, Symbol};

/// Flashes that may wait for the numbering to show itself.
const MAX_HELD: usize = 4096;
/// What it says while it records the person at rest.
const RESTING_STATE: [&str; 7] = [
    "Start Rest for RS: 0",
    "End Rest for RS: 0",
    "Start Eyes Open RS: 1",
    "End Eyes Open RS: 1",
    "Start Eyes Closed RS: 2",
    "End Eyes Closed RS: 2",
    "Done with all RS collection",
];

#[derive(Debug, Clone, Default)]
pub(super) struct Essentials {
    /// The first object's number: 1 since March 2025, 0 before. It is known once the first or
    /// the last object has flashed, and flashes are held until then.
    base: Option<usize>,
    /// When the trial started. Its marker waits for the first flash, which names the target.
    started: Option<f64>,
    /// Whether a flash has been passed on since the last trial ended.
    is_flashing: bool,
    held: Vec<Flash>,
}

#[derive(Debug, Clone)]
struct Flash {
    time: f64,
    target: Option<usize>,
    objects: Vec<usize>,
}

impl Essentials {
    pub(super) fn base(&self) -> Option<usize> {
        self.base
    }

    /// `None` where the text is not in this dialect.
    pub(super) fn read(
        &mut self,
        time: f64,
        text: &str,
        layout: &Layout,
    ) -> Option<Result<Vec<StampedMarker>, MarkerError>> {
        Some(match text {
            "Trial Started" => {
                self.held.clear();
                self.started = Some(time);
                Ok(Vec::new())
            }
            "Trial Ends" if self.held.is_empty() => {
                self.is_flashing = false;
                Ok(vec![(time, Marker::TrialEnd)])
            }
            "Trial Ends" => {
                self.held.clear();
                Err(MarkerError::UnknownNumbering)
            }
            "Training Complete" | "Train Classifier" | "Update Classifier" => {
                Ok(vec![(time, Marker::Fit)])
            }
            _ if RESTING_STATE.contains(&text) => Ok(Vec::new()),
            _ => {
                let fields = text.strip_prefix("p300,s,").or(text.strip_prefix("p300,m,"))?;
                self.flash(time, fields, layout)
            }
        })
    }

    fn flash(
        &mut self,
        time: f64,
        fields: &str,
        layout: &Layout,
    ) -> Result<Vec<StampedMarker>, MarkerError> {
        let malformed = || MarkerError::Malformed(fields.chars().take(60).collect());
        let numbers: Result<Vec<i32>, _> = fields.split(',').map(|f| f.trim().parse()).collect();
        let Ok([count, target, objects @ ..]) = numbers.as_deref() else { return Err(malformed()) };
        let keys = layout.keys().len();
        if usize::try_from(*count) != Ok(keys) {
            return Err(MarkerError::OtherLayout { needed: count.unsigned_abs() as usize, keys });
        }
        let in_range = |number: &i32| usize::try_from(*number).ok().filter(|n| *n <= keys);
        let objects: Vec<usize> =
            objects.iter().map(in_range).collect::<Option<_>>().ok_or_else(malformed)?;
        match (objects.contains(&0), objects.contains(&keys)) {
            (true, true) => return Err(malformed()),
            (true, false) => self.base = Some(0),
            (false, true) => self.base = Some(1),
            (false, false) if self.held.len() == MAX_HELD => {
                return Err(MarkerError::UnknownNumbering);
            }
            (false, false) => {}
        }
        self.held.push(Flash { time, target: in_range(target), objects });
        Ok(self.base.map_or_else(Vec::new, |base| self.release(base, layout)))
    }

    fn release(&mut self, base: usize, layout: &Layout) -> Vec<StampedMarker> {
        let mut markers = Vec::new();
        for Flash { time, target, objects } in self.held.drain(..) {
            let key = target.and_then(|target| layout.keys().get(target.checked_sub(base)?));
            // A cued trial whose start was missed must not pass for one that types.
            let was_flashing = std::mem::replace(&mut self.is_flashing, true);
            let missed = (key.is_some() && !was_flashing).then_some(time);
            if let Some(started) = self.started.take().or(missed) {
                let target = key.map(ToString::to_string);
                markers.push((started, Marker::Trial { target, optional: false }));
            }
            let mut symbols: Vec<_> =
                objects.iter().map(|object| Symbol::new(object - base)).collect();
            symbols.sort_unstable();
            symbols.dedup();
            markers.push((time, Marker::Flash { symbols }));
        }
        markers
    }
}

/// The prediction that bci-essentials expects for a trial.
pub fn essentials_reply(selected: Symbol, posterior: &[f64]) -> String {
    let probabilities: Vec<String> = posterior.iter().map(|p| format!("{p:.6}")).collect();
    format!("{}:[{}]", selected.index() + 1, probabilities.join(" "))
}
