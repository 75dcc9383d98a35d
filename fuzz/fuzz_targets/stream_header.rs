#![no_main]

use bayespell_stream::StreamInfo;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A run records every header that it accepts, and must be able to read it back.
    if let Ok(info) = StreamInfo::from_xml(&String::from_utf8_lossy(bytes)) {
        let again = StreamInfo::from_xml(&info.to_xml()).unwrap();
        assert_eq!((again.rate, again.format), (info.rate, info.format));
        assert_eq!(again.channels.len(), info.channels.len());
    }
});
