//! The typed text on disk, from which a restart goes on. Format version 1.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::files::create_new;

const VERSION: u32 = 1;
const MAX_BYTES: u64 = 64 << 20;

#[derive(Serialize, Deserialize)]
struct Stored {
    version: u32,
    text: String,
}

fn path_in(directory: &Path) -> PathBuf {
    directory.join("typed-text.json")
}

/// The saved text. A file that cannot be read is set aside, and the error says where.
pub(crate) fn restore(directory: &Path) -> Result<String, String> {
    let path = path_in(directory);
    if !path.exists() {
        return Ok(String::new());
    }
    let json = bayespell_checked::read_text(&path, MAX_BYTES).map_err(|error| error.to_string());
    let fault = match json.and_then(|json| serde_json::from_str(&json).map_err(|e| e.to_string())) {
        Ok(Stored { version: ..=VERSION, text }) => return Ok(text),
        Ok(Stored { version, .. }) => format!("it has the newer format version {version}"),
        Err(fault) => fault,
    };
    let kept = set_aside(directory).unwrap_or_else(|_| path.clone());
    Err(format!(
        "the typed text was not restored ({fault}); its file is kept as {}",
        kept.display()
    ))
}

/// Moves the saved text to a file of its own, so that a new one can begin.
pub(crate) fn set_aside(directory: &Path) -> io::Result<PathBuf> {
    fs::metadata(path_in(directory))?;
    let (_, kept) = create_new(directory, "typed-text", "json")?;
    fs::rename(path_in(directory), &kept)?;
    Ok(kept)
}

/// Replaces the saved text at once or not at all.
pub(crate) fn save(directory: &Path, text: String) -> io::Result<()> {
    fs::create_dir_all(directory)?;
    let mut file = tempfile::NamedTempFile::new_in(directory)?;
    file.write_all(&serde_json::to_vec(&Stored { version: VERSION, text })?)?;
    file.as_file().sync_all()?;
    file.persist(path_in(directory))?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn version_1_opens() {
        let directory = tempfile::tempdir().unwrap();
        fs::write(path_in(directory.path()), r#"{"version":1,"text":"ÇA VA "}"#).unwrap();
        assert_eq!(restore(directory.path()).as_deref(), Ok("ÇA VA "));
    }

    #[test]
    fn an_unreadable_file_is_kept() {
        let directory = tempfile::tempdir().unwrap();
        fs::write(path_in(directory.path()), "HELLO").unwrap();
        let message = restore(directory.path()).unwrap_err();
        save(directory.path(), "NEW".into()).unwrap();
        let kept = message.rsplit_once("kept as ").unwrap().1;
        assert_eq!(fs::read_to_string(kept).unwrap(), "HELLO");
        assert_eq!(restore(directory.path()).as_deref(), Ok("NEW"));
    }
}
