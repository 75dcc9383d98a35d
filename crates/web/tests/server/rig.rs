use std::io::{Read, Write};
use std::net::TcpStream;
use std::sync::Arc;
use std::time::Duration;

use bayespell_paradigm::Layout;
use bayespell_web::{
    DisplaySettings, Hooks, Request, Server, Stage, Status, StreamView, Update, WebError,
    WebSettings,
};
use crossbeam_channel::Receiver;
use serde_json::{Value, json};
use tungstenite::{Message, WebSocket};

/// The service's clock stands still at this time.
pub(crate) const NOW: f64 = 1000.0;
const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) struct Rig {
    pub(crate) server: Server,
    pub(crate) requests: Receiver<Request>,
}

impl Rig {
    pub(crate) fn new() -> Self {
        Self::with(json!({"port": 0}), json!({})).unwrap()
    }

    pub(crate) fn with(web: Value, display: Value) -> Result<Self, WebError> {
        let web: WebSettings = serde_json::from_value(web).unwrap();
        let display: DisplaySettings = serde_json::from_value(display).unwrap();
        let (sender, requests) = crossbeam_channel::unbounded();
        let metrics = Arc::new(|| "# EOF\n".to_owned());
        let hooks = Hooks { requests: sender, clock: || NOW, metrics };
        Ok(Self { server: Server::start(&web, &display, hooks)?, requests })
    }

    pub(crate) fn host(&self) -> String {
        self.server.url().split('/').nth(2).unwrap().to_owned()
    }

    pub(crate) fn port(&self) -> u16 {
        self.host().rsplit(':').next().unwrap().parse().unwrap()
    }

    fn connect(&self) -> TcpStream {
        let stream = TcpStream::connect(self.host()).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream
    }

    /// The status code, and the whole response. Each of `headers` ends in CRLF.
    pub(crate) fn get(&self, path: &str, headers: &str) -> (u16, String) {
        let (mut stream, host) = (self.connect(), self.host());
        write!(stream, "GET {path} HTTP/1.0\r\nHost: {host}\r\n{headers}\r\n").unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        (response.split(' ').nth(1).unwrap().parse().unwrap(), response)
    }

    pub(crate) fn open(&self, role: &str) -> Page {
        let url = format!("ws://{}/socket/{role}", self.host());
        let mut page = Page(tungstenite::client(url, self.connect()).unwrap().0);
        page.expect("hello");
        page
    }

    pub(crate) fn presenter(&self) -> Page {
        let mut page = self.open("speller");
        page.send(json!({"type": "present"}));
        page.settle();
        page
    }

    pub(crate) fn request(&self) -> Request {
        self.requests.recv_timeout(PATIENCE).unwrap()
    }
}

pub(crate) struct Page(pub(crate) WebSocket<TcpStream>);

impl Page {
    pub(crate) fn send(&mut self, message: Value) {
        self.0.send(Message::text(message.to_string())).unwrap();
    }

    /// `None` once the connection has closed.
    pub(crate) fn read(&mut self) -> Option<Value> {
        serde_json::from_str(self.0.read().ok()?.to_text().ok()?).ok()
    }

    /// The messages up to and including the next one of this type.
    pub(crate) fn expect(&mut self, kind: &str) -> Vec<Value> {
        let mut messages: Vec<Value> = Vec::new();
        while messages.last().is_none_or(|last| last["type"] != kind) {
            messages.push(self.read().expect("the connection is open"));
        }
        messages
    }

    /// Returns once the server has handled all that was sent.
    pub(crate) fn settle(&mut self) {
        self.send(json!({"type": "clock", "sent": 5.0}));
        let answer = self.expect("clock").pop();
        assert_eq!(answer, Some(json!({"type": "clock", "sent": 5.0, "time": NOW})));
    }
}

pub(crate) fn status(flashing: bool, healthy: bool) -> Update {
    Update::Status(Box::new(Status {
        stage: Stage::Typing,
        flashing,
        browser_stimuli: true,
        streams: vec![StreamView { role: "EEG", healthy, description: "amplifier".to_owned() }],
        layout: Layout::default(),
        text: "PRIVATE".to_owned(),
        completions: Vec::new(),
        resting: false,
        simulated: true,
        pointing: false,
        selections: 7,
        characters_per_minute: None,
        flashes_per_selection: None,
        late_frames: 0,
        measured_latency_ms: None,
        notices: Vec::new(),
    }))
}
