//! The XML form of a stream's description, which LSL sends and XDF stores.

use std::fmt::Write;

use roxmltree::{Document, Node};

use crate::{Channel, SampleFormat, StreamInfo};

/// Why a stream's description cannot be used.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("a stream's header {0}; check the program that made the stream")]
pub struct HeaderError(String);

const FORMATS: [(SampleFormat, &str); 7] = [
    (SampleFormat::Float32, "float32"),
    (SampleFormat::Float64, "double64"),
    (SampleFormat::Int8, "int8"),
    (SampleFormat::Int16, "int16"),
    (SampleFormat::Int32, "int32"),
    (SampleFormat::Int64, "int64"),
    (SampleFormat::Text, "string"),
];

/// Elements in a header. The parser recurses, so this also bounds its stack.
const MAX_NODES: u32 = 200_000;

impl SampleFormat {
    /// The format's name in LSL and XDF.
    pub fn name(self) -> &'static str {
        FORMATS.iter().find(|(format, _)| *format == self).map_or("", |(_, name)| name)
    }
}

impl StreamInfo {
    /// Reads the description that LSL sends and XDF stores.
    pub fn from_xml(xml: &str) -> Result<Self, HeaderError> {
        let options = roxmltree::ParsingOptions { nodes_limit: MAX_NODES, ..Default::default() };
        let document = Document::parse_with_options(xml.trim_end_matches('\0'), options)
            .map_err(|error| HeaderError(format!("is not XML ({error})")))?;
        let root = document.root_element();
        let refuse = |field: &str, wanted: &str| {
            HeaderError(format!("has {field} {:?}, which is not {wanted}", text(root, field)))
        };

        let count = (text(root, "channel_count").parse().ok())
            .filter(|count| (1..=Self::MAX_CHANNELS).contains(count))
            .ok_or_else(|| refuse("channel_count", &format!("1 to {}", Self::MAX_CHANNELS)))?;
        let rate = (text(root, "nominal_srate").parse().ok())
            .filter(|rate: &f64| rate.is_finite() && *rate >= 0.0)
            .ok_or_else(|| refuse("nominal_srate", "a rate"))?;
        let (format, _) = (FORMATS.into_iter())
            .find(|(_, name)| *name == text(root, "channel_format"))
            .ok_or_else(|| refuse("channel_format", "one of LSL's"))?;

        let description = child(root, "desc");
        let mut channels: Vec<Channel> = (description.and_then(|node| child(node, "channels")))
            .into_iter()
            .flat_map(|list| list.children().filter(|node| node.has_tag_name("channel")))
            .take(count)
            .map(channel)
            .collect();
        channels.resize(count, Channel::default());
        Ok(Self {
            name: text(root, "name"),
            kind: text(root, "type"),
            source_id: text(root, "source_id"),
            rate,
            format,
            channels,
            simulated: description.is_some_and(|node| text(node, "simulated") == "true"),
        })
    }

    /// The description as LSL sends it and XDF stores it.
    pub fn to_xml(&self) -> String {
        let mut xml = String::from("<?xml version=\"1.0\"?><info>");
        element(&mut xml, "name", &self.name);
        element(&mut xml, "type", &self.kind);
        element(&mut xml, "channel_count", &self.channels.len().to_string());
        element(&mut xml, "nominal_srate", &self.rate.to_string());
        element(&mut xml, "channel_format", self.format.name());
        element(&mut xml, "source_id", &self.source_id);
        xml.push_str("<desc>");
        if self.simulated {
            element(&mut xml, "simulated", "true");
        }
        xml.push_str("<channels>");
        for channel in &self.channels {
            xml.push_str("<channel>");
            element(&mut xml, "label", &channel.label);
            element(&mut xml, "unit", &channel.unit);
            element(&mut xml, "type", &channel.kind);
            xml.push_str("</channel>");
        }
        xml + "</channels></desc></info>"
    }
}

fn channel(node: Node) -> Channel {
    let label = Some(text(node, "label")).filter(|label| !label.is_empty());
    Channel {
        // Some drivers write `name` where the specification says `label`.
        label: label.unwrap_or_else(|| text(node, "name")),
        unit: text(node, "unit"),
        kind: text(node, "type"),
    }
}

fn child<'a, 'input>(parent: Node<'a, 'input>, name: &str) -> Option<Node<'a, 'input>> {
    parent.children().find(|node| node.has_tag_name(name))
}

fn text(parent: Node, name: &str) -> String {
    child(parent, name).and_then(|node| node.text()).unwrap_or_default().trim().to_owned()
}

fn element(xml: &mut String, name: &str, text: &str) {
    let escaped = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let forbidden = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    let _ = write!(xml, "<{name}>{}</{name}>", escaped.replace(forbidden, " "));
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn an_absurd_channel_count_is_refused() {
        let xml = StreamInfo::text("a", "b").to_xml().replace(">1<", ">4000000000<");
        assert!(StreamInfo::from_xml(&xml).unwrap_err().to_string().contains("1 to 1024"));
    }

    proptest! {
        #[test]
        fn markup_stays_text(name in "[a-z<>&\"'µ/]{0,12}", rate in 0.0..2e4, simulated: bool) {
            let info = StreamInfo { simulated, ..StreamInfo::eeg(&name, rate, &[&name, "Cz"]) };
            prop_assert_eq!(StreamInfo::from_xml(&info.to_xml()), Ok(info));
        }
    }
}
