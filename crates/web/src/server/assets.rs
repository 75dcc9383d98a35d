//! The pages' files, embedded in the binary.

use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};

macro_rules! embed {
    ($($path:literal),* $(,)?) => {
        &[$(($path, include_str!(concat!("../../pages/", $path)))),*]
    };
}

const FILES: &[(&str, &str)] = embed![
    "operator/boards.js",
    "operator/care.css",
    "operator/head.js",
    "operator/history.js",
    "operator/index.html",
    "operator/main.js",
    "operator/operator.css",
    "operator/posterior.js",
    "operator/quality.js",
    "operator/responses.js",
    "operator/settings.js",
    "operator/trace.js",
    "operator/traces.js",
    "shared/base.css",
    "shared/call.js",
    "shared/clock.js",
    "shared/dom.js",
    "shared/icon.svg",
    "shared/link.js",
    "shared/sound.js",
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

#[cfg(test)]
mod tests {
    use std::fs::read_dir;

    use super::*;

    #[test]
    fn every_file_of_the_pages_is_embedded() {
        let folders = read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/pages")).unwrap();
        for file in folders.flat_map(|folder| read_dir(folder.unwrap().path())).flatten() {
            let path = file.unwrap().path();
            let kind = path.extension().unwrap_or_default();
            if ["css", "html", "js", "svg"].iter().any(|served| kind == *served) {
                assert!(FILES.iter().any(|(known, _)| path.ends_with(known)), "{path:?}");
            }
        }
    }
}
