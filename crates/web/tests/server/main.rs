//! The server on a loopback port, with the test as both the service and the pages.

mod health;
mod http;
mod rig;
mod socket;
