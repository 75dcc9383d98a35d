//! The pages' files, embedded in the binary.

use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};

macro_rules! embed {
    ($($path:literal),* $(,)?) => {
        &[$(($path, include_str!(concat!("../pages/", $path)))),*]
    };
}

const FILES: &[(&str, &str)] = embed!["operator/index.html", "speller/index.html"];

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
