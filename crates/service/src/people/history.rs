//! What a person has spoken and cleared, and their calls: one JSON object a line.
//!
//! The file only ever grows, and each line has its own format version.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use bayespell_web::{Said, SaidKind};

use crate::stored::Versioned;

const VERSION: u32 = 1;
/// How many of the file's last bytes are read: months of typing.
const READ_BYTES: u64 = 2 << 20;

fn path_in(folder: &Path) -> PathBuf {
    folder.join("history.jsonl")
}

/// The latest entries, oldest first. A line that cannot be read is left out.
pub(crate) fn read(folder: &Path) -> Result<Vec<Said>, String> {
    let path = path_in(folder);
    let mut bytes = Vec::new();
    let read = File::open(&path).and_then(|mut file| {
        file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(READ_BYTES)))?;
        file.read_to_end(&mut bytes)
    });
    if let Some(error) = read.err().filter(|_| path.exists()) {
        return Err(format!("cannot read {}: {error}; check its permissions", path.display()));
    }
    let lines =
        bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes).split(|&it| it == b'\n');
    let entries = lines.filter_map(|line| serde_json::from_slice::<Versioned<Said>>(line).ok());
    Ok(entries.filter(|entry| entry.version <= VERSION).map(|entry| entry.content).collect())
}

pub(crate) fn append(folder: &Path, entry: &Said) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let mut file = File::options().read(true).append(true).create(true).open(path_in(folder))?;
    let mut last = [b'\n'];
    if file.seek(SeekFrom::End(-1)).is_ok() {
        file.read_exact(&mut last)?;
    }
    // A line that a crash cut short must not spoil the next.
    let start = if last == [b'\n'] { "" } else { "\n" };
    let line = serde_json::to_string(&Versioned { version: VERSION, content: entry })?;
    file.write_all(format!("{start}{line}\n").as_bytes())?;
    file.sync_data()
}

/// The texts that were cleared before the present `text`, each with a line break. One that the
/// next begins with was brought back by a backspace, and counts once.
pub(crate) fn earlier_texts(entries: &[Said], text: &str) -> String {
    let cleared = entries.iter().filter(|entry| entry.kind == SaidKind::Cleared);
    let texts = Vec::from_iter(cleared.map(|entry| entry.text.as_str()).chain([text]));
    let distinct = texts.windows(2).filter(|pair| !pair[1].starts_with(pair[0]));
    distinct.flat_map(|pair| [pair[0], "\n"]).collect()
}
