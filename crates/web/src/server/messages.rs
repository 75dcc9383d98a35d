//! The WebSocket's JSON messages, besides [`Update`](crate::Update). `pages/shared/types.d.ts`
//! is their other end.

use bayespell_paradigm::{Marker, Symbol};
use serde::{Deserialize, Serialize};

use super::presenter::PageId;
use crate::care::Order;
use crate::settings::DisplaySettings;

#[derive(Debug, Serialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub(crate) enum ToPage<'a> {
    /// The first message.
    Hello { page: PageId, display: &'a DisplaySettings },
    /// The page that now presents.
    Presenter { page: Option<PageId> },
    /// Asks for a sign of life. A hidden tab's timers are throttled, but its messages are not.
    Beat,
    /// The service's time, in answer to a question that the page sent at `sent` on its own clock.
    Clock { sent: f64, time: f64 },
}

#[derive(Debug, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub(crate) enum FromPage {
    Clock {
        sent: f64,
    },
    Present {
        former: Option<PageId>,
    },
    TakeOver,
    Marker {
        time: f64,
        marker: Marker,
    },
    LateFrames {
        count: u16,
    },
    Hidden,
    Escape,
    Calibrate,
    Start,
    Pause,
    Undo,
    Attend {
        symbol: Option<Symbol>,
    },
    #[serde(untagged)]
    Order(Order),
}
