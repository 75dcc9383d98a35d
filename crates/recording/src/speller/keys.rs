//! Other programs' keys as ours.

use std::collections::HashSet;

use bayespell_paradigm::{Key, Layout};

/// The layout of keys that are named row by row. The error is why they make none.
pub(crate) fn layout(
    names: impl Iterator<Item = String>,
    columns: usize,
) -> Result<Layout, String> {
    let mut taken = HashSet::new();
    let names: Vec<String> = names.map(|name| distinct(name, &mut taken)).collect();
    let rows: Vec<Vec<String>> = names.chunks(columns).map(<[String]>::to_vec).collect();
    Layout::new(&rows).map_err(|error| error.to_string())
}

/// Our name for a key of BCI2000's that enters this text.
pub(crate) fn name(text: &str) -> String {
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
