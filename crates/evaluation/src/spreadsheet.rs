//! The results as CSV: a row for each person and method, each pooled method, and each failure.

use csv::{QuoteStyle, WriterBuilder};

use crate::{AfterSequences, Figures, Results};

/// Spreadsheets take a file without this mark for their local code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";
const OPENING: &str = r#""row","person","method","#;

type Field<T> = (&'static str, fn(&T) -> f64);

const OVERALL: [Field<Figures>; 10] = [
    ("trials", |figures| figures.trials as f64),
    ("auc", |figures| figures.auc),
    ("right", |figures| figures.right),
    ("claimed", |figures| figures.claimed),
    ("withheld", |figures| figures.withheld as f64),
    ("flashes", |figures| figures.flashes),
    ("seconds", |figures| figures.seconds),
    ("wolpaw", |figures| figures.wolpaw),
    ("utility", |figures| figures.utility),
    ("calibration_error", |figures| figures.calibration_error),
];

const BY_SEQUENCES: [Field<AfterSequences>; 3] = [
    ("accuracy", |after| after.accuracy),
    ("wolpaw", |after| after.wolpaw),
    ("utility", |after| after.utility),
];

impl Results {
    /// A spreadsheet, with a row for each outcome, summary and failure.
    pub fn to_csv(&self) -> String {
        let lengths = self.outcomes.iter().map(|outcome| outcome.figures.by_sequences.len());
        let longest = lengths.max().unwrap_or(0);
        let mut rows = vec![header(longest)];
        for own in &self.outcomes {
            let (person, method) = (as_text(&own.person), own.method.to_string());
            let start = ["result".to_owned(), person, method, own.simulated.to_string()];
            let notes = as_text(&own.warnings.join(" "));
            let numbers = numbers(&own.figures, own.fit_seconds, longest);
            rows.push(start.into_iter().chain(numbers).chain([notes]).collect());
        }
        for all in self.summaries() {
            let start = ["summary", "", &all.method.to_string(), &all.simulated.to_string()]
                .map(str::to_owned);
            let numbers = numbers(&all.figures, all.fit_seconds, longest);
            rows.push(start.into_iter().chain(numbers).chain([String::new()]).collect());
        }
        for failure in &self.failures {
            let method = failure.method.map(|method| method.to_string()).unwrap_or_default();
            let mut row = vec!["failure".to_owned(), as_text(&failure.person), method];
            row.resize(rows[0].len() - 1, String::new());
            row.push(as_text(&failure.message));
            rows.push(row);
        }
        let text = write(&rows);
        if text.is_ascii() { text } else { format!("{BYTE_ORDER_MARK}{text}") }
    }

    /// Whether a file that begins so came from [`Self::to_csv`] or [`Self::to_html`].
    pub fn wrote(beginning: &[u8]) -> bool {
        let beginning = beginning.strip_prefix(BYTE_ORDER_MARK.as_bytes()).unwrap_or(beginning);
        [OPENING, crate::report::OPENING].iter().any(|ours| beginning.starts_with(ours.as_bytes()))
    }
}

fn header(longest: usize) -> Vec<String> {
    let names = ["row", "person", "method", "simulated"].into_iter();
    let names = names.chain(OVERALL.map(|(name, _)| name)).chain(["fit_seconds"]);
    let curves = BY_SEQUENCES
        .iter()
        .flat_map(|(name, _)| (1..=longest).map(move |sequences| format!("{name}_{sequences}")));
    names.map(str::to_owned).chain(curves).chain(["notes".to_owned()]).collect()
}

fn numbers(figures: &Figures, fit_seconds: f64, longest: usize) -> Vec<String> {
    let overall = OVERALL.iter().map(|(_, value)| value(figures)).chain([fit_seconds]);
    let curves = BY_SEQUENCES.iter().flat_map(|(_, value)| {
        (0..longest).map(move |index| figures.by_sequences.get(index).map_or(f64::NAN, value))
    });
    let cell = |value: f64| match value.is_finite() {
        true => ((value * 1e6).round() / 1e6).to_string(),
        false => String::new(),
    };
    overall.chain(curves).map(cell).collect()
}

/// An apostrophe keeps a spreadsheet from reading `=A1` as a formula, or `007` as a number.
fn as_text(text: &str) -> String {
    match text.starts_with(|first: char| !first.is_alphabetic()) {
        true => format!("'{text}"),
        false => text.to_owned(),
    }
}

fn write(rows: &[Vec<String>]) -> String {
    let mut writer = WriterBuilder::new().quote_style(QuoteStyle::NonNumeric).from_writer(vec![]);
    rows.iter().for_each(|row| writer.write_record(row).expect("the rows have one length"));
    String::from_utf8(writer.into_inner().expect("memory takes every write")).expect("text")
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Failure;

    proptest! {
        #[test]
        fn any_name_comes_back_as_text(person in "[-=+@\t\r\n ,;\"0-9a-cé＝]{1,8}") {
            let mut results = Results::new(3.5);
            results.add_failure(Failure { person: person.clone(), method: None, message: person.clone() });
            let written = results.to_csv();
            prop_assert!(Results::wrote(written.as_bytes()));
            let row = csv::Reader::from_reader(written.as_bytes()).records().next().unwrap().unwrap();
            for cell in [&row[1], &row[row.len() - 1]] {
                prop_assert!(cell.starts_with(['\'', 'a', 'b', 'c', 'é']));
                prop_assert_eq!(cell.trim_start_matches('\''), &person);
            }
        }
    }
}
