//! Reading settings from a file and from `--set`, and saying where a wrong one stands.

use std::fmt::Display;
use std::path::Path;

use bayespell_checked::read_text;
use bayespell_paradigm::Layout;
use serde::Deserialize;
use toml::de::DeTable;
use toml::{Table, Value};

use super::keys::{self, Use};
use super::layout;
use super::sections::{Config, PATH_KEYS, PRIVATE_SECTIONS};
use super::text::{MAX_BYTES, line_of};
use crate::error::ConfigError;

/// Settings from several places, of which later ones win.
#[derive(Debug, Clone, Default)]
pub(super) struct Layers(Vec<Layer>);

#[derive(Debug, Clone)]
pub(super) struct Layer {
    table: Table,
    /// Each key, and where the user will find it.
    origins: Vec<(String, String)>,
}

impl Layers {
    pub(super) fn read(file: Option<&Path>, assignments: &[String]) -> Result<Self, ConfigError> {
        Self(Vec::from_iter(file.map(Layer::from_file).transpose()?)).assign(assignments)
    }

    /// These layers under some `KEY=VALUE` assignments.
    pub(super) fn assign(
        mut self,
        assignments: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Self, ConfigError> {
        for assignment in assignments {
            self.0.push(Layer::from_assignment(assignment.as_ref())?);
        }
        Ok(self)
    }

    /// These layers on top of other `defaults`.
    pub(super) fn over(&self, defaults: Layer) -> Self {
        Self([defaults].into_iter().chain(self.0.clone()).collect())
    }

    pub(super) fn resolve(&self) -> Result<Config, ConfigError> {
        let mut merged = Table::new();
        self.0.iter().for_each(|layer| merge(&mut merged, layer.table.clone()));
        let config =
            Config::deserialize(merged).map_err(|error| ConfigError(error.message().to_owned()))?;
        config.check().map_err(|(key, reason)| self.refuse(key, reason))?;
        Ok(config)
    }

    /// Where the value of `key` was given.
    pub(super) fn origin(&self, key: &str) -> Option<&str> {
        let mut origins = self.0.iter().flat_map(|layer| &layer.origins);
        origins.rfind(|(given, _)| given == key).map(|(_, origin)| origin.as_str())
    }

    pub(super) fn refuse(&self, key: &str, reason: impl Display) -> ConfigError {
        let origin = self.origin(key).map(|origin| format!("{origin}: ")).unwrap_or_default();
        ConfigError(format!("{origin}{key}: {reason}"))
    }
}

impl Layer {
    pub(super) fn recorded(text: &str) -> Result<Self, ConfigError> {
        let place = |line| format!("the recorded settings, line {line}");
        let mut layer = Self::parse(text, Path::new(""), place)?;
        layer.table.retain(|section, _| !PRIVATE_SECTIONS.contains(&section));
        Ok(layer)
    }

    pub(super) fn layout(&self) -> Option<Layout> {
        Layout::deserialize(self.table.get("layout")?.clone()).ok()
    }

    fn from_file(path: &Path) -> Result<Self, ConfigError> {
        let text = read_text(path, MAX_BYTES).map_err(|error| {
            ConfigError(format!("cannot read the configuration {}: {error}", path.display()))
        })?;
        Self::parse(&text, path.parent().unwrap_or(Path::new("")), |line| {
            format!("{}, line {line}", path.display())
        })
    }

    fn from_assignment(assignment: &str) -> Result<Self, ConfigError> {
        let Some((key, value)) = assignment.split_once('=') else {
            return Err(ConfigError(format!(
                "--set {assignment}: write KEY=VALUE, such as filter.high_hz=12"
            )));
        };
        let parse = |value: &Value| {
            Self::parse(&format!("{key} = {value}"), Path::new(""), |_| format!("--set {key}"))
        };
        // A bare word is a string, also where it looks like a number, and may stand for a list of one.
        let word = Value::String(value.to_owned());
        let typed = value.trim().parse().unwrap_or_else(|_| word.clone());
        parse(&typed).or_else(|error| {
            let readings = [word.clone(), Value::Array(vec![word])];
            let mistyped = error.0.contains("invalid type");
            readings
                .iter()
                .filter(|_| mistyped)
                .find_map(|reading| parse(reading).ok())
                .ok_or(error)
        })
    }

    /// Checks one TOML text by itself, while its lines are known. Paths start from `folder`.
    fn parse(
        text: &str,
        folder: &Path,
        place: impl Fn(usize) -> String,
    ) -> Result<Self, ConfigError> {
        let place = |offset: usize| place(line_of(text, offset));
        let offset = |error: &toml::de::Error| error.span().map_or(0, |span| span.start);
        let syntax = |error: toml::de::Error| {
            ConfigError(format!(
                "{}: this is not valid TOML ({}); correct that line",
                place(offset(&error)),
                error.message()
            ))
        };
        let mut document = DeTable::parse(text).map_err(syntax)?;
        let mut uses = keys::uses(document.get_ref(), "");
        uses.sort_by_key(|used| used.name.start);
        let refuse = |used: &Use, reason: &str| {
            ConfigError(format!("{}: {}: {reason}", place(used.name.start), used.key))
        };

        let valid = keys::all();
        if let Some((used, meant)) =
            uses.iter().find_map(|used| Some((used, keys::correction(&used.key, &valid)?)))
        {
            return Err(refuse(used, &format!("unknown key; the nearest valid one is {meant}")));
        }

        let mut table: Table = text.parse().map_err(syntax)?;
        for used in &uses {
            let Some(value) = layout_at(&mut table, &used.key) else { continue };
            let layout = match &*value {
                Value::String(name) => layout::named(name, folder),
                rows => Layout::deserialize(rows.clone()).map_err(|it| it.message().to_owned()),
            };
            *value = Vec::<Vec<String>>::from(layout.map_err(|it| refuse(used, &it))?).into();
        }
        document.get_mut().remove("layout");
        if table.get("boards").is_some_and(Value::is_table) {
            document.get_mut().remove("boards");
        }
        Config::deserialize(toml::Deserializer::from(document)).map_err(|error| {
            match uses
                .iter()
                .find(|used| (used.name.start..used.value.end).contains(&offset(&error)))
            {
                Some(used) => refuse(used, &in_plain_words(error.message())),
                None => ConfigError(format!("{}: {}", place(offset(&error)), error.message())),
            }
        })?;

        for (section, name) in PATH_KEYS.iter().filter_map(|key| key.split_once('.')) {
            table
                .get_mut(section)
                .and_then(|section| section.get_mut(name))
                .into_iter()
                .for_each(|paths| anchor(paths, folder));
        }
        Ok(Self {
            table,
            origins: uses.into_iter().map(|used| (used.key, place(used.name.start))).collect(),
        })
    }
}

/// The value of a dotted key that takes a layout.
fn layout_at<'a>(table: &'a mut Table, key: &str) -> Option<&'a mut Value> {
    match key.strip_prefix("boards.") {
        Some(name) => table.get_mut("boards")?.get_mut(name),
        None => table.get_mut(key).filter(|_| key == "layout"),
    }
}

fn in_plain_words(message: &str) -> String {
    let types = [("i64", "a whole number"), ("u16", "0 to 65535"), ("f64", "a number")];
    types.iter().fold(message.to_owned(), |message, (rust, plain)| {
        message.replace(&format!("expected {rust}"), &format!("expected {plain}"))
    })
}

fn anchor(paths: &mut Value, folder: &Path) {
    match paths {
        Value::String(path) => *path = folder.join(&path).display().to_string(),
        Value::Array(paths) => paths.iter_mut().for_each(|path| anchor(path, folder)),
        _ => {}
    }
}

fn merge(into: &mut Table, from: Table) {
    for (key, value) in from {
        match (into.get_mut(&key), value) {
            (Some(Value::Table(into)), Value::Table(from)) => merge(into, from),
            (_, value) => drop(into.insert(key, value)),
        }
    }
}
