//! The server on a loopback port, with the test as both the service and the pages.

mod http;
mod rig;
mod socket;
