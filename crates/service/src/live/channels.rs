//! The ways by which the other threads reach the service's loop.

use std::time::Instant;

use bayespell_session::Message;
use bayespell_web::{Order, Request};
use crossbeam_channel::{Receiver, Sender, bounded, unbounded};

use crate::voice::Clip;

/// Chunks, requests or orders that may wait for the loop. Beyond that, chunks wait in liblsl.
const INPUT_QUEUE: usize = 256;

#[derive(Clone)]
pub(super) struct Senders {
    /// From the streams, with the time of arrival.
    pub(super) news: Sender<(Message, Instant)>,
    pub(super) requests: Sender<Request>,
    pub(super) orders: Sender<Order>,
    /// From the threads that fit and adapt.
    pub(super) results: Sender<Message>,
    pub(super) warnings: Sender<String>,
    pub(super) clips: Sender<Clip>,
}

pub(super) struct Receivers {
    pub(super) news: Receiver<(Message, Instant)>,
    pub(super) requests: Receiver<Request>,
    pub(super) orders: Receiver<Order>,
    pub(super) results: Receiver<Message>,
    pub(super) warnings: Receiver<String>,
    pub(super) clips: Receiver<Clip>,
}

pub(super) fn channels() -> (Senders, Receivers) {
    let (news, requests, orders) =
        (bounded(INPUT_QUEUE), bounded(INPUT_QUEUE), bounded(INPUT_QUEUE));
    let (results, warnings, clips) = (unbounded(), unbounded(), unbounded());
    let senders = Senders {
        news: news.0,
        requests: requests.0,
        orders: orders.0,
        results: results.0,
        warnings: warnings.0,
        clips: clips.0,
    };
    let receivers = Receivers {
        news: news.1,
        requests: requests.1,
        orders: orders.1,
        results: results.1,
        warnings: warnings.1,
        clips: clips.1,
    };
    (senders, receivers)
}
