//! Whole numbers that are read in place, from bytes with any alignment.

use std::borrow::Cow;
use std::ops::Range;

/// Little-endian numbers of one to four bytes each.
#[derive(Debug)]
pub(super) struct Column {
    pub(super) bytes: Cow<'static, [u8]>,
    pub(super) width: usize,
}

impl Column {
    pub(super) fn len(&self) -> usize {
        self.bytes.len() / self.width
    }

    pub(super) fn get(&self, index: usize) -> usize {
        let cell = &self.bytes[index * self.width..][..self.width];
        cell.iter().rfold(0, |number, &byte| number << 8 | usize::from(byte))
    }

    /// From this number up to the next.
    pub(super) fn span(&self, index: usize) -> Range<usize> {
        self.get(index)..self.get(index + 1)
    }
}

impl FromIterator<u32> for Column {
    fn from_iter<I: IntoIterator<Item = u32>>(numbers: I) -> Self {
        Self { bytes: numbers.into_iter().flat_map(u32::to_le_bytes).collect(), width: 4 }
    }
}

/// The first index that is not `before`, which must hold for a leading part of `within` only.
pub(super) fn partition_point(within: Range<usize>, before: impl Fn(usize) -> bool) -> usize {
    let Range { mut start, mut end } = within;
    while start < end {
        let middle = start.midpoint(end);
        if before(middle) { start = middle + 1 } else { end = middle }
    }
    start
}
