//! Our one change to liblsl 1.13: its sample queue waits on a condition variable.
//!
//! As shipped it polls every millisecond, for each inlet and each reader of an outlet, which
//! costs more processor time than all of spelling does. It also has a data race when it is full.

use std::fs;
use std::path::Path;

const HEADER: &str = "src/consumer_queue.h";
const BODY: &str = "src/consumer_queue.cpp";

/// A file, the text to find in it once, and what goes before that text.
const INSERTIONS: [(&str, &str, &str); 4] = [
    (HEADER, "#include \"common.h\"", "#include <condition_variable>\n#include <mutex>\n"),
    (HEADER, "buffer_type buffer_;", "std::mutex mutex_; std::condition_variable filled_;\n"),
    (
        BODY,
        "while (!buffer_.push(",
        "std::lock_guard<std::mutex> lock(mutex_); filled_.notify_one();\n",
    ),
    (BODY, "sample_p result;", "std::unique_lock<std::mutex> lock(mutex_);\n"),
];
const POLL: &str = "lslboost::this_thread::sleep_for(lslboost::chrono::milliseconds(1));";
const WAIT: &str =
    "filled_.wait_for(lock, std::chrono::duration<double>(timeout - lsl::lsl_clock()));";

/// Changes a copy of liblsl's source.
pub(crate) fn apply(source: &Path) {
    for (file, anchor, insertion) in INSERTIONS {
        replace(&source.join(file), anchor, &format!("{insertion}{anchor}"));
    }
    replace(&source.join(BODY), POLL, WAIT);
}

fn replace(file: &Path, old: &str, new: &str) {
    let text = fs::read_to_string(file).expect("liblsl's source was copied");
    assert_eq!(text.matches(old).count(), 1, "this is not liblsl 1.13.1; build with --locked");
    fs::write(file, text.replace(old, new)).expect("the copy is writable");
}
