//! Our changes to liblsl 1.13.
//!
//! Its sample queue waits on a condition variable. As shipped it polls every millisecond, for each
//! inlet and each reader of an outlet, which costs more processor time than all of spelling does.
//! It also has a data race when it is full.
//!
//! And its search calls on `reach.h`, so that it covers every adapter and every local outlet.

use std::fs;
use std::path::Path;

const QUEUE_HEADER: &str = "src/consumer_queue.h";
const QUEUE: &str = "src/consumer_queue.cpp";
const CONFIG_HEADER: &str = "src/api_config.h";
const CONFIG: &str = "src/api_config.cpp";
const RESOLVER: &str = "src/resolve_attempt_udp.cpp";
const RESPONDER: &str = "src/udp_server.cpp";

/// A file, the text to find in it once, and what goes before that text.
const INSERTIONS: [(&str, &str, &str); 11] = [
    (QUEUE_HEADER, "#include \"common.h\"", "#include <condition_variable>\n#include <mutex>\n"),
    (QUEUE_HEADER, "buffer_type buffer_;", "std::mutex mutex_; std::condition_variable filled_;\n"),
    (
        QUEUE,
        "while (!buffer_.push(",
        "std::lock_guard<std::mutex> lock(mutex_); filled_.notify_one();\n",
    ),
    (QUEUE, "sample_p result;", "std::unique_lock<std::mutex> lock(mutex_);\n"),
    (
        CONFIG_HEADER,
        "const std::vector<std::string> &known_peers()",
        "std::vector<std::string> interfaces_;\n",
    ),
    (
        CONFIG,
        "known_peers_ = ",
        "interfaces_ = parse_set(pt.get(\"multicast.Interfaces\", \"{}\"));\n",
    ),
    (RESOLVER, "#include \"socket_utils.h\"", "#include \"reach.h\"\n"),
    (
        RESOLVER,
        "sock.async_send_to(",
        "if (ep.address().is_v4() && &sock != &unicast_socket_) {
            reach::ask_each_adapter(
                sock.native_handle(), query_msg_, ep.address().to_v4().to_uint(), ep.port());
            return send_next_query(++i);
        }\n",
    ),
    (RESPONDER, "#include \"socket_utils.h\"", "#include \"reach.h\"\n"),
    (
        RESPONDER,
        "if (addr.is_multicast() && !is_broadcast) {",
        "if (addr.is_multicast() && addr.is_v4() && listen_address.empty())
            reach::join_on_each_adapter(socket_->native_handle(), addr.to_v4().to_uint());
        else ",
    ),
    (
        RESPONDER,
        "std::string query; getline(",
        "if (!time_services_enabled_ && remote_endpoint_.address() == ip::address_v4::loopback())
            reach::pass_to_all_outlets(socket_->native_handle(), std::string(buffer_, len));\n",
    ),
];
const POLL: &str = "lslboost::this_thread::sleep_for(lslboost::chrono::milliseconds(1));";
const WAIT: &str =
    "filled_.wait_for(lock, std::chrono::duration<double>(timeout - lsl::lsl_clock()));";

/// Changes a copy of liblsl's source.
pub(crate) fn apply(source: &Path) {
    fs::write(source.join("src/reach.h"), include_str!("reach.h")).expect("the copy is writable");
    for (file, anchor, insertion) in INSERTIONS {
        replace(&source.join(file), anchor, &format!("{insertion}{anchor}"));
    }
    replace(&source.join(QUEUE), POLL, WAIT);
}

fn replace(file: &Path, old: &str, new: &str) {
    let text = fs::read_to_string(file).expect("liblsl's source was copied");
    assert_eq!(text.matches(old).count(), 1, "this is not liblsl 1.13.1; build with --locked");
    fs::write(file, text.replace(old, new)).expect("the copy is writable");
}
