//! The built-in English, which is used where it lies in the binary.
//!
//! The file is a series of columns. Each has its width in bytes (`u8`), its length (`u32`) and its
//! numbers, all little-endian. The first three are `text`, `starts` and `costs` of [`Ngrams`]. Five
//! more follow for each [`Level`], in the order of its fields.

use std::collections::BTreeMap;

use super::column::Column;
use super::{Level, Ngrams};

/// Written by `scripts/english-table`. Its source is credited in the `NOTICE` beside it.
static ENGLISH: &[u8] = include_bytes!("../../english/trigrams.bin");

impl Ngrams {
    pub(crate) fn english() -> Self {
        Self::in_place(ENGLISH).expect("a test reads the built-in table")
    }

    fn in_place(mut bytes: &'static [u8]) -> Option<Self> {
        let rest = &mut bytes;
        let text = str::from_utf8(cells(rest)?.0).ok()?.into();
        let (starts, costs) = (column(rest)?, column(rest)?.bytes);
        let mut levels = Vec::new();
        while !rest.is_empty() {
            levels.push(Level {
                contexts: column(rest)?,
                backoffs: column(rest)?.bytes,
                starts: column(rest)?,
                followers: column(rest)?,
                costs: column(rest)?.bytes,
            });
        }
        Some(Self { text, starts, costs, written: BTreeMap::new(), levels })
    }
}

/// Takes one column's bytes and width from the front.
fn cells(rest: &mut &'static [u8]) -> Option<(&'static [u8], usize)> {
    let width = usize::from(*rest.split_off_first()?);
    let length = u32::from_le_bytes(rest.split_off(..4)?.try_into().ok()?);
    Some((rest.split_off(..width * length as usize)?, width))
}

fn column(rest: &mut &'static [u8]) -> Option<Column> {
    cells(rest).map(|(bytes, width)| Column { bytes: bytes.into(), width })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::forecast::Forecast;

    #[test]
    fn the_english_is_sorted_and_sums_to_one_in_any_context() {
        let english = Ngrams::english();
        assert!(english.words().is_sorted() && english.levels.len() == 2);
        for context in [&[][..], &[""], &["", "i"], &["of", "the"], &["zebra", "qqq"], &["you"]] {
            let total = english.after(context, "").begins_with("");
            assert!((total - 1.0).abs() < 0.05, "{context:?}: {total}");
        }
    }
}
