//! The server's thread, and what it shares with the service.

use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener};
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use axum::serve::ListenerExt;
use crossbeam_channel::{SendTimeoutError, Sender};
use tokio::sync::{oneshot, watch};

use crate::board::Board;
use crate::presenter::Presenter;
use crate::{DisplaySettings, Request, Update, WebSettings, routes};

/// What the server needs of the service.
#[derive(Clone)]
pub struct Hooks {
    /// Where the pages' requests go. If it is full, the pages wait for up to a second.
    pub requests: Sender<Request>,
    /// The service's clock, in seconds.
    pub clock: fn() -> f64,
    /// The OpenMetrics text for `/metrics`.
    pub metrics: Arc<dyn Fn() -> String + Send + Sync>,
}

/// Why the pages cannot be served.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WebError {
    #[error("{key}: {fault}")]
    Settings { key: &'static str, fault: String },
    #[error("port {0} is in use; stop the program that holds it, or set web.port to another")]
    PortInUse(u16),
    #[error("cannot listen on {address}: {cause}; check web.address and web.port")]
    Listen { address: SocketAddr, cause: io::Error },
}

/// Serves the pages on a thread of its own, until it is dropped.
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
        web.check()
            .and(display.check())
            .map_err(|(key, fault)| WebError::Settings { key, fault })?;
        let shared = Arc::new(Shared {
            web: web.clone(),
            display: display.clone(),
            hooks,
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

pub(crate) struct Shared {
    pub(crate) web: WebSettings,
    pub(crate) display: DisplaySettings,
    pub(crate) hooks: Hooks,
    pub(crate) board: watch::Sender<Board>,
    pub(crate) presenter: watch::Sender<Presenter>,
}

impl Shared {
    pub(crate) fn pages(&self) -> usize {
        self.board.receiver_count()
    }

    pub(crate) fn ask(&self, request: Request) {
        let sent = self.hooks.requests.send_timeout(request, Duration::from_secs(1));
        if let Err(SendTimeoutError::Timeout(request)) = sent {
            tracing::warn!(?request, "the service is too busy to take a page's request");
        }
    }

    /// Runs `decision`, which is told whether the flashes are on. The service gets its requests,
    /// and the pages hear of a new presenter.
    pub(crate) fn decide<Requests: IntoIterator<Item = Request>>(
        &self,
        decision: impl FnOnce(&mut Presenter, bool) -> Requests,
    ) {
        let flashing = self.board.borrow().status().is_some_and(|status| status.flashing);
        self.presenter.send_if_modified(|presenter| {
            let before = presenter.page();
            decision(presenter, flashing).into_iter().for_each(|request| self.ask(request));
            presenter.page() != before
        });
    }
}
