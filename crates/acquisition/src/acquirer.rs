//! Joining the markers with the EEG.

use std::collections::VecDeque;

use bayespell_paradigm::{Layout, MarkerError, MarkerReader, MarkerSettings, StampedMarker};
use bayespell_stream::{Chunk, Samples, StreamInfo};

use crate::amplifier::{Amplifier, Tick};
use crate::eras::MarkerEra;
use crate::trials::Trials;
use crate::{
    AcquisitionError, ChannelSettings, Damage, Epoch, Flash, Preprocessing, Problem, Quality, Step,
};

/// A marker may arrive this long before its EEG.
const LONGEST_LEAD: f64 = 120.0;
/// Steps that may wait for their EEG.
const MAX_WAITING: usize = 65_536;

/// What reaches acquisition, from LSL or from a file. Stamps are on one clock, if all is well.
#[derive(Debug, Clone, PartialEq)]
pub enum Input {
    /// The EEG that follows is from this stream.
    EegStream(StreamInfo),
    Eeg(Chunk),
    /// The EEG has stopped. Flashes do not wait for it until it goes on.
    EegLost,
    /// The markers that follow are from a stream that has just been connected.
    MarkerStream(StreamInfo),
    Markers(Chunk),
    /// Nothing more will come.
    End,
}

/// What acquisition found.
#[derive(Debug, Clone, PartialEq)]
pub enum Acquired {
    /// A marker has just arrived. This is for choosing flashes; no result may depend on it.
    Announced(Step),
    /// The same step, other than a flash, once every flash before it has been delivered.
    Reached(Step),
    Flash(Flash, Result<Epoch, Damage>),
    Problem(Problem),
}

/// The settings that acquisition reads.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct AcquisitionSettings {
    pub channels: ChannelSettings,
    pub markers: MarkerSettings,
}

/// Turns EEG and markers into trials and epochs, in marker order.
#[derive(Debug)]
pub struct Acquirer {
    labels: Vec<String>,
    settings: AcquisitionSettings,
    metered: bool,
    amplifier: Option<Amplifier>,
    queue: Queue,
}

/// Steps from their markers' arrival until their EEG's.
#[derive(Debug)]
struct Queue {
    preprocessing: Preprocessing,
    reader: MarkerReader,
    trials: Trials,
    marker_era: MarkerEra,
    waiting: VecDeque<Waiting>,
    eeg_lost: bool,
    /// The newest raw stamp, and how many seconds of EEG there have been.
    eeg_stamp: Option<f64>,
    eeg_seconds: f64,
    /// `eeg_seconds` when the last step arrived.
    last_step: f64,
    found: Vec<Acquired>,
}

#[derive(Debug)]
struct Waiting {
    step: Step,
    era: u32,
    /// `Queue::eeg_seconds` at its arrival.
    since: f64,
    damage: Option<Damage>,
}

impl Acquirer {
    /// Cuts epochs of the channels with these `labels`.
    pub fn new(
        preprocessing: Preprocessing,
        labels: &[String],
        layout: Layout,
        settings: AcquisitionSettings,
    ) -> Self {
        let queue = Queue {
            preprocessing,
            reader: MarkerReader::new(layout, settings.markers.clone()),
            trials: Trials::new(&settings.markers),
            marker_era: MarkerEra::default(),
            waiting: VecDeque::new(),
            eeg_lost: false,
            eeg_stamp: None,
            eeg_seconds: 0.0,
            last_step: 0.0,
            found: Vec::new(),
        };
        Self { labels: labels.to_vec(), settings, metered: false, amplifier: None, queue }
    }

    /// Also measures signal quality, from the next stream on.
    pub fn meter_quality(&mut self) {
        self.metered = true;
    }

    /// Takes any input. Only an unusable EEG stream is an error, and its chunks are then ignored.
    pub fn push(&mut self, input: &Input) -> Result<(), AcquisitionError> {
        match input {
            Input::EegStream(info) => return self.connect(info),
            Input::Eeg(chunk) => self.eeg(chunk),
            Input::EegLost => self.queue.give_up(),
            Input::MarkerStream(_) => self.agree_on_era(),
            Input::Markers(chunk) => self.queue.markers(chunk, self.amplifier.as_ref()),
            Input::End => self.queue.end(),
        }
        self.queue.deliver(self.amplifier.as_mut());
        Ok(())
    }

    /// What has been found since the last call.
    pub fn drain(&mut self) -> impl Iterator<Item = Acquired> {
        self.queue.found.drain(..)
    }

    pub fn labels(&self) -> &[String] {
        &self.labels
    }

    /// How much EEG there has been.
    pub fn seconds(&self) -> f64 {
        self.queue.eeg_seconds
    }

    /// How many steps wait for their EEG.
    pub fn waiting(&self) -> usize {
        self.queue.waiting.len()
    }

    /// Each channel's quality; empty until it is known.
    pub fn quality(&self) -> &[Quality] {
        self.amplifier.as_ref().map_or(&[], Amplifier::quality)
    }

    /// Seconds from a flash's stamp to its light on the photodiode.
    pub fn display_latency(&self) -> Option<f64> {
        self.amplifier.as_ref()?.photodiode.latency()
    }

    /// The filtered samples after the time `since`, `step` seconds apart, and the last one's time.
    pub fn trace(&self, since: f64, step: f64) -> (f64, Vec<&[f32]>) {
        let history = self.amplifier.as_ref().and_then(Amplifier::history);
        history.map_or((since, Vec::new()), |history| history.trace(since, step))
    }

    fn connect(&mut self, info: &StreamInfo) -> Result<(), AcquisitionError> {
        if self.amplifier.take().is_some() {
            self.queue.give_up();
            self.queue.deliver(None);
            self.agree_on_era();
        }
        let amplifier = Amplifier::new(
            info,
            &self.labels,
            self.queue.preprocessing,
            &self.settings,
            self.metered,
        );
        (self.queue.eeg_lost, self.queue.eeg_stamp) = (amplifier.is_err(), None);
        if self.amplifier.insert(amplifier?).matched_by_position() {
            self.queue.found.push(Acquired::Problem(Problem::MatchedByPosition));
        }
        Ok(())
    }

    /// A new connection comes with its clock corrected, whatever was reset before.
    fn agree_on_era(&mut self) {
        self.queue.marker_era = MarkerEra::default();
        if let Some(amplifier) = &mut self.amplifier {
            amplifier.era = 0;
        }
    }

    fn eeg(&mut self, chunk: &Chunk) {
        let (Some(amplifier), Samples::Numbers(values)) = (&mut self.amplifier, &chunk.samples)
        else {
            return;
        };
        let queue = &mut self.queue;
        queue.eeg_lost = false;
        for (&stamp, sample) in chunk.stamps.iter().zip(values.chunks_exact(amplifier.width())) {
            queue.eeg_stamp = Some(stamp);
            queue.eeg_seconds += amplifier.period();
            amplifier.push(stamp, sample, &mut |tick| match tick {
                Tick::Problem(problem) => queue.found.push(Acquired::Problem(problem)),
                Tick::Code { time, code, era } => {
                    let markers = queue.reader.code(time, code);
                    queue.announce(markers, era);
                }
            });
            queue.deliver(Some(amplifier));
        }
        let mut steps = Vec::new();
        queue.trials.idle_for(queue.eeg_seconds - queue.last_step, &mut steps);
        steps.into_iter().for_each(|step| queue.enqueue(step, 0));
    }
}

impl Queue {
    fn markers(&mut self, chunk: &Chunk, amplifier: Option<&Amplifier>) {
        let era = amplifier.map_or(0, |amplifier| amplifier.era);
        for (index, &time) in chunk.stamps.iter().enumerate().filter(|(_, time)| time.is_finite()) {
            // Only the first channel counts.
            let first = |values: usize| index * (values / chunk.stamps.len());
            let markers = match &chunk.samples {
                Samples::Text(texts) => {
                    texts.get(first(texts.len())).map(|t| self.reader.text(time, t))
                }
                Samples::Numbers(codes) => {
                    codes.get(first(codes.len())).map(|c| self.reader.code(time, *c))
                }
            };
            self.announce(markers.unwrap_or(Ok(Vec::new())), era);
        }
    }

    fn announce(&mut self, markers: Result<Vec<StampedMarker>, MarkerError>, eeg_era: u32) {
        let mut steps = Vec::new();
        match markers {
            Ok(markers) => {
                markers
                    .into_iter()
                    .for_each(|(time, marker)| self.trials.take(time, marker, &mut steps));
            }
            Err(error) => self.found.push(Acquired::Problem(Problem::Marker(error))),
        }
        steps.into_iter().for_each(|step| self.enqueue(step, eeg_era));
    }

    fn enqueue(&mut self, step: Step, eeg_era: u32) {
        let (mut era, mut damage) = (0, None);
        if let Step::Flash(flash) = &step {
            era = self.marker_era.of(flash.onset);
            let lead = self.eeg_stamp.map_or(0.0, |stamp| flash.onset - stamp);
            if self.eeg_lost {
                damage = Some(Damage::Gap);
            } else if era == eeg_era && lead > LONGEST_LEAD {
                damage = Some(Damage::Clock);
            }
        }
        self.last_step = self.eeg_seconds;
        self.found.push(Acquired::Announced(step.clone()));
        self.waiting.push_back(Waiting { step, era, since: self.eeg_seconds, damage });
    }

    /// Stops waiting for EEG.
    fn give_up(&mut self) {
        self.eeg_lost = true;
        for waiting in &mut self.waiting {
            waiting.damage.get_or_insert(if waiting.era == 0 {
                Damage::Gap
            } else {
                Damage::Clock
            });
        }
    }

    fn end(&mut self) {
        let mut steps = Vec::new();
        self.trials.end(self.eeg_stamp.unwrap_or(f64::NEG_INFINITY), &mut steps);
        steps.into_iter().for_each(|step| self.enqueue(step, 0));
        self.give_up();
    }

    fn deliver(&mut self, mut amplifier: Option<&mut Amplifier>) {
        while let Some(next) = self.waiting.front() {
            let epoch = match &next.step {
                Step::Flash(flash) => match self.epoch(next, flash.onset, amplifier.as_deref()) {
                    None => return,
                    epoch => epoch,
                },
                _ => None,
            };
            let Some(Waiting { step, .. }) = self.waiting.pop_front() else { return };
            self.found.push(match (step, epoch) {
                (Step::Flash(flash), Some(epoch)) => {
                    amplifier
                        .iter_mut()
                        .for_each(|amplifier| amplifier.photodiode.flash(flash.onset));
                    Acquired::Flash(flash, epoch)
                }
                (step, _) => Acquired::Reached(step),
            });
        }
    }

    /// The flash's epoch, or `None` while it may still come.
    fn epoch(
        &self,
        flash: &Waiting,
        onset: f64,
        amplifier: Option<&Amplifier>,
    ) -> Option<Result<Epoch, Damage>> {
        let overflow = (self.waiting.len() > MAX_WAITING).then_some(Damage::Clock);
        if let Some(damage) = flash.damage.or(overflow) {
            return Some(Err(damage));
        }
        let amplifier = amplifier?;
        if flash.era == amplifier.era {
            return amplifier.history()?.cut(onset, &self.preprocessing);
        }
        let reset_may_come =
            flash.era > amplifier.era && self.eeg_seconds - flash.since < LONGEST_LEAD;
        (!reset_may_come).then_some(Err(Damage::Clock))
    }
}
