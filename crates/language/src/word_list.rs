//! Lists of words with counts, as editors, scripts and spreadsheets write them.

use unicode_normalization::UnicodeNormalization;

/// A line whose count cannot be read without guessing.
pub(crate) struct UnclearCount {
    pub(crate) line: usize,
    pub(crate) found: String,
}

/// Each entry and its count; `None` unless at least half the lines are a word and a number.
pub(crate) fn entries(text: &str) -> Result<Option<Vec<(&str, f64)>>, UnclearCount> {
    let rows = || {
        let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.starts_with('#'));
        lines.filter_map(|(number, line)| Some((number, Row::new(line)?)))
    };
    if 2 * rows().filter(|(_, row)| row.is_entry()).count() < rows().count() {
        return Ok(None);
    }
    let mut entries = Vec::new();
    for (line, row) in rows().skip_while(|(_, row)| row.is_heading()) {
        let unclear = || UnclearCount { line, found: row.line.chars().take(60).collect() };
        entries.push((row.words, row.count().ok_or_else(unclear)?));
    }
    // A spreadsheet's row of totals.
    if let [others @ .., (_, last)] = &entries[..]
        && others.len() > 2
        && others.iter().map(|(_, count)| count).sum::<f64>() == *last
    {
        entries.pop();
    }
    Ok(Some(entries))
}

struct Row<'a> {
    line: &'a str,
    /// The first column that is not a number, without a number at either end.
    words: &'a str,
}

impl<'a> Row<'a> {
    /// `None` for a line without a word.
    fn new(line: &'a str) -> Option<Self> {
        let mut words = line.split(is_delimiter).find(|cell| !fields(cell).all(is_number))?;
        for number in fields(words).filter(|field| is_number(field)) {
            words = words.trim_matches(is_padding);
            words = words.strip_suffix(number).or(words.strip_prefix(number)).unwrap_or(words);
        }
        Some(Self { line, words })
    }

    fn numbers(&self) -> impl Iterator<Item = &'a str> {
        fields(self.line).filter(|field| is_number(field))
    }

    fn is_entry(&self) -> bool {
        fields(self.words).count() <= 2 && fields(self.line).count() <= 8 && !self.is_bare()
    }

    fn is_bare(&self) -> bool {
        self.numbers().next().is_none()
    }

    /// Whether it can be a title or the columns' names, above the entries.
    fn is_heading(&self) -> bool {
        self.is_bare() || fields(self.words).count() > 3
    }

    /// A word alone counts once.
    fn count(&self) -> Option<f64> {
        match self.numbers().collect::<Vec<_>>()[..] {
            [] => (fields(self.line).count() == fields(self.words).count()).then_some(1.0),
            [number] => {
                let number: String = number.nfkc().collect();
                let count =
                    number.parse::<f64>().ok().filter(|count| (0.0..1e19).contains(count))?;
                // 1.000 may be a thousand.
                (count.fract() == 0.0 && !number.ends_with(".000")).then_some(count)
            }
            _ => None,
        }
    }
}

fn is_delimiter(character: char) -> bool {
    "\t,;|".contains(character)
}

fn is_padding(character: char) -> bool {
    character.is_whitespace() || character == '"'
}

fn fields(text: &str) -> impl Iterator<Item = &str> {
    let fields = text.split(|character| is_delimiter(character) || is_padding(character));
    fields.filter(|field| !field.is_empty())
}

fn is_number(field: &str) -> bool {
    field.contains(char::is_numeric)
        && field.chars().all(|character| character.is_numeric() || ".'’+-eE%".contains(character))
}
