//! Reading an ARPA file, as KenLM, SRILM and other toolkits write them, one line at a time.

use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, Read, Take};

use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::bufread::MultiGzDecoder;

use super::Ngrams;
use super::building::{Builder, Costs, Rows};

const HIGHEST_ORDER: usize = 6;
const MOST_WORDS: usize = 500_000;
const MOST_NGRAMS: usize = 5_000_000;
const LONGEST_LINE: u64 = 2_000;
const MOST_BYTES: u64 = 500_000_000;
/// How many lines of other text may stand before `\data\`.
const LONGEST_PREAMBLE: usize = 1_000;

/// Why a file cannot be used as an ARPA model.
#[derive(Debug, thiserror::Error)]
#[error("line {line}: {fault}")]
pub struct ArpaError {
    line: usize,
    fault: Fault,
}

#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error("it cannot be read ({0}); check that the file is whole")]
    Unreadable(io::Error),
    #[error("this is not UTF-8 or UTF-16 text; give the model in ARPA's text form, as UTF-8")]
    Encoding,
    #[error("it is longer than {LONGEST_LINE} bytes; give the model in ARPA's text form")]
    LongLine,
    #[error("there is no \\data\\ line up to here; give plain text as language.corpus instead")]
    NotArpa,
    #[error(
        "the model is beyond the limits of order {HIGHEST_ORDER}, {MOST_WORDS} words, \
         {MOST_NGRAMS} n-grams and {MOST_BYTES} bytes; prune it with the toolkit that made it"
    )]
    TooLarge,
    #[error("the file ends before its \\end\\ line; copy or export it again")]
    CutShort,
    #[error(
        "expected {expected}, but found {found:?}; correct that line, or export the model again"
    )]
    Unexpected { expected: String, found: String },
    #[error("the word {0:?} is among the 1-grams twice; remove one")]
    Repeated(String),
    #[error("the word {0:?} is not among the 1-grams; add it there, or remove this line")]
    Unlisted(String),
    #[error("the model has no words; give a model of words, not of signs")]
    NoWords,
}

impl Ngrams {
    /// Reads UTF-8, or UTF-16 with a byte-order mark. Either may be gzipped.
    pub(crate) fn from_arpa<'a>(file: impl Read + 'a) -> Result<Self, ArpaError> {
        let mut lines = Lines::new(file).map_err(|fault| ArpaError { line: 1, fault })?;
        read(&mut lines).map_err(|fault| ArpaError { line: lines.number.max(1), fault })
    }
}

fn read(lines: &mut Lines) -> Result<Ngrams, Fault> {
    let counts = read_counts(lines)?;
    let mut tokens = BTreeMap::new();
    read_section(lines, 1, counts[0], |words, costs| {
        match tokens.insert(words[0].into(), costs) {
            Some(_) => Err(Fault::Repeated(excerpt(words[0]))),
            None => Ok(()),
        }
    })?;

    let mut builder = Builder::new(tokens);
    for (length, &count) in (2..).zip(&counts[1..]) {
        let (mut rows, mut numbers) = (Rows::new(length), Vec::new());
        read_section(lines, length, count, |words, costs| {
            numbers.clear();
            for word in words {
                numbers.extend(builder.number(word).ok_or_else(|| Fault::Unlisted(excerpt(word)))?);
            }
            if numbers.len() == length {
                rows.push(&numbers, costs);
            }
            Ok(())
        })?;
        builder.add(rows);
    }
    lines.expect("\\end\\")?;
    Some(builder.finish()).filter(|model| model.words().len() > 0).ok_or(Fault::NoWords)
}

/// How many n-grams of each length the header promises. There is at least one length.
fn read_counts(lines: &mut Lines) -> Result<Vec<usize>, Fault> {
    while lines.current() != "\\data\\" {
        match lines.advance() {
            Err(Fault::CutShort) => return Err(Fault::NotArpa),
            _ if lines.number > LONGEST_PREAMBLE => return Err(Fault::NotArpa),
            other => other?,
        }
    }
    let mut counts = Vec::new();
    lines.advance()?;
    while counts.is_empty() || !lines.current().starts_with('\\') {
        let start = format!("ngram{}=", counts.len() + 1);
        let line: String = lines.current().split_ascii_whitespace().collect();
        let count = line.strip_prefix(&start).and_then(|count| count.parse::<usize>().ok());
        let expected = || lines.unexpected(format!("ngram {}=COUNT", counts.len() + 1));
        counts.push(count.ok_or_else(expected)?.min(MOST_NGRAMS + 1));
        let total: usize = counts.iter().sum();
        if counts.len() > HIGHEST_ORDER || counts[0] > MOST_WORDS || total > MOST_NGRAMS {
            return Err(Fault::TooLarge);
        }
        lines.advance()?;
    }
    Ok(counts)
}

/// Reads from a section's heading to the line after its last n-gram.
fn read_section(
    lines: &mut Lines,
    length: usize,
    count: usize,
    mut take: impl FnMut(&[&str], Costs) -> Result<(), Fault>,
) -> Result<(), Fault> {
    lines.expect(&format!("\\{length}-grams:"))?;
    for done in 0..count {
        lines.advance()?;
        if lines.current().starts_with('\\') {
            let missing = count - done;
            return Err(lines.unexpected(format!("{missing} more of the header's {length}-grams")));
        }
        let fields: Vec<&str> = lines.current().split_ascii_whitespace().collect();
        let costs = costs_in(&fields, length).ok_or_else(|| {
            let form = "a log probability of at most 0, its words and perhaps a back-off weight";
            lines.unexpected(format!("a {length}-gram ({form})"))
        })?;
        take(&fields[1..=length], costs)?;
    }
    lines.advance()?;
    if !lines.current().starts_with('\\') {
        return Err(lines.unexpected(format!("no more than the header's {count} {length}-grams")));
    }
    Ok(())
}

fn costs_in(fields: &[&str], length: usize) -> Option<Costs> {
    let log = |field: &str| field.parse::<f64>().ok().filter(|&log| log < f64::INFINITY);
    let backoff = match fields.get(length + 1..)? {
        [] => 0.0,
        [backoff] => log(backoff)?,
        _ => return None,
    };
    // A toolkit's rounding can put a certain word just above 0.
    Some(Costs::new(log(fields[0]).filter(|&log| log < 0.001)?, backoff))
}

/// The lines that are not blank.
struct Lines<'a> {
    reader: Take<BufReader<Box<dyn Read + 'a>>>,
    line: String,
    number: usize,
}

impl<'a> Lines<'a> {
    fn new(file: impl Read + 'a) -> Result<Self, Fault> {
        let mut file = BufReader::new(file);
        let bytes: Box<dyn Read> = match file.fill_buf().map_err(Fault::Unreadable)? {
            [0x1f, 0x8b, ..] => Box::new(MultiGzDecoder::new(file)),
            _ => Box::new(file),
        };
        let text = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(bytes);
        let reader = BufReader::new(Box::new(text) as Box<dyn Read>).take(MOST_BYTES);
        Ok(Self { reader, line: String::new(), number: 0 })
    }

    fn current(&self) -> &str {
        self.line.trim_ascii()
    }

    fn advance(&mut self) -> Result<(), Fault> {
        loop {
            self.line.clear();
            self.number += 1;
            match self.reader.by_ref().take(LONGEST_LINE + 1).read_line(&mut self.line) {
                _ if self.reader.limit() == 0 => return Err(Fault::TooLarge),
                Ok(0) => return Err(Fault::CutShort),
                Ok(_) if self.line.contains('\0') => return Err(Fault::Encoding),
                Ok(length) if length as u64 > LONGEST_LINE => return Err(Fault::LongLine),
                Ok(_) if self.current().is_empty() => {}
                Ok(_) => return Ok(()),
                Err(error) if error.kind() == io::ErrorKind::InvalidData => {
                    return Err(Fault::Encoding);
                }
                Err(error) => return Err(Fault::Unreadable(error)),
            }
        }
    }

    fn expect(&self, line: &str) -> Result<(), Fault> {
        if self.current() == line { Ok(()) } else { Err(self.unexpected(line.to_owned())) }
    }

    fn unexpected(&self, expected: String) -> Fault {
        Fault::Unexpected { expected, found: excerpt(self.current()) }
    }
}

fn excerpt(text: &str) -> String {
    text.chars().take(60).collect()
}
