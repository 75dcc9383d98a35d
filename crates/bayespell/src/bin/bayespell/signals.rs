//! Ending on a signal.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use bayespell::live::Stop;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;

/// A stop that is requested by SIGINT, SIGTERM or SIGHUP. A second signal ends the process at once.
pub(crate) fn stop_signal() -> io::Result<Stop> {
    // A limit on file size must fail the write, as a full disk does, and not end the process.
    signal_hook::flag::register(SIGXFSZ, Arc::new(AtomicBool::new(false)))?;
    let mut signals = Signals::new([SIGINT, SIGTERM, SIGHUP])?;
    let stop = Stop::new();
    let on_signal = stop.clone();
    std::thread::spawn(move || {
        let mut signals = signals.forever();
        signals.next();
        on_signal.request();
        let first = std::time::Instant::now();
        // A supervisor may signal both the process and its group, which is one request.
        if signals.any(|_| first.elapsed().as_secs() >= 1) {
            std::process::exit(1);
        }
    });
    Ok(stop)
}
