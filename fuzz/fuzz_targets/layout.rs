#![no_main]

use std::collections::BTreeMap;

use bayespell_paradigm::Layout;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = bayespell_checked::decode_text(bytes) else { return };
    let Ok(file) = toml::from_str::<BTreeMap<String, Layout>>(&text) else { return };
    for layout in file.values() {
        for (symbol, key) in layout.symbols().zip(layout.keys()) {
            assert_eq!(layout.find(&key.to_string()), Some(symbol));
        }
    }
    let stored = toml::to_string(&file).unwrap();
    assert_eq!(toml::from_str::<BTreeMap<String, Layout>>(&stored).unwrap(), file);
});
