//! What the targets for recordings share.

use std::io::Write;

use bayespell_recording::Recording;
use bayespell_stream::Samples;
use libfuzzer_sys::Corpus;

/// Reads a file that, once it opens, must deliver exactly the samples it promised. A file that
/// opens as some other format is kept out of the corpus.
pub fn read_recording(bytes: &[u8], formats: &[&str]) -> Corpus {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    let Ok(recording) = Recording::open(file.path()) else { return Corpus::Keep };
    let streams = recording.streams();
    let all: Vec<usize> = (0..streams.len()).collect();
    for wanted in [&all[..], &all[all.len() / 2..]] {
        let mut counts = vec![0; streams.len()];
        for item in recording.chunks(wanted).unwrap() {
            let (stream, chunk) = item.unwrap();
            let values = match &chunk.samples {
                Samples::Numbers(numbers) => numbers.len(),
                Samples::Text(texts) => texts.len(),
            };
            assert_eq!(values, chunk.stamps.len() * streams[stream].info.channels.len());
            counts[stream] += chunk.stamps.len() as u64;
        }
        assert!(wanted.iter().all(|&stream| counts[stream] == streams[stream].samples));
    }
    if formats.contains(&recording.format()) { Corpus::Keep } else { Corpus::Reject }
}
