//! How far liblsl looks for streams.

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::path::Path;

use bayespell_stream::Scope;

use crate::TransportError;

const VARIABLE: &str = "LSLAPICFG";
const LOOPBACK: &str = include_str!("loopback.cfg");
const LAN: &str = "[multicast]\nResolveScope = site\n[lab]\nKnownPeers = {127.0.0.1}\n";

/// Sets liblsl's scope for this process, unless the user's own `LSLAPICFG` does.
///
/// # Safety
/// It sets an environment variable, so no other thread may be using the environment.
pub unsafe fn configure(scope: Scope) -> Result<(), TransportError> {
    if let Some(path) = std::env::var_os(VARIABLE).filter(|path| !path.is_empty()) {
        let fault = fault_in(Path::new(&path));
        return fault.map_or(Ok(()), |fault| {
            Err(TransportError::UserConfiguration { path: path.into(), fault })
        });
    }
    // SAFETY: the caller's promise is the same.
    unsafe { install(if scope == Scope::Lan { LAN } else { LOOPBACK }) }
}

/// Keeps this process's LSL on loopback, whatever the user has configured.
///
/// # Safety
/// As for [`configure`].
pub unsafe fn confine_to_loopback() -> Result<(), TransportError> {
    // SAFETY: the caller's promise is the same.
    unsafe { install(LOOPBACK) }
}

/// liblsl reads only files. This one is in memory, so it needs no disk and leaves nothing behind.
unsafe fn install(configuration: &str) -> Result<(), TransportError> {
    // SAFETY: the name is a C string.
    let descriptor = unsafe { libc::memfd_create(c"lsl_api.cfg".as_ptr(), libc::MFD_CLOEXEC) };
    if descriptor < 0 {
        return Err(io::Error::last_os_error().into());
    }
    // SAFETY: the descriptor is new, so nothing else owns it.
    let file = Box::leak(Box::new(unsafe { File::from_raw_fd(descriptor) }));
    file.write_all(configuration.as_bytes())?;
    let path = format!("/proc/self/fd/{}", file.as_raw_fd());
    File::open(&path)?;
    // SAFETY: the caller promises that no other thread uses the environment.
    unsafe { std::env::set_var(VARIABLE, path) };
    Ok(())
}

/// What would make liblsl ignore a configuration file.
fn fault_in(path: &Path) -> Option<String> {
    let is_ini = |line: &str| {
        let line = line.trim();
        line.is_empty()
            || line.starts_with([';', '#'])
            || line.starts_with('[') && line.contains(']')
            || line.contains('=')
    };
    match std::fs::read(path) {
        Err(error) => Some(format!("it cannot be read ({error})")),
        Ok(bytes) => (String::from_utf8_lossy(&bytes).lines().position(|line| !is_ini(line)))
            .map(|line| format!("its line {} is neither a section nor a setting", line + 1)),
    }
}
