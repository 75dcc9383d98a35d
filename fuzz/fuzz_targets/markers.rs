#![no_main]

use std::sync::LazyLock;

use bayespell_paradigm::{CodeOrder, Layout, Marker, MarkerReader, MarkerSettings};

static LAYOUT: LazyLock<Layout> = LazyLock::new(Layout::default);

// One marker a line, read under each meaning of plain codes.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    use CodeOrder::{ColumnsFirst, RowsFirst, Symbols};
    let text = String::from_utf8_lossy(bytes);
    for codes in [None, Some(RowsFirst), Some(ColumnsFirst), Some(Symbols)] {
        let settings = MarkerSettings { codes, ..Default::default() };
        let mut reader = MarkerReader::new(LAYOUT.clone(), settings);
        for (tenths, line) in (0..).zip(text.lines()) {
            for (_, marker) in reader.text(f64::from(tenths) / 10.0, line).unwrap_or_default() {
                if let Marker::Flash { symbols } = marker {
                    assert!(symbols.iter().all(|symbol| symbol.index() < LAYOUT.keys().len()));
                }
            }
        }
    }
});
