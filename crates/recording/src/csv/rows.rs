//! A table's lines as rows of cells.

use std::mem;

use crate::error::Problem;
use crate::input::Input;
use crate::lines::{Lines, MAX_LINE_BYTES};

#[derive(Clone)]
pub(super) struct Rows {
    pub(super) lines: Lines,
    /// The cells without their quotes, one after another, and where each ends.
    cells: String,
    ends: Vec<usize>,
}

impl Rows {
    pub(super) fn new(input: &mut Input) -> Result<Self, Problem> {
        Ok(Self { lines: Lines::new(input)?, cells: String::new(), ends: Vec::new() })
    }

    pub(super) fn cells(&self) -> impl ExactSizeIterator<Item = &str> {
        let mut start = 0;
        self.ends.iter().map(move |&end| self.cells[mem::replace(&mut start, end)..end].trim())
    }

    /// Whether the row is empty or a comment.
    pub(super) fn is_void(&self) -> bool {
        self.lines.text().starts_with("# ") || self.cells.trim().is_empty()
    }

    /// Splits the row that the latest line starts, which goes on over line ends within quotes.
    pub(super) fn split_row(&mut self, input: &mut Input, delimiter: u8) -> Result<(), Problem> {
        let first = self.lines.number;
        let mut quoted = self.split(delimiter);
        while quoted && self.lines.terminated {
            self.lines.check_encoding()?;
            if self.cells.len() + self.ends.len() > MAX_LINE_BYTES || !self.lines.advance(input)? {
                break;
            }
            self.cells.push('\n');
            self.ends.pop();
            quoted = self.split_on(delimiter, true);
        }
        if quoted {
            self.lines.terminated |= self.lines.number > first;
            let cause = format!("line {first} opens a quotation mark that is not closed");
            return Err(Problem::new(cause, "close it or remove it"));
        }
        Ok(())
    }

    /// Splits the latest line into cells. True if it ends within quotes.
    pub(super) fn split(&mut self, delimiter: u8) -> bool {
        self.cells.clear();
        self.ends.clear();
        self.split_on(delimiter, false)
    }

    fn split_on(&mut self, delimiter: u8, mut quoted: bool) -> bool {
        let mut rest = self.lines.text();
        while let Some(at) =
            rest.bytes().position(|byte| byte == b'"' || byte == delimiter && !quoted)
        {
            self.cells.push_str(&rest[..at]);
            let is_quote = rest.as_bytes()[at] == b'"';
            rest = &rest[at + 1..];
            let cell = &self.cells[self.ends.last().map_or(0, |&end| end)..];
            if !is_quote {
                self.ends.push(self.cells.len());
            } else if quoted && let Some(after) = rest.strip_prefix('"') {
                self.cells.push('"');
                rest = after;
            } else if quoted || cell.bytes().rev().all(|byte| byte == b' ') {
                quoted = !quoted;
            } else {
                self.cells.push('"');
            }
        }
        self.cells.push_str(rest);
        self.ends.push(self.cells.len());
        quoted
    }
}
