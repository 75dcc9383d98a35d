//! The pages' files, embedded in the binary.

use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};

macro_rules! embed {
    ($($path:literal),* $(,)?) => {
        &[$(($path, include_str!(concat!("../pages/", $path)))),*]
    };
}

const FILES: &[(&str, &str)] = embed![
    "operator/index.html",
    "operator/main.js",
    "operator/operator.css",
    "operator/posterior.js",
    "operator/responses.js",
    "operator/traces.js",
    "shared/base.css",
    "shared/clock.js",
    "shared/dom.js",
    "shared/icon.svg",
    "shared/link.js",
    "shared/wording.js",
    "speller/frames.js",
    "speller/grid.js",
    "speller/index.html",
    "speller/main.js",
    "speller/memory.js",
    "speller/panel.js",
    "speller/speller.css",
    "speller/stimulus.js",
    "speller/voice.js",
    "speller/writing.js",
];

/// The file at this path under `pages/`.
pub(crate) fn respond(path: &str) -> Response {
    let Some((_, content)) = FILES.iter().find(|(known, _)| *known == path) else {
        return StatusCode::NOT_FOUND.into_response();
    };
    let media_type = match path.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    ([(CONTENT_TYPE, media_type)], *content).into_response()
}
