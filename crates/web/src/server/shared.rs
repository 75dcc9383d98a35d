//! What the server's connections share with each other, and with the service.

use std::sync::Arc;
use std::time::Duration;

use crossbeam_channel::{SendTimeoutError, Sender};
use tokio::sync::watch;

use super::board::Board;
use super::media::{Clips, Picture};
use super::presenter::Presenter;
use crate::care::Order;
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

/// What a server offers besides the flashes and their commands. By default, that is nothing.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Extras {
    /// Where the pages' orders go. While it is full, they are dropped.
    pub orders: Option<Sender<Order>>,
    /// Served at `/picture`.
    pub picture: Option<Picture>,
}

pub(crate) struct Shared {
    pub(crate) web: WebSettings,
    pub(crate) display: DisplaySettings,
    pub(crate) hooks: Hooks,
    pub(crate) extras: Extras,
    pub(crate) clips: watch::Sender<Clips>,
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

    pub(crate) fn order(&self, order: Order) {
        if self.extras.orders.as_ref().is_some_and(|orders| orders.try_send(order).is_err()) {
            tracing::warn!("the service is too busy to take a page's order");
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
