//! Writes a simulated session of rows and columns as XDF, for the tests and the benchmarks.

use std::fs::File;
use std::io::BufWriter;
use std::path::PathBuf;

use anyhow::{Context, Result};
use bayespell_paradigm::Layout;
use bayespell_recording::XdfWriter;
use bayespell_simulation::{Script, SimulatedPerson, SimulationSettings};
use bayespell_stream::StreamInfo;
use clap::Parser;

#[derive(Parser)]
struct Options {
    out: PathBuf,
    /// What the person spells
    text: String,
    /// Name the targets in the markers, as a calibration does
    #[arg(long)]
    cued: bool,
    #[arg(long, default_value_t = 16)]
    channels: i64,
    #[arg(long, default_value_t = 256.0)]
    rate: f64,
    #[arg(long, default_value_t = 8)]
    sequences: usize,
    /// The P300's height in microvolts
    #[arg(long, default_value_t = 10.0)]
    response: f64,
    /// Which simulated person it is
    #[arg(long, default_value_t = 1)]
    person: u64,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let settings = SimulationSettings {
        channels: options.channels.try_into()?,
        rate_hz: options.rate.try_into()?,
        response_uv: options.response.try_into()?,
        ..SimulationSettings::default()
    };
    let layout = Layout::default();
    let find =
        |letter: char| layout.find(&letter.to_string()).context("a letter is not in the layout");
    let targets = options.text.chars().map(find).collect::<Result<_>>()?;
    let person = SimulatedPerson::new(&settings, options.person, 1000.0);

    let mut writer = XdfWriter::new(BufWriter::new(File::create(options.out)?))?;
    let eeg = writer.add_stream(person.info())?;
    let markers = writer.add_stream(&StreamInfo::text("simulated stimuli", "Markers"))?;
    let script = Script {
        layout,
        targets,
        cued: options.cued,
        sequences: options.sequences,
        seed: options.cued.into(),
    };
    for (marker, samples) in script.perform(person) {
        marker.iter().try_for_each(|marker| writer.write(markers, marker))?;
        writer.write(eeg, &samples)?;
    }
    writer.finish()?;
    Ok(())
}
