//! XML as LSL's programs write it. liblsl lets through any name and any character, so this does too.

use quick_xml::Reader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};

/// Deeper elements are passed over. A channel's label is the fifth.
const MAX_DEPTH: usize = 8;
/// Reading stops after so many elements.
const MAX_ELEMENTS: usize = 200_000;

#[derive(Debug, Default)]
pub(crate) struct Element {
    name: String,
    text: String,
    children: Vec<Self>,
}

impl Element {
    /// The outermost element, as far as it can be read.
    pub(crate) fn parse(xml: &str) -> Option<Self> {
        let mut reader = Reader::from_str(xml);
        let leniency = reader.config_mut();
        leniency.allow_dangling_amp = true;
        leniency.check_end_names = false;
        leniency.expand_empty_elements = true;

        let (mut open, mut depth, mut elements) = (Vec::<Self>::new(), 0, 0);
        while elements < MAX_ELEMENTS {
            let text = match reader.read_event() {
                Ok(Event::Start(start)) => {
                    (depth, elements) = (depth + 1, elements + 1);
                    open.extend((depth <= MAX_DEPTH).then(|| Self::named(&start)));
                    continue;
                }
                Ok(Event::End(_)) if depth > 1 => {
                    if depth == open.len() {
                        close_last(&mut open);
                    }
                    depth -= 1;
                    continue;
                }
                Ok(Event::End(_) | Event::Eof) | Err(_) => break,
                Ok(Event::Text(text)) => text.to_string(),
                Ok(Event::CData(text)) => text.to_string(),
                Ok(Event::GeneralRef(reference)) => resolve(&reference),
                Ok(_) => continue,
            };
            if let Some(element) = open.get_mut(depth.saturating_sub(1)) {
                element.text += &text;
            }
        }
        while open.len() > 1 {
            close_last(&mut open);
        }
        open.pop()
    }

    pub(crate) fn children(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub(crate) fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    /// A child's text, without padding or control characters. It is empty if there is none.
    pub(crate) fn text_of(&self, name: &str) -> String {
        let text = self.child(name).map_or("", |child| &child.text);
        text.replace(char::is_control, " ").trim().to_owned()
    }

    fn named(start: &BytesStart) -> Self {
        Self { name: start.name().as_ref().to_owned(), ..Self::default() }
    }
}

fn close_last(open: &mut Vec<Element>) {
    if let (Some(child), Some(parent)) = (open.pop(), open.last_mut()) {
        parent.children.push(child);
    }
}

/// What `&reference;` stands for. One that is unknown stays as it is.
fn resolve(reference: &BytesRef) -> String {
    let name: &str = reference;
    match (reference.resolve_char_ref(), resolve_xml_entity(name)) {
        (Ok(Some(letter)), _) => letter.into(),
        (_, Some(text)) => text.to_owned(),
        _ => format!("&{name};"),
    }
}
