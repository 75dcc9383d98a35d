//! A table's text, row by row, in the encodings and line ends that spreadsheets save.

use std::mem;

use crate::error::Problem;
use crate::input::Input;

const MAX_ROW_BYTES: usize = 1 << 20;
/// `µ` in the code pages of Windows and macOS alike.
const MICRO: u8 = 0xb5;

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Utf8,
    Utf16 { big_endian: bool },
}

#[derive(Clone)]
pub(super) struct Rows {
    encoding: Encoding,
    /// The number of the latest line, from 1.
    pub(super) line: u64,
    /// Whether that line had an end, and was valid text.
    pub(super) terminated: bool,
    pub(super) valid: bool,
    text: String,
    /// The cells without their quotes, one after another, and where each ends.
    cells: String,
    ends: Vec<usize>,
}

impl Rows {
    pub(super) fn new(input: &mut Input) -> Result<Self, Problem> {
        let (encoding, mark) = match input.peek(3)? {
            [0xef, 0xbb, 0xbf, ..] => (Encoding::Utf8, 3),
            [0xff, 0xfe, ..] => (Encoding::Utf16 { big_endian: false }, 2),
            [0xfe, 0xff, ..] => (Encoding::Utf16 { big_endian: true }, 2),
            [1..=255, 0, ..] => (Encoding::Utf16 { big_endian: false }, 0),
            [0, 1..=255, ..] => (Encoding::Utf16 { big_endian: true }, 0),
            _ => (Encoding::Utf8, 0),
        };
        input.consume(mark);
        let (text, cells, ends) = Default::default();
        Ok(Self { encoding, line: 0, terminated: true, valid: true, text, cells, ends })
    }

    pub(super) fn refuse(&self, cause: &str, remedy: &'static str) -> Problem {
        Problem::new(format!("line {} {cause}", self.line), remedy)
    }

    pub(super) fn check_encoding(&self) -> Result<(), Problem> {
        let refusal = || self.refuse("is not UTF-8 or UTF-16 text", "save the file as CSV UTF-8");
        self.valid.then_some(()).ok_or_else(refusal)
    }

    pub(super) fn cells(&self) -> impl ExactSizeIterator<Item = &str> {
        let mut start = 0;
        self.ends.iter().map(move |&end| self.cells[mem::replace(&mut start, end)..end].trim())
    }

    /// Whether the row is empty or a comment.
    pub(super) fn is_void(&self) -> bool {
        self.text.starts_with("# ") || self.cells.trim().is_empty()
    }

    /// Splits the row that the latest line starts, which goes on over line ends within quotes.
    pub(super) fn split_row(&mut self, input: &mut Input, delimiter: u8) -> Result<(), Problem> {
        let first = self.line;
        let mut quoted = self.split(delimiter);
        while quoted && self.terminated {
            self.check_encoding()?;
            if self.cells.len() + self.ends.len() > MAX_ROW_BYTES || !self.next_line(input)? {
                break;
            }
            self.cells.push('\n');
            self.ends.pop();
            quoted = self.split_on(delimiter, true);
        }
        if quoted {
            self.terminated |= self.line > first;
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
        let mut rest = self.text.as_str();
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

    /// Reads a line without splitting it. False at the file's end.
    pub(super) fn next_line(&mut self, input: &mut Input) -> Result<bool, Problem> {
        if input.peek(1)?.is_empty() {
            return Ok(false);
        }
        self.line += 1;
        let (unit, mut wanted) = (self.encoding.unit(), 1);
        let (length, line_end) = loop {
            let bytes = input.peek(wanted + unit)?;
            let at_end = bytes.len() < wanted + unit;
            match self.encoding.find_line_end(bytes) {
                // A CR at the end of the buffer may be half of a CR LF.
                Some((length, line_end)) if at_end || length + 2 * unit <= bytes.len() => {
                    break (length, line_end);
                }
                _ if at_end => break (bytes.len(), 0),
                _ if bytes.len() > MAX_ROW_BYTES => break (bytes.len(), 0),
                _ => wanted = bytes.len(),
            }
        };
        if length > MAX_ROW_BYTES {
            // The fault is not that the file was cut.
            self.terminated = true;
            let cause = format!("is over the limit of {MAX_ROW_BYTES} bytes");
            return Err(self.refuse(&cause, "check that it is the right file"));
        }
        self.text.clear();
        self.valid = self.encoding.decode(&input.peek(length)?[..length], &mut self.text);
        self.terminated = line_end > 0;
        input.consume(length + line_end);
        Ok(true)
    }
}

impl Encoding {
    fn unit(self) -> usize {
        if self == Self::Utf8 { 1 } else { 2 }
    }

    fn units(self, bytes: &[u8]) -> impl Iterator<Item = u16> {
        bytes.chunks_exact(self.unit()).map(move |unit| match self {
            Self::Utf8 => unit[0].into(),
            Self::Utf16 { big_endian: true } => u16::from_be_bytes([unit[0], unit[1]]),
            Self::Utf16 { big_endian: false } => u16::from_le_bytes([unit[0], unit[1]]),
        })
    }

    /// The bytes before the first line end, and in it.
    fn find_line_end(self, bytes: &[u8]) -> Option<(usize, usize)> {
        const CR_LF: [u16; 2] = [0x0d, 0x0a];
        let length = self.unit() * self.units(bytes).position(|unit| CR_LF.contains(&unit))?;
        let is_pair = self.units(&bytes[length..]).take(2).eq(CR_LF);
        Some((length, self.unit() * if is_pair { 2 } else { 1 }))
    }

    /// False if some of the bytes are not text.
    fn decode(self, bytes: &[u8], text: &mut String) -> bool {
        if self == Self::Utf8 {
            for chunk in bytes.utf8_chunks() {
                text.push_str(chunk.valid());
                match chunk.invalid() {
                    [] => {}
                    [MICRO] => text.push('µ'),
                    _ => text.push(char::REPLACEMENT_CHARACTER),
                }
            }
        } else {
            let letters = char::decode_utf16(self.units(bytes));
            text.extend(letters.map(|letter| letter.unwrap_or(char::REPLACEMENT_CHARACTER)));
        }
        !text.contains(char::REPLACEMENT_CHARACTER)
    }
}
