//! The user's picture and the latest speech, as the pages fetch them.

use std::collections::VecDeque;

use axum::body::Bytes;
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};

/// A page fetches a clip as soon as it hears of it.
const CLIPS_KEPT: usize = 4;

/// A picture that takes the place of a key during its flash.
#[derive(Debug, Clone)]
pub struct Picture {
    media_type: &'static str,
    bytes: Bytes,
}

impl Picture {
    /// `None` unless the bytes are those of a PNG, JPEG or WebP file, none of which holds a script.
    pub fn new(bytes: Vec<u8>) -> Option<Self> {
        let media_type = match bytes[..] {
            [0x89, b'P', b'N', b'G', ..] => "image/png",
            [0xff, 0xd8, 0xff, ..] => "image/jpeg",
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => "image/webp",
            _ => return None,
        };
        Some(Self { media_type, bytes: bytes.into() })
    }

    pub(super) fn respond(picture: Option<&Self>) -> Response {
        respond(picture.map(|picture| (picture.media_type, &picture.bytes)))
    }
}

/// The latest sound files, each with its number.
#[derive(Default)]
pub(crate) struct Clips(VecDeque<(u64, Bytes)>);

impl Clips {
    pub(super) fn add(&mut self, sound: Vec<u8>) -> u64 {
        let number = self.0.back().map_or(0, |(last, _)| last + 1);
        if self.0.len() == CLIPS_KEPT {
            self.0.pop_front();
        }
        self.0.push_back((number, sound.into()));
        number
    }

    pub(super) fn respond(&self, wanted: u64) -> Response {
        let clip = self.0.iter().find(|(number, _)| *number == wanted);
        respond(clip.map(|(_, sound)| ("audio/wav", sound)))
    }
}

fn respond(file: Option<(&'static str, &Bytes)>) -> Response {
    match file {
        Some((media_type, bytes)) => ([(CONTENT_TYPE, media_type)], bytes.clone()).into_response(),
        None => StatusCode::NOT_FOUND.into_response(),
    }
}
