//! A simulated session that a test can damage, and the means to decode it.

use std::sync::{Arc, LazyLock};

use bayespell_acquisition::Input;
use bayespell_checked::{Count, Real};
use bayespell_fitting::{ModelSettings, Sources, fit};
use bayespell_inference::Model;
use bayespell_paradigm::Layout;
use bayespell_simulation::{Person, Script, SimulationSettings};
use bayespell_speller::{Calibrating, Event, SpellerSettings, Unhurried};
use bayespell_stream::{Chunk, Samples, StreamInfo};

pub(crate) const WORD: &str = "WAVES";

pub(crate) static MODEL: LazyLock<Arc<Model>> = LazyLock::new(|| model(12, 256.0));
pub(crate) static CLEAN: LazyLock<Session> = LazyLock::new(|| Session::typing(12, 256.0));

#[derive(Clone)]
pub(crate) struct Session {
    pub(crate) info: StreamInfo,
    /// Each sample's stamp and values.
    pub(crate) samples: Vec<(f64, Vec<f64>)>,
    /// Each marker's place in `samples`, its stamp and its text.
    pub(crate) markers: Vec<(usize, f64, String)>,
}

pub(crate) fn model(channels: usize, rate: f64) -> Arc<Model> {
    let mut calibrating = Calibrating::new("simulated", &SpellerSettings::default(), None);
    let session =
        Session::simulate(channels, rate, &Layout::default(), &["B", "R", "A", "I", "N"], true);
    session.inputs(32).iter().for_each(|input| calibrating.push(input).unwrap());
    let calibration = calibrating.finish().unwrap();
    Arc::new(
        fit(Some(&calibration), &Sources::default(), &ModelSettings::default(), 1, &|_| {})
            .unwrap(),
    )
}

impl Session {
    pub(crate) fn typing(channels: usize, rate: f64) -> Self {
        Self::simulate(
            channels,
            rate,
            &Layout::default(),
            &WORD.matches(|_| true).collect::<Vec<_>>(),
            false,
        )
    }

    pub(crate) fn simulate(
        channels: usize,
        rate: f64,
        layout: &Layout,
        keys: &[&str],
        cued: bool,
    ) -> Self {
        let response_uv = Real::of(if channels < 4 { 20.0 } else { 10.0 });
        let settings = SimulationSettings {
            channels: Count::of(channels),
            rate_hz: Real::of(rate),
            response_uv,
            ..Default::default()
        };
        let person = Person::new(&settings, 1, 100.0);
        let targets = keys.iter().map(|key| layout.find(key).unwrap()).collect();
        let mut session =
            Self { info: person.info().clone(), samples: Vec::new(), markers: Vec::new() };
        for (marker, eeg) in
            (Script { layout: layout.clone(), targets, cued, sequences: 8, seed: cued.into() })
                .perform(person)
        {
            if let Some(Chunk { stamps, samples: Samples::Text(mut texts) }) = marker {
                session.markers.push((session.samples.len(), stamps[0], texts.remove(0)));
            }
            let Samples::Numbers(values) = eeg.samples else { unreachable!() };
            session
                .samples
                .extend(eeg.stamps.into_iter().zip(values.chunks(channels).map(<[f64]>::to_vec)));
        }
        session
    }

    /// The input in chunks of this size, each after the markers that fall into it.
    pub(crate) fn inputs(&self, chunk: usize) -> Vec<Input> {
        self.inputs_with_delay(chunk, 0)
    }

    /// The same, with the markers arriving this many samples late.
    pub(crate) fn inputs_with_delay(&self, chunk: usize, delay: isize) -> Vec<Input> {
        let mut inputs = vec![Input::EegStream(self.info.clone())];
        let mut markers = self.markers.iter().peekable();
        let marker = |(_, stamp, text): &(usize, f64, String)| {
            Input::Markers(Chunk::text(*stamp, text.clone()))
        };
        for (index, samples) in self.samples.chunks(chunk).enumerate() {
            let is_due = |(place, ..): &&(usize, f64, String)| {
                place.saturating_add_signed(delay) < (index + 1) * chunk
            };
            inputs.extend(std::iter::from_fn(|| markers.next_if(is_due)).map(marker));
            let stamps = samples.iter().map(|(stamp, _)| *stamp).collect();
            inputs.push(Input::Eeg(Chunk::numbers(
                stamps,
                samples.iter().flat_map(|(_, values)| values.clone()).collect(),
            )));
        }
        inputs.extend(markers.map(marker).chain([Input::End]));
        inputs
    }

    /// Changes each value, given its sample's number and its channel.
    pub(crate) fn map(&mut self, mut change: impl FnMut(usize, usize, f64) -> f64) {
        for (sample, (_, values)) in self.samples.iter_mut().enumerate() {
            values
                .iter_mut()
                .enumerate()
                .for_each(|(channel, value)| *value = change(sample, channel, *value));
        }
    }

    /// Loses the samples whose numbers `is_lost` picks.
    pub(crate) fn lose(&mut self, is_lost: impl Fn(usize) -> bool) {
        let kept: Vec<usize> = (0..self.samples.len()).filter(|sample| !is_lost(*sample)).collect();
        self.samples = kept.iter().map(|&sample| self.samples[sample].clone()).collect();
        self.markers
            .iter_mut()
            .for_each(|(place, ..)| *place = kept.partition_point(|sample| sample < place));
    }

    pub(crate) fn decode(&self, settings: &SpellerSettings) -> Vec<Event> {
        decode(&MODEL, settings, &self.inputs(32))
    }
}

pub(crate) fn decode(
    model: &Arc<Model>,
    settings: &SpellerSettings,
    inputs: &[Input],
) -> Vec<Event> {
    let mut speller = Unhurried::new(Arc::clone(model), settings, "").unwrap();
    let mut events = Vec::new();
    inputs.iter().for_each(|input| events.extend(speller.push(input).unwrap()));
    events
}

/// The selected keys' names, joined.
pub(crate) fn selected(events: &[Event]) -> String {
    events
        .iter()
        .filter_map(|event| {
            if let Event::Selection { symbol, .. } = event { Some(symbol.as_str()) } else { None }
        })
        .collect()
}

/// The updates and selections, which are what must not depend on how the input arrives.
pub(crate) fn results(mut events: Vec<Event>) -> Vec<Event> {
    events.retain(|event| matches!(event, Event::Update { .. } | Event::Selection { .. }));
    events
}

pub(crate) fn warned(events: &[Event], words: &str) -> bool {
    events
        .iter()
        .any(|event| matches!(event, Event::Warning { message } if message.contains(words)))
}
