//! A `layout` given by name: a built-in one, or a file.

use std::path::Path;

use bayespell_checked::read_text;
use bayespell_paradigm::Layout;
use serde::Deserialize;

use super::text::{MAX_BYTES, line_of};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LayoutFile {
    layout: Layout,
}

/// The layout that `name` stands for. A file is looked for from `folder`.
pub(super) fn named(name: &str, folder: &Path) -> Result<Layout, String> {
    if let Some(layout) = Layout::built_in(name) {
        return Ok(layout);
    }
    let path = folder.join(name);
    if !path.exists() {
        let names = Layout::built_in_names().collect::<Vec<_>>().join(", ");
        return Err(format!(
            "{name:?} is neither a file nor one of {names}; use one of those, or a list of rows"
        ));
    }
    let text =
        read_text(&path, MAX_BYTES).map_err(|error| format!("{}: {error}", path.display()))?;
    toml::from_str(&text).map(|file: LayoutFile| file.layout).map_err(|error| {
        let line = line_of(&text, error.span().map_or(0, |span| span.start));
        format!("{}, line {line}: {}", path.display(), error.message())
    })
}
