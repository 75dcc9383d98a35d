//! Ending on a signal.

use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::{io, mem, ptr};

use bayespell::live::Stop;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;

/// A stop that is requested by SIGINT, SIGTERM or, except under `nohup`, SIGHUP. A second signal
/// ends the process at once.
pub(crate) fn stop_signal() -> io::Result<Stop> {
    // A limit on file size must fail the write, as a full disk does, and not end the process.
    signal_hook::flag::register(SIGXFSZ, Arc::new(AtomicBool::new(false)))?;
    let hang_up = (!is_ignored(SIGHUP)).then_some(SIGHUP);
    let mut signals = Signals::new([SIGINT, SIGTERM].into_iter().chain(hang_up))?;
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

/// Whether whoever started the process has set this signal to be ignored.
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`. Without a new action, the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
