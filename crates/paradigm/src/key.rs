//! What a key does, and its name.

use std::fmt;

/// What selecting a symbol does. It displays as its name in layouts, markers and events.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Key {
    /// Types its text: a letter, a sign or a whole phrase.
    Text(String),
    /// `_`
    Space,
    /// `<backspace>`
    Backspace,
    /// `<pause>`
    Pause,
    /// `<word1>` is `Completion(0)`: the likeliest word that the text may go on with.
    Completion(usize),
    /// `<speak>` says the sentence in progress, or else the last one.
    Speak,
    /// `<call>`, chosen twice in a row, rings for help.
    Call,
    /// `<delete-word>`
    DeleteWord,
    /// `<clear>` starts a new text.
    Clear,
    /// `<board:NAME>` goes to another of the [`Boards`](crate::Boards).
    Board(String),
}

/// The keys whose names never vary. A key's first name is the one that it displays as.
const NAMES: [(&str, Key); 9] = [
    ("_", Key::Space),
    (" ", Key::Space),
    ("<space>", Key::Space),
    ("<backspace>", Key::Backspace),
    ("<pause>", Key::Pause),
    ("<speak>", Key::Speak),
    ("<call>", Key::Call),
    ("<delete-word>", Key::DeleteWord),
    ("<clear>", Key::Clear),
];

impl Key {
    pub(crate) fn named(name: &str) -> Self {
        let within = |start| name.strip_prefix(start)?.strip_suffix('>');
        if let Some((_, key)) = NAMES.into_iter().find(|(known, _)| *known == name) {
            key
        } else if let Some(Ok(number @ 1..)) = within("<word").map(str::parse::<u8>) {
            Self::Completion(usize::from(number) - 1)
        } else if let Some(board) = within("<board:").filter(|board| !board.is_empty()) {
            Self::Board(board.to_owned())
        } else {
            Self::Text(if name == "<underscore>" { "_" } else { name }.to_owned())
        }
    }

    /// Whether it is written like a key that does something, but only types that name.
    pub(crate) fn is_unknown(&self) -> bool {
        let Self::Text(text) = self else { return false };
        text.strip_prefix('<')
            .and_then(|rest| rest.strip_suffix('>'))
            .is_some_and(|name| name.starts_with(char::is_alphabetic))
    }
}

impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) if text == "_" => formatter.write_str("<underscore>"),
            Self::Text(text) => formatter.write_str(text),
            Self::Completion(rank) => write!(formatter, "<word{}>", rank + 1),
            Self::Board(name) => write!(formatter, "<board:{name}>"),
            _ => {
                let (name, _) = NAMES.into_iter().find(|(_, key)| key == self).ok_or(fmt::Error)?;
                formatter.write_str(name)
            }
        }
    }
}
