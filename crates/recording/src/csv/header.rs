//! Finding a table's header, and what its columns hold.

use bayespell_stream::{Channel, StreamInfo};

use super::number;
use super::rows::Rows;
use crate::error::Problem;
use crate::input::Input;

/// Of titles, header and units together.
const MAX_LINES: u64 = 1000;
const DELIMITERS: [u8; 3] = *b",;\t";
const TIME_NAMES: [&str; 6] = ["time", "times", "t", "timestamp", "timestamps", "lsltime"];
const MARKER_NAMES: [&str; 7] =
    ["marker", "event", "trigger", "stim", "stimulus", "annotation", "code"];

#[derive(Clone, PartialEq)]
pub(super) enum Column {
    Time,
    Marker,
    Channel(Channel),
    /// A column of remarks, with its label.
    Words(String),
    Unnamed,
}

#[derive(Clone)]
pub(super) struct Header {
    pub(super) line: u64,
    pub(super) delimiter: u8,
    /// Up to the last one with a name.
    pub(super) columns: Vec<Column>,
    /// The time column's units in a second, where the header says.
    pub(super) ticks: Option<f64>,
}

impl Header {
    /// The last line with a time column before the first row of data, at which `rows` is left.
    pub(super) fn find(rows: &mut Rows, input: &mut Input) -> Result<Self, Problem> {
        // A line that follows a header may be a fault, unless both turn out to be titles.
        let mut found: Option<(Self, Result<(), Problem>)> = None;
        while rows.line < MAX_LINES {
            match rows.next_line(input) {
                Ok(true) => {}
                Err(error @ Problem::Io(_)) => return Err(error),
                Ok(false) | Err(_) => break,
            }
            let readings =
                DELIMITERS.into_iter().filter_map(|delimiter| Self::parse(rows, delimiter));
            if let Some(header) = readings.max_by_key(|header| header.columns.len()) {
                let verdict = rows.check_encoding();
                found = Some((header, verdict));
            } else if let Some((header, verdict)) = &mut found {
                rows.split(header.delimiter);
                if rows.is_void() || header.take_units(rows) {
                    continue;
                }
                let time = header.time_cell(rows);
                if number::is_number(time) {
                    std::mem::replace(verdict, Ok(()))?;
                    header.set_words_aside(rows);
                    return header.check().map(|()| header.clone());
                } else if verdict.is_ok() {
                    *verdict = Err(super::not_a_time(rows, time));
                }
            }
        }
        let Some((header, verdict)) = found else {
            return Err(Problem::new(
                "it is not XDF, BCI2000, EDF or BDF, nor CSV with a column of times",
                "export it in one of these formats; in a table, name that column \"time (s)\"",
            ));
        };
        verdict?;
        let cause = format!("no data follows the header on line {}", header.line);
        Err(Problem::new(cause, "check that the recording was saved"))
    }

    fn parse(rows: &mut Rows, delimiter: u8) -> Option<Self> {
        rows.split(delimiter);
        let cells = rows.cells().take(4 * StreamInfo::MAX_CHANNELS);
        let (mut columns, ticks): (Vec<Column>, Vec<Option<f64>>) = cells.map(column).unzip();
        let ticks = ticks.into_iter().flatten().next();
        while columns.pop_if(|column| *column == Column::Unnamed).is_some() {}
        (columns.len() > 1 && columns.contains(&Column::Time)).then_some(Self {
            line: rows.line,
            delimiter,
            columns,
            ticks,
        })
    }

    /// A column is no channel if its first cell holds words.
    fn set_words_aside(&mut self, rows: &Rows) {
        for (cell, column) in rows.cells().zip(&mut self.columns) {
            if let Column::Channel(channel) = column
                && cell.starts_with(char::is_alphabetic)
                && !number::is_number(cell)
                && !number::is_missing(cell)
            {
                *column = Column::Words(channel.label.clone());
            }
        }
    }

    fn check(&self) -> Result<(), Problem> {
        for (kind, name) in [(Column::Time, "time"), (Column::Marker, "marker")] {
            if self.columns.iter().filter(|&column| *column == kind).count() > 1 {
                let cause = format!("line {} names more than one {name} column", self.line);
                return Err(Problem::new(cause, "remove or rename all but one"));
            }
        }
        let (count, most) = (self.channels().count(), StreamInfo::MAX_CHANNELS);
        if !(1..=most).contains(&count) {
            let cause = format!("line {} does not name 1 to {most} channels", self.line);
            return Err(Problem::new(cause, "give each EEG channel a named column"));
        }
        Ok(())
    }

    pub(super) fn channels(&self) -> impl Iterator<Item = &Channel> {
        self.columns.iter().filter_map(|column| match column {
            Column::Channel(channel) => Some(channel),
            _ => None,
        })
    }

    fn time_cell<'a>(&self, rows: &'a Rows) -> &'a str {
        let mut cells = rows.cells().zip(&self.columns);
        cells.find(|(_, column)| **column == Column::Time).map_or("", |(cell, _)| cell)
    }

    /// Takes the row as a row of units, if its time cell holds one.
    fn take_units(&mut self, rows: &Rows) -> bool {
        let Some(ticks) = ticks_of(&letters(self.time_cell(rows))) else { return false };
        self.ticks = Some(ticks);
        for (cell, column) in rows.cells().zip(&mut self.columns) {
            if let Column::Channel(channel) = column
                && cell.contains(char::is_alphabetic)
            {
                channel.unit = cell.trim_matches(['(', ')', '[', ']']).to_owned();
            }
        }
        true
    }
}

/// What a header's cell names; for a time with a unit, also its units in a second.
fn column(cell: &str) -> (Column, Option<f64>) {
    let (label, unit) = label_and_unit(cell.trim_start_matches(['#', '%', ' ']));
    let name = letters(label);
    if TIME_NAMES.contains(&name.as_str()) {
        let ticks = ticks_of(&letters(unit));
        // A time in some other unit must not pass for seconds.
        let is_usable = ticks.is_some() || unit.is_empty();
        return (if is_usable { Column::Time } else { Column::Unnamed }, ticks);
    }
    let suffixed = TIME_NAMES.iter().find_map(|time| ticks_of(name.strip_prefix(time)?));
    let ticks = suffixed.or(ticks_of(&name).filter(|_| name.len() > 1));
    let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let column = if ticks.is_some() {
        Column::Time
    } else if MARKER_NAMES.iter().any(|name| matches!(stem.strip_prefix(name), Some("" | "s"))) {
        Column::Marker
    } else if label.is_empty() {
        Column::Unnamed
    } else {
        Column::Channel(Channel { label: label.into(), unit: unit.into(), kind: String::new() })
    };
    (column, ticks)
}

/// Splits `Cz (uV)` and `Cz [uV]`.
fn label_and_unit(cell: &str) -> (&str, &str) {
    let parts =
        cell.strip_suffix([')', ']', '）']).and_then(|rest| rest.rsplit_once(['(', '[', '（']));
    parts.map_or((cell, ""), |(label, unit)| (label.trim(), unit.trim()))
}

/// A name without its case, spaces and punctuation.
fn letters(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn ticks_of(unit: &str) -> Option<f64> {
    match unit {
        "s" | "sec" | "secs" | "second" | "seconds" => Some(1.0),
        "ms" | "msec" | "millisecond" | "milliseconds" => Some(1e3),
        "us" | "µs" | "μs" | "microseconds" => Some(1e6),
        _ => None,
    }
}
