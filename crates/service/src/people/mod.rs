//! Each person's folder, with their models, text, history and settings.
//!
//! The recording directory is itself the folder of a person without a name, and the others' are in
//! its folder `people`.

pub(crate) mod history;
mod models;
mod name;
mod profile;

use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

pub(crate) use self::models::{latest_usable_model, was_in_use_lately};
pub(crate) use self::name::Name;
pub(crate) use self::profile::Profile;
use crate::stored::Stored;

/// The people of one recording directory.
pub(crate) struct People {
    directory: PathBuf,
}

#[derive(Default, Serialize, Deserialize)]
struct Chosen {
    name: Option<Name>,
}

impl Stored for Chosen {
    const NAME: &str = "chosen-person";
    const SUBJECT: &str = "the choice of the person";
    const VERSION: u32 = 1;
}

impl People {
    pub(crate) fn new(directory: &Path) -> Self {
        Self { directory: directory.to_owned() }
    }

    pub(crate) fn folder(&self, name: Option<&Name>) -> PathBuf {
        name.map_or_else(|| self.directory.clone(), |name| self.named().join(name.as_str()))
    }

    /// In the order of the alphabet.
    pub(crate) fn names(&self) -> Vec<Name> {
        let entries = fs::read_dir(self.named()).into_iter().flatten().flatten();
        let folders = entries.filter(|entry| entry.path().is_dir());
        let names =
            folders.filter_map(|it| Name::try_from(it.file_name().into_string().ok()?).ok());
        let mut names = Vec::from_iter(names);
        names.sort_by_key(|name| name.as_str().to_lowercase());
        names
    }

    /// The person with this name, in whatever case it is written.
    pub(crate) fn find(&self, name: &Name) -> Option<Name> {
        let wanted = name.as_str().to_lowercase();
        self.names().into_iter().find(|known| known.as_str().to_lowercase() == wanted)
    }

    /// Who was chosen last.
    pub(crate) fn chosen(&self) -> Result<Option<Name>, String> {
        Chosen::restore(&self.directory).map(|chosen| chosen.name)
    }

    /// Keeps the choice, and makes the person's folder if they have none.
    pub(crate) fn choose(&self, name: Option<&Name>) -> Result<(), String> {
        let folder = self.folder(name);
        let chosen = Chosen { name: name.cloned() };
        fs::create_dir_all(&folder).and_then(|()| chosen.save(&self.directory)).map_err(|error| {
            format!("cannot write to {}: {error}; check recording.directory", folder.display())
        })
    }

    fn named(&self) -> PathBuf {
        self.directory.join("people")
    }
}

#[cfg(test)]
mod tests;
