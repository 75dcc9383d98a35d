//! Finding the people in the files and folders that were named.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use bayespell_evaluation::Results;

use crate::error::{InFile, Result, SearchError};
use crate::files::{files_in, has_known_extension, identity};

pub(super) const CALIBRATION: &str = "calibration";
pub(super) const TEST: &str = "test";

/// One person of the cohort: a recording, or a folder with a `calibration` or a `test`.
pub(super) struct Member {
    pub(super) name: String,
    pub(super) path: PathBuf,
}

impl Member {
    /// What the others may borrow: the full calibration, and never the test.
    pub(super) fn lends(&self) -> Option<PathBuf> {
        match self.path.is_dir() {
            true => recording_in(&self.path, CALIBRATION).ok(),
            false => Some(self.path.clone()),
        }
    }

    /// Whether a file is theirs: the recording itself, or one that lies in or beside theirs in a
    /// person's folder.
    pub(super) fn owns(&self, file: &Path) -> bool {
        let home = |path: &Path| identity(&personal_folder(path).unwrap_or(path.to_owned()));
        identity(file) == identity(&self.path) || home(file) == home(&self.path)
    }
}

/// Everyone at or below these paths, each once.
pub(super) fn find(paths: &[PathBuf]) -> Result<Vec<Member>> {
    let mut found: Vec<PathBuf> = Vec::new();
    for path in paths {
        let mut files = files_in(path)?;
        if path.is_dir() {
            files.retain(|file| is_recording(file));
            files = files.into_iter().map(|file| personal_folder(&file).unwrap_or(file)).collect();
        }
        if files.is_empty() {
            return Err(SearchError::NoPeople(path.clone()).into());
        }
        for file in files {
            if !found.iter().any(|known| identity(known) == identity(&file)) {
                found.push(file);
            }
        }
    }
    let names: Vec<String> = found.iter().map(|path| name_of(path)).collect();
    let person = |(path, name): (PathBuf, &String)| {
        let is_unique = names.iter().filter(|other| *other == name).count() == 1;
        Member { name: if is_unique { name.clone() } else { path.display().to_string() }, path }
    };
    Ok(found.into_iter().zip(&names).map(person).collect())
}

/// What a `--source` holds. A person's folder lends its `calibration` only, as in a cohort.
pub(super) fn source_files(path: &Path) -> Result<Vec<PathBuf>> {
    let mut files = files_in(path)?;
    if path.is_dir() {
        let lent = |file: &Path| personal_folder(file).is_none() || stem(file) == CALIBRATION;
        files.retain(|file| is_pool(file) || is_recording(file) && lent(file));
    }
    Ok(files)
}

/// The recording that has this name, with or without its extension.
pub(super) fn recording_in(folder: &Path, name: &str) -> Result<PathBuf> {
    let all = recordings_in(folder)?;
    let is_named = |file: &&PathBuf| {
        stem(file).eq_ignore_ascii_case(name) || file.file_name().is_some_and(|whole| whole == name)
    };
    let found: Vec<_> = all.iter().filter(is_named).collect();
    let (folder, name) = (folder.to_owned(), name.to_owned());
    match found[..] {
        [file] => Ok(file.clone()),
        [] => {
            let others = all.iter().map(|file| stem(file)).filter(|stem| stem != TEST);
            let choices = others.chain(["none".to_owned()]).collect();
            Err(SearchError::NoSuchRecording { folder, name, choices }.into())
        }
        _ => Err(SearchError::SeveralRecordings { folder, name }.into()),
    }
}

pub(super) fn has_recording(folder: &Path, name: &str) -> bool {
    let all = recordings_in(folder).unwrap_or_default();
    all.iter().any(|file| stem(file).eq_ignore_ascii_case(name))
}

/// What to call the person whose recording or folder this is.
pub(super) fn name_of(path: &Path) -> String {
    let is_calibration = stem(path).eq_ignore_ascii_case(CALIBRATION);
    let folder = personal_folder(path).filter(|_| is_calibration);
    match folder.or(path.is_dir().then(|| path.to_owned())) {
        // `.` and `..` have no name of their own.
        Some(folder) => (folder.file_name().or(identity(&folder).file_name()))
            .map_or_else(|| folder.display().to_string(), |name| name.to_string_lossy().into()),
        None => stem(path),
    }
}

/// The folder of a file, if that is one person's.
fn personal_folder(file: &Path) -> Option<PathBuf> {
    let folder = file.parent().filter(|_| file.is_file() && !is_pool(file))?;
    let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    [CALIBRATION, TEST].iter().any(|name| has_recording(folder, name)).then(|| folder.to_owned())
}

fn recordings_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).cannot("list", folder)?;
    let mut files: Vec<PathBuf> =
        entries.flatten().map(|entry| entry.path()).filter(|file| is_recording(file)).collect();
    files.sort();
    Ok(files)
}

fn is_recording(file: &Path) -> bool {
    let is_hidden = file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    let is_table = file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"));
    has_known_extension(file)
        && !(is_hidden || is_pool(file) || is_table && is_earlier_output(file))
}

fn is_pool(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pool"))
}

/// Whether a file is the spreadsheet or the report of an evaluation, and so may be replaced by one.
pub fn is_earlier_output(file: &Path) -> bool {
    let mut beginning = Vec::new();
    let read = File::open(file).and_then(|file| file.take(256).read_to_end(&mut beginning));
    read.is_ok() && Results::wrote(&beginning)
}

/// A file's name without its extensions: `test` of `test.xdf.gz`.
pub(super) fn stem(file: &Path) -> String {
    let mut name = PathBuf::from(file.file_name().unwrap_or(file.as_os_str()));
    while has_known_extension(&name) {
        name.set_extension("");
    }
    name.to_string_lossy().into_owned()
}
