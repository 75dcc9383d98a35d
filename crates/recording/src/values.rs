//! Values as files store them. Binary numbers are little-endian.

use bayespell_stream::SampleFormat;

/// The bytes of one value; text has no fixed width.
pub(crate) fn width(format: SampleFormat) -> Option<usize> {
    match format {
        SampleFormat::Int8 => Some(1),
        SampleFormat::Int16 => Some(2),
        SampleFormat::Int32 | SampleFormat::Float32 => Some(4),
        SampleFormat::Int64 | SampleFormat::Float64 => Some(8),
        SampleFormat::Text => None,
    }
}

#[inline]
pub(crate) fn decode(format: SampleFormat, bytes: &[u8], values: &mut Vec<f64>) {
    fn widen<const N: usize>(bytes: &[u8], values: &mut Vec<f64>, one: impl Fn([u8; N]) -> f64) {
        values.extend(bytes.as_chunks().0.iter().map(|&value| one(value)));
    }
    match format {
        SampleFormat::Float32 => widen(bytes, values, |value| f32::from_le_bytes(value).into()),
        SampleFormat::Float64 => widen(bytes, values, f64::from_le_bytes),
        SampleFormat::Int8 => widen(bytes, values, |value| i8::from_le_bytes(value).into()),
        SampleFormat::Int16 => widen(bytes, values, |value| i16::from_le_bytes(value).into()),
        SampleFormat::Int32 => widen(bytes, values, |value| i32::from_le_bytes(value).into()),
        SampleFormat::Int64 => widen(bytes, values, |value| i64::from_le_bytes(value) as f64),
        SampleFormat::Text => {}
    }
}

/// A value that the format cannot hold becomes the nearest one that it can.
pub(crate) fn encode(format: SampleFormat, values: &[f64], bytes: &mut Vec<u8>) {
    fn narrow<const N: usize>(values: &[f64], bytes: &mut Vec<u8>, one: impl Fn(f64) -> [u8; N]) {
        bytes.extend(values.iter().flat_map(|&value| one(value)));
    }
    match format {
        SampleFormat::Float32 => narrow(values, bytes, |value| (value as f32).to_le_bytes()),
        SampleFormat::Float64 => narrow(values, bytes, f64::to_le_bytes),
        SampleFormat::Int8 => narrow(values, bytes, |value| (value.round() as i8).to_le_bytes()),
        SampleFormat::Int16 => narrow(values, bytes, |value| (value.round() as i16).to_le_bytes()),
        SampleFormat::Int32 => narrow(values, bytes, |value| (value.round() as i32).to_le_bytes()),
        SampleFormat::Int64 => narrow(values, bytes, |value| (value.round() as i64).to_le_bytes()),
        SampleFormat::Text => {}
    }
}

/// Text of a format that names no encoding: UTF-8 if it is valid, or else Latin-1.
pub(crate) fn legacy_text(bytes: &[u8]) -> String {
    str::from_utf8(bytes)
        .map_or_else(|_| bytes.iter().copied().map(char::from).collect(), Into::into)
}

/// The text of a field that spaces or zeros fill up.
pub(crate) fn padded_text(bytes: &[u8]) -> String {
    let mut parts = bytes.split(|&byte| byte == 0).filter(|part| !part.is_empty());
    legacy_text(parts.next().unwrap_or_default()).trim_matches(' ').to_owned()
}

/// A finite number that a header spells out.
pub(crate) fn finite(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}
