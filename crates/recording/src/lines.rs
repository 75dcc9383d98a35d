//! Text, line by line, in the encodings and line ends that programs and spreadsheets save.

use crate::error::Problem;
use crate::input::Input;
use crate::values::legacy_text;

pub(crate) const MAX_LINE_BYTES: usize = 1 << 20;
/// `µ` in the code pages of Windows and macOS alike.
const MICRO: u8 = 0xb5;

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Utf8,
    /// UTF-8 where a line is valid, and else Latin-1.
    Legacy,
    Utf16 {
        big_endian: bool,
    },
}

#[derive(Clone)]
pub(crate) struct Lines {
    encoding: Encoding,
    /// The number of the latest line, from 1.
    pub(crate) number: u64,
    /// Whether that line had an end, and was valid text.
    pub(crate) terminated: bool,
    valid: bool,
    text: String,
}

impl Lines {
    pub(crate) fn new(input: &mut Input) -> Result<Self, Problem> {
        let (encoding, mark) = match input.peek(3)? {
            [0xef, 0xbb, 0xbf, ..] => (Encoding::Utf8, 3),
            [0xff, 0xfe, ..] => (Encoding::Utf16 { big_endian: false }, 2),
            [0xfe, 0xff, ..] => (Encoding::Utf16 { big_endian: true }, 2),
            [1..=255, 0, ..] => (Encoding::Utf16 { big_endian: false }, 0),
            [0, 1..=255, ..] => (Encoding::Utf16 { big_endian: true }, 0),
            _ => (Encoding::Utf8, 0),
        };
        input.consume(mark);
        Ok(Self { encoding, number: 0, terminated: true, valid: true, text: String::new() })
    }

    /// For a format whose specification allows that code page.
    pub(crate) fn or_latin_1(mut self) -> Self {
        if self.encoding == Encoding::Utf8 {
            self.encoding = Encoding::Legacy;
        }
        self
    }

    /// The latest line, without its end.
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn refuse(&self, cause: &str, remedy: &str) -> Problem {
        Problem::new(format!("line {} {cause}", self.number), remedy)
    }

    pub(crate) fn check_encoding(&self) -> Result<(), Problem> {
        let refusal = || self.refuse("is not UTF-8 or UTF-16 text", "save the file as UTF-8");
        self.valid.then_some(()).ok_or_else(refusal)
    }

    /// Reads the next line. False at the file's end.
    pub(crate) fn advance(&mut self, input: &mut Input) -> Result<bool, Problem> {
        if input.peek(1)?.is_empty() {
            return Ok(false);
        }
        self.number += 1;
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
                _ if bytes.len() > MAX_LINE_BYTES => break (bytes.len(), 0),
                _ => wanted = bytes.len(),
            }
        };
        if length > MAX_LINE_BYTES {
            // The fault is not that the file was cut.
            self.terminated = true;
            let cause = format!("is over the limit of {MAX_LINE_BYTES} bytes");
            return Err(self.refuse(&cause, "check that it is the right file"));
        }
        self.text.clear();
        let bytes = &input.peek(length)?[..length];
        self.valid = self.encoding.decode(bytes, &mut self.text);
        self.terminated = line_end > 0;
        input.consume(length + line_end);
        Ok(true)
    }
}

impl Encoding {
    fn unit(self) -> usize {
        if matches!(self, Self::Utf16 { .. }) { 2 } else { 1 }
    }

    fn units(self, bytes: &[u8]) -> impl Iterator<Item = u16> {
        bytes.chunks_exact(self.unit()).map(move |unit| match self {
            Self::Utf8 | Self::Legacy => unit[0].into(),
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
        if self == Self::Legacy {
            text.push_str(&legacy_text(bytes));
        } else if self == Self::Utf8 {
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
