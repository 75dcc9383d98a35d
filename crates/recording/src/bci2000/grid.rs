//! The P3Speller's matrix as a layout.

use bayespell_paradigm::Layout;

use super::header::Header;
use crate::speller::keys;

/// The grid, or none if the file is not a speller's. The error is why its grid cannot be used.
pub(super) fn layout(header: &Header) -> Result<Option<Layout>, String> {
    let Some((fields, entries)) = header.matrix("TargetDefinitions") else { return Ok(None) };
    if header.has_submatrices("TargetDefinitions") {
        return Err("it has several menus".to_owned());
    }
    // With one menu the speller takes the first size, however many are listed.
    let size = |name| {
        (header.list(name).first().and_then(|size| size.parse::<u16>().ok()))
            .filter(|&size| size > 0)
            .map(usize::from)
            .ok_or_else(|| format!("{name} is not a size"))
    };
    let (rows, columns) = (size("NumMatrixRows")?, size("NumMatrixColumns")?);
    if rows * columns > Layout::MAX_KEYS {
        return Err(format!("it has over {} keys", Layout::MAX_KEYS));
    }
    if fields < 2 || entries.len() / fields != rows * columns {
        return Err(format!("TargetDefinitions does not hold {rows} × {columns} keys"));
    }
    // A key is named for what it enters, or failing that for what it shows.
    let name = |key: &[String]| keys::name(if key[1].is_empty() { &key[0] } else { &key[1] });
    keys::layout(entries.chunks_exact(fields).map(name), columns).map(Some)
}
