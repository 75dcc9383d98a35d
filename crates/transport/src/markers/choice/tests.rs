use std::sync::mpsc::{Receiver, channel};

use bayespell_paradigm::{CodeOrder, Layout, MarkerSettings};
use bayespell_stream::{Channel, Samples};

use super::*;

const FLASHES: [u8; 12] = [7, 2, 11, 5, 9, 1, 12, 4, 8, 3, 10, 6];

struct Room {
    choice: Choice,
    news: Receiver<News>,
    now: Instant,
    stamp: f64,
}

impl Room {
    fn new(marker_channel: Option<&str>) -> Self {
        let settings = MarkerSettings { codes: Some(CodeOrder::RowsFirst), ..Default::default() };
        let (reader, (sender, news)) = (MarkerReader::new(Layout::default(), settings), channel());
        let tell = Box::new(move |news| sender.send(news).unwrap());
        let choice = Choice::new(reader, marker_channel.map(str::to_owned), tell);
        Self { choice, news, now: Instant::now(), stamp: 0.0 }
    }

    fn wait(&mut self, seconds: f64) {
        (self.now, self.stamp) =
            (self.now + Duration::from_secs_f64(seconds), self.stamp + seconds);
    }

    /// A stream whose name is its id without any `'`.
    fn open(&mut self, uid: &str, labels: &[&str]) {
        let label = |label: &&str| Channel { label: label.to_string(), ..Channel::default() };
        let mut info = StreamInfo::text(uid.trim_end_matches('\''), "Markers");
        info.channels = labels.iter().map(label).collect();
        self.wait(0.1);
        self.choice.add(uid, "host".to_owned(), info, self.now);
    }

    fn say(&mut self, uid: &str, sample: &[&dyn ToString]) {
        self.wait(0.125);
        let samples = Samples::Text(sample.iter().map(|value| value.to_string()).collect());
        self.choice.hear(uid, Chunk { stamps: vec![self.stamp], samples }, self.now);
    }

    fn flash(&mut self, uid: &str) {
        FLASHES.iter().for_each(|code| self.say(uid, &[code]));
    }

    /// The news, with each marker as its first channel.
    fn told(&self) -> String {
        let word = |news| match news {
            News::Connected(info) => format!("<{}{}>", info.name, info.channels[0].label),
            News::Chunk(chunk) => match chunk.channel(0).samples {
                Samples::Text(texts) => texts.join(" "),
                Samples::Numbers(_) => unreachable!(),
            },
            News::Doubt(_) => "?".to_owned(),
            _ => "lost".to_owned(),
        };
        Vec::from_iter(self.news.try_iter().map(word)).join(" ")
    }
}

fn sequences(count: usize) -> String {
    vec![FLASHES.map(|code| code.to_string()).join(" "); count].join(" ")
}

#[test]
fn the_stream_that_flashes_is_followed_from_its_first_marker() {
    for stray in [None, Some("Recording starts"), Some("S  1")] {
        let mut room = Room::new(None);
        room.open("amplifier", &[""]);
        room.open("program", &[""]);
        assert_eq!(room.told(), "<amplifier>");
        stray.iter().for_each(|text| room.say("amplifier", &[text]));
        assert_eq!(room.told(), stray.unwrap_or_default());
        room.flash("program");
        room.say("amplifier", &[&"S  2"]);
        assert_eq!(room.told(), format!("<program> {}", sequences(1)), "{stray:?}");
    }
}

#[test]
fn a_neighbour_is_named_and_never_followed_but_a_restart_is() {
    let mut room = Room::new(None);
    room.open("ours", &[""]);
    room.flash("ours");
    room.open("neighbour", &[""]);
    room.wait(60.0);
    room.flash("neighbour");
    room.flash("neighbour");
    assert_eq!(room.told(), format!("<ours> {} ?", sequences(1)));

    room.open("ours'", &[""]);
    room.flash("ours'");
    room.choice.remove("ours");
    assert_eq!(room.told(), format!("<ours> {}", sequences(1)));
}

#[test]
fn a_mirror_takes_over_only_when_the_stream_is_lost() {
    let mut room = Room::new(None);
    room.open("a", &[""]);
    room.open("b", &[""]);
    for (uid, code) in [("a", 1), ("b", 1), ("b", 2), ("a", 2), ("b", 3)] {
        room.say(uid, &[&code]);
    }
    room.choice.remove("a");
    room.say("b", &[&4]);
    assert_eq!(room.told(), "<a> 1 2 lost <b> 4");
}

#[test]
fn the_channel_with_the_codes_comes_first_and_no_marker_is_lost() {
    for (setting, opening) in [
        (None, "<scount> <sid>"),
        (Some("ID"), "<sid>"),
        (Some("#4"), "<sid>"),
        (Some("x"), "<scount> ? <sid>"),
    ] {
        let mut room = Room::new(setting);
        room.open("s", &["count", "is_target", "milliseconds", "id"]);
        for (count, code) in (1..).zip(FLASHES.repeat(3)) {
            room.say("s", &[&count, &u8::from(code % 6 == 1), &(99 + code % 3), &code]);
        }
        assert_eq!(room.told(), format!("{opening} {}", sequences(3)));
    }
}

#[test]
fn text_of_ours_shows_its_channel_at_once() {
    let mut room = Room::new(None);
    room.open("s", &["1", "2"]);
    room.say("s", &[&17.25, &"Trial Started"]);
    assert_eq!(room.told(), "<s1> <s2> Trial Started");
}
