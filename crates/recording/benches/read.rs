//! How fast simulated XDF of 32 channels at 512 Hz is written, opened and read.
//!
//! `cargo bench -p bayespell-recording -- HOURS`; an hour takes 255 MB of temporary space.

use std::error::Error;
use std::hint::black_box;
use std::io::BufWriter;
use std::time::Instant;

use bayespell_recording::{Recording, XdfWriter};
use bayespell_stream::{Chunk, StreamInfo};

const RATE: f64 = 512.0;
const CHANNELS: usize = 32;
const SAMPLES_A_CHUNK: u32 = 16;

fn main() -> Result<(), Box<dyn Error>> {
    let hours = std::env::args().find_map(|argument| argument.parse().ok()).unwrap_or(1.0);
    let seconds: f64 = 3600.0 * hours;
    let file = tempfile::NamedTempFile::new()?;
    let mut since = Instant::now();
    let mut report = |work: &str| {
        let taken = std::mem::replace(&mut since, Instant::now()).elapsed().as_secs_f64();
        println!("{work:12} {taken:7.3} s {:9.0} times real time", seconds / taken);
    };

    let mut writer = XdfWriter::new(BufWriter::new(file.as_file()))?;
    let eeg = writer.add_stream(&StreamInfo::eeg("simulated", RATE, &[""; CHANNELS]))?;
    let markers = writer.add_stream(&StreamInfo::text("markers", "Markers"))?;
    let mut chunk = Chunk::numbers(Vec::new(), vec![1.5; CHANNELS * SAMPLES_A_CHUNK as usize]);
    for first in (0..(seconds * RATE) as u32).step_by(SAMPLES_A_CHUNK as usize) {
        chunk.stamps = (first..first + SAMPLES_A_CHUNK).map(|row| f64::from(row) / RATE).collect();
        writer.write(eeg, &chunk)?;
        if first % (4 * SAMPLES_A_CHUNK) == 0 {
            let flash = r#"{"event":"flash","symbols":[0,1,2,3,4,5]}"#;
            writer.write(markers, &Chunk::text(chunk.stamps[0], flash.to_owned()))?;
        }
    }
    writer.finish()?;
    report("write");

    let recording = Recording::open(file.path())?;
    report("open");
    for (work, streams) in [("read all", &[eeg, markers][..]), ("read markers", &[markers])] {
        for chunk in recording.chunks(streams)? {
            black_box(chunk?);
        }
        report(work);
    }
    Ok(())
}
