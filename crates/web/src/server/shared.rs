//! What the server's connections share with each other, and with the service.

use std::sync::Arc;
use std::time::Duration;

use crossbeam_channel::{SendTimeoutError, Sender};
use tokio::sync::watch;

use super::board::Board;
use super::presenter::Presenter;
use crate::settings::{DisplaySettings, WebSettings};
use crate::view::Request;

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
        let flashing = self.board.borrow().overview().is_some_and(|now| now.status.flashing);
        self.presenter.send_if_modified(|presenter| {
            let before = presenter.page();
            decision(presenter, flashing).into_iter().for_each(|request| self.ask(request));
            presenter.page() != before
        });
    }
}
