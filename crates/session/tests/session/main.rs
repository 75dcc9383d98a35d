//! The session, driven by a simulated world that needs no socket, file or clock.

mod board;
mod care;
mod enough;
mod other_programs;
mod presenter;
mod random;
mod transitions;
mod world;
