//! The speller and operator pages, and their server.
//!
//! The service publishes [`Update`]s and receives [`Request`]s. The pages are in `pages/`, and are
//! embedded as they stand.
//!
//! ```
//! use std::sync::Arc;
//!
//! use bayespell_web::{DisplaySettings, Hooks, Server, Update, WebSettings};
//!
//! let (requests, _inbox) = crossbeam_channel::unbounded();
//! let hooks = Hooks { requests, clock: || 0.0, metrics: Arc::new(|| "# EOF\n".to_owned()) };
//! let web = WebSettings { port: 0, ..WebSettings::default() };
//! let server = Server::start(&web, &DisplaySettings::default(), hooks)?;
//! assert!(server.url().starts_with("http://127.0.0.1:"));
//! server.publish(Update::TrialOver { selected: None, probability: 0.0 });
//! # Ok::<(), bayespell_web::WebError>(())
//! ```

mod access;
mod assets;
mod board;
mod connection;
mod messages;
mod presenter;
mod routes;
mod server;
mod settings;
mod view;

pub use server::{Hooks, Server, WebError};
pub use settings::{Colour, Corner, DisplaySettings, WebSettings};
pub use view::*;
