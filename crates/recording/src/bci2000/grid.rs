//! The P3Speller's matrix as a layout.

use std::collections::HashSet;

use bayespell_paradigm::{Key, Layout};

use super::header::Header;

/// The grid, or none if the file is not a speller's. The error is why its grid cannot be used.
pub(super) fn layout(header: &Header) -> Result<Option<Layout>, String> {
    let Some((fields, entries)) = header.matrix("TargetDefinitions") else { return Ok(None) };
    let size = |name| match &header.list(name)[..] {
        [_, _, ..] => Err("it has several menus".to_owned()),
        size => (size.first().and_then(|size| size.parse::<u16>().ok()))
            .filter(|&size| size > 0)
            .map(usize::from)
            .ok_or_else(|| format!("{name} is not a size")),
    };
    let (rows, columns) = (size("NumMatrixRows")?, size("NumMatrixColumns")?);
    if rows * columns > Layout::MAX_KEYS {
        return Err(format!("it has over {} keys", Layout::MAX_KEYS));
    }
    if fields < 2 || entries.len() / fields != rows * columns {
        return Err(format!("TargetDefinitions does not hold {rows} × {columns} keys"));
    }
    let mut taken = HashSet::new();
    let names: Vec<String> = (entries.chunks_exact(fields))
        .map(|target| distinct(name(&target[0], &target[1]), &mut taken))
        .collect();
    let rows: Vec<Vec<String>> = names.chunks(columns).map(<[String]>::to_vec).collect();
    Layout::new(&rows).map(Some).map_err(|error| error.to_string())
}

/// A key is named for what it enters, or failing that for what it shows.
fn name(shown: &str, entered: &str) -> String {
    let text = if entered.is_empty() { shown } else { entered };
    match text.to_ascii_uppercase().as_str() {
        "" => "<blank>".to_owned(),
        " " | "<SPACE>" => Key::Space.to_string(),
        "<BS>" => Key::Backspace.to_string(),
        "<PAUSE>" | "<SLEEP>" => Key::Pause.to_string(),
        _ => text.to_owned(),
    }
}

fn distinct(name: String, taken: &mut HashSet<String>) -> String {
    let (mut candidate, mut copy) = (name.clone(), 1);
    while !taken.insert(candidate.clone()) {
        copy += 1;
        candidate = format!("{name}#{copy}");
    }
    candidate
}
