//! The server's thread.

mod access;
mod assets;
mod board;
mod connection;
mod health;
mod media;
mod messages;
mod presenter;
mod routes;
mod shared;

use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener};
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use axum::serve::ListenerExt;
use tokio::sync::{oneshot, watch};

pub use self::media::Picture;
use self::shared::Shared;
pub use self::shared::{Extras, Hooks};
use crate::settings::{DisplaySettings, WebSettings};
use crate::view::Update;

/// Why the pages cannot be served.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WebError {
    /// The settings contradict each other, or are unsafe.
    #[error("{key}: {fault}")]
    Settings {
        /// The configuration key at fault.
        key: &'static str,
        /// What is wrong, and the remedy.
        fault: String,
    },
    /// Another program listens on this port.
    #[error("port {0} is in use; stop the program that holds it, or set web.port to another")]
    PortInUse(u16),
    /// The system refuses the address for another reason.
    #[error("cannot listen on {address}: {cause}; check web.address and web.port")]
    Listen {
        /// What the settings ask for.
        address: SocketAddr,
        /// The system's answer.
        cause: io::Error,
    },
}

/// Serves the pages on a thread of its own, until it is dropped.
///
/// ```
/// use std::sync::Arc;
///
/// use bayespell_web::{DisplaySettings, Hooks, Server, Update, WebSettings};
///
/// let (requests, _inbox) = crossbeam_channel::unbounded();
/// let hooks = Hooks { requests, clock: || 0.0, metrics: Arc::new(|| "# EOF\n".to_owned()) };
/// let web = WebSettings { port: 0, ..WebSettings::default() };
/// let server = Server::start(&web, &DisplaySettings::default(), hooks)?;
/// assert!(server.url().starts_with("http://127.0.0.1:"));
/// server.publish(Update::TrialOver { selected: None, probability: 0.0 });
/// # Ok::<(), bayespell_web::WebError>(())
/// ```
pub struct Server {
    shared: Arc<Shared>,
    address: SocketAddr,
    running: Option<(oneshot::Sender<()>, JoinHandle<()>)>,
}

impl Server {
    /// Checks the settings and listens. Pages can connect as soon as it returns.
    pub fn start(
        web: &WebSettings,
        display: &DisplaySettings,
        hooks: Hooks,
    ) -> Result<Self, WebError> {
        Self::start_with(web, display, hooks, Extras::default())
    }

    /// The same, with `extras`.
    pub fn start_with(
        web: &WebSettings,
        display: &DisplaySettings,
        hooks: Hooks,
        extras: Extras,
    ) -> Result<Self, WebError> {
        web.check()
            .and(display.check())
            .map_err(|(key, fault)| WebError::Settings { key, fault })?;
        let shared = Arc::new(Shared {
            web: web.clone(),
            display: display.clone(),
            hooks,
            extras,
            clips: watch::Sender::default(),
            board: watch::Sender::default(),
            presenter: watch::Sender::default(),
        });
        let address = SocketAddr::new(web.address, web.port);
        Self::listen(address, shared).map_err(|cause| match cause.kind() {
            io::ErrorKind::AddrInUse => WebError::PortInUse(web.port),
            _ => WebError::Listen { address, cause },
        })
    }

    fn listen(address: SocketAddr, shared: Arc<Shared>) -> io::Result<Self> {
        let listener = TcpListener::bind(address)?;
        let address = listener.local_addr()?;
        listener.set_nonblocking(true)?;
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let listener = {
            let _context = runtime.enter();
            tokio::net::TcpListener::from_std(listener)?
        };
        // Nagle's algorithm would hold a flash's group back until the last message is acknowledged.
        let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
        runtime.spawn(axum::serve(listener, routes::router(Arc::clone(&shared))).into_future());
        let (stop, stopped) = oneshot::channel();
        let thread = thread::Builder::new().name("web".to_owned());
        let thread = thread.spawn(move || drop(runtime.block_on(stopped)))?;
        Ok(Self { shared, address, running: Some((stop, thread)) })
    }

    /// The speller page's address, with the token if there is one.
    pub fn url(&self) -> String {
        self.url_of("")
    }

    /// The operator page's address, with the token if there is one.
    pub fn operator_url(&self) -> String {
        self.url_of("operator")
    }

    fn url_of(&self, path: &str) -> String {
        let host: IpAddr = match self.address.ip() {
            IpAddr::V4(Ipv4Addr::UNSPECIFIED) => Ipv4Addr::LOCALHOST.into(),
            IpAddr::V6(Ipv6Addr::UNSPECIFIED) => Ipv6Addr::LOCALHOST.into(),
            host => host,
        };
        let url = format!("http://{}/{path}", SocketAddr::new(host, self.address.port()));
        match &self.shared.web.token {
            Some(token) => format!("{url}?token={token}"),
            None => url,
        }
    }

    /// Tells the pages, and waits for none of them. A slow page gets the latest update of each
    /// kind, in the order of publishing.
    pub fn publish(&self, update: Update) {
        self.shared.board.send_modify(|board| board.post(update));
    }

    /// Has the speller page play a WAV file of `text`, or else speak with the browser's voice.
    pub fn speak(&self, text: String, sound: Option<Vec<u8>>) {
        let mut clip = None;
        self.shared.clips.send_modify(|clips| clip = sound.map(|sound| clips.add(sound)));
        self.publish(Update::Speech { text, clip });
    }

    /// Whether any page is open.
    pub fn is_watched(&self) -> bool {
        self.shared.pages() > 0
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.running.take() {
            drop(stop);
            if thread.join().is_err() {
                tracing::error!("the web server's thread failed");
            }
        }
    }
}
