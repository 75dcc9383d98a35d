//! Pieces of HTML that every part of the report uses.

use bayespell_inference::Method;

use crate::Figures;
use crate::table::{COLUMNS, Column};

pub(super) const SIMULATED: &str = r#" <span class="tag">simulated</span>"#;

/// One method's figures, of a person or pooled.
pub(super) type Row<'a> = (Method, &'a Figures);

/// Text that is safe in an element and in a quoted attribute.
pub(super) fn escape(text: &str) -> String {
    each(text.chars(), |letter| match letter {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", u32::from(letter)),
        letter if letter.is_control() => " ".to_owned(),
        letter => letter.to_string(),
    })
}

/// A message, with what stands between backticks set as code.
pub(super) fn prose(text: &str) -> String {
    if text.matches('`').count() % 2 == 1 {
        return escape(text);
    }
    each(text.split('`').enumerate(), |(index, part)| match index % 2 {
        0 => escape(part),
        _ => format!("<code>{}</code>", escape(part)),
    })
}

/// The end of a long name, which tells more of a path than its start. Escaped.
pub(super) fn shorten(name: &str, most: usize) -> String {
    match name.chars().count().checked_sub(most) {
        Some(excess @ 1..) => {
            format!("…{}", escape(&String::from_iter(name.chars().skip(excess + 1))))
        }
        _ => escape(name),
    }
}

pub(super) fn each<T>(
    items: impl IntoIterator<Item = T>,
    markup: impl FnMut(T) -> String,
) -> String {
    items.into_iter().map(markup).collect()
}

pub(super) fn figure(title: &str, note: &str, body: &str) -> String {
    format!("<figure><figcaption><b>{title}</b> {note}</figcaption>{body}</figure>")
}

/// A colour (Okabe and Ito's, which the colour-blind tell apart) and a marker centred on 0,0.
#[derive(Clone, Copy)]
pub(super) struct Style {
    pub(super) colour: &'static str,
    pub(super) marker: &'static str,
}

impl Style {
    pub(super) fn of(method: Method) -> Self {
        let (colour, marker) = match method {
            Method::Bsm => ("#0072b2", "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0"),
            Method::BsmPaper => ("#e69f00", "M-3.5-3.5h7v7h-7z"),
            Method::SiRtgp => ("#009e73", "M0-5l5 5-5 5-5-5z"),
            Method::Rda => ("#cc79a7", "M0-5l4.8 8.5h-9.6z"),
            _ => ("#4a4f57", "M0 5l4.8-8.5h-9.6z"),
        };
        Self { colour, marker }
    }
}

pub(super) fn method_label(method: Method) -> String {
    let Style { colour, marker } = Style::of(method);
    format!(
        "<span class=\"method\"><svg viewBox=\"-6 -6 12 12\" aria-hidden=\"true\">\
         <path d=\"{marker}\" fill=\"{colour}\"/></svg>{method}</span>"
    )
}

/// White at 0, deep blue at 1 and deep red at -1.
pub(super) fn shade(value: f64) -> String {
    let deepest = if value < 0.0 { [178.0, 40.0, 35.0] } else { [15.0, 85.0, 160.0] };
    let depth = value.abs().min(1.0);
    let [red, green, blue] = deepest.map(|end: f64| (255.0 + depth * (end - 255.0)) as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// A cell shaded by a value from 0 to 1.
pub(super) fn shaded_cell(value: f64, text: &str) -> String {
    let ink = if value > 0.65 { ";color:#fff" } else { "" };
    format!("<td style=\"background:{}{ink}\">{text}</td>", shade(value.max(0.0)))
}

pub(super) fn table(class: &str, header: &str, rows: &str) -> String {
    format!(
        "<div class=\"scroll\"><table class=\"{class}\"><thead><tr>{header}</tr></thead>\
         <tbody>{rows}</tbody></table></div>"
    )
}

/// A row for each method, the best of each column in bold. `more` gives a row's further cells.
pub(super) fn figures_table(
    rows: &[Row],
    titles: &[&str],
    more: impl Fn(usize) -> String,
) -> String {
    let titles = COLUMNS.iter().map(|column| column.title).chain(titles.iter().copied());
    let header = each(["method"].into_iter().chain(titles), |title| format!("<th>{title}</th>"));
    let cell = |column: &Column, own: &Figures| {
        let merit = |figures: &Figures| column.direction * (column.value)(figures);
        let is_best = rows.iter().all(|(_, other)| merit(own) >= merit(other))
            && rows.iter().any(|(_, other)| merit(own) > merit(other));
        format!("<td{}>{}</td>", if is_best { " class=\"best\"" } else { "" }, column.text(own))
    };
    let body = each(rows.iter().enumerate(), |(index, (method, figures))| {
        let cells = each(&COLUMNS, |column| cell(column, figures));
        format!("<tr><th>{}</th>{cells}{}</tr>", method_label(*method), more(index))
    });
    table("figures", &header, &body)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn no_text_becomes_markup(text in "[<>&\"'`a語\n]{0,20}", most in 1..9_usize) {
            let message = prose(&text).replace("<code>", "").replace("</code>", "");
            for markup in [escape(&text), shorten(&text, most), message] {
                prop_assert!(!markup.replace("&#", "").contains(['<', '>', '"', '\'', '&']));
            }
        }
    }
}
