//! What the targets for recordings share.

use std::fs;

use bayespell_recording::Recording;
use bayespell_stream::Samples;
use libfuzzer_sys::Corpus;

/// Parts the files of one recording within an input.
const NEXT_FILE: &[u8] = b"\n--\n";

/// Reads a file that, once it opens, must deliver exactly the samples it promised. A file that
/// opens as some other format is kept out of the corpus.
pub fn read_recording(bytes: &[u8], formats: &[&str]) -> Corpus {
    read_files(bytes, &["recording"], formats)
}

/// The same for a recording of several files, of which the first is opened.
pub fn read_files(mut bytes: &[u8], names: &[&str], formats: &[&str]) -> Corpus {
    let folder = tempfile::tempdir().unwrap();
    for (number, name) in (1..).zip(names) {
        let end = bytes.windows(NEXT_FILE.len()).position(|window| window == NEXT_FILE);
        let (file, rest) = match end.filter(|_| number < names.len()) {
            Some(end) => (&bytes[..=end], &bytes[end + NEXT_FILE.len()..]),
            None => (bytes, &[][..]),
        };
        fs::write(folder.path().join(name), file).unwrap();
        bytes = rest;
    }
    let Ok(recording) = Recording::open(&folder.path().join(names[0])) else { return Corpus::Keep };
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
