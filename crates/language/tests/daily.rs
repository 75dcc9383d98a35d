//! The keys that speak, call, remove and change the board, and text that reads well.

use std::sync::{Arc, LazyLock};

use bayespell_language::{Edit, Editor, EditorSettings, Language, LanguageConfig, Utterance};
use bayespell_paradigm::{Layout, Symbol};
use proptest::prelude::*;

static ENGLISH: LazyLock<Option<Arc<Language>>> = LazyLock::new(|| {
    let mut config = LanguageConfig::default();
    (config.enabled, config.auto_space) = (true, true);
    Language::open(&config).unwrap()
});

fn editor(text: &str) -> Editor {
    let mut settings = EditorSettings::default();
    settings.typing.sentence_case = true;
    Editor::open(&Layout::built_in("letters").unwrap(), ENGLISH.clone(), &settings, text, "")
}

/// Presses the keys, whose names `|` sets apart, and returns what they asked to be heard.
fn press(editor: &mut Editor, names: &str) -> Vec<Utterance> {
    let press = |name| {
        editor.select(editor.layout().find(name).expect(name), 0.99);
        editor.take_utterance()
    };
    names.split('|').filter_map(press).collect()
}

fn prior(editor: &Editor, name: &str) -> f64 {
    editor.prior()[editor.layout().find(name).unwrap().index()]
}

#[test]
fn keys_write_and_speak_as_a_reader_expects() {
    for (before, names, after, spoken) in [
        ("", "H|I|_|I|'|M|_|I|N|.|O|K", "Hi I'm in. Ok", &[][..]),
        ("I need suct", "<word1>|.|<speak>", "I need suction. ", &["I need suction."]),
        ("Hi. How a", "R|<speak>", "Hi. How ar", &["How ar"]),
        ("", "<speak>", "", &[]),
        ("So", "<board:phrases>|Yes.|Thank you.", "So Yes. Thank you. ", &["Yes.", "Thank you."]),
        ("At ", "<board:more>|<board:digits>|9|:|3|0|<board:letters>|_|A", "At 9:30 a", &[]),
        ("I don't. ", "<board:more>|<delete-word>|D", "I d", &[]),
        ("I don't. ", "<board:more>|<delete-word>|<backspace>", "I don't. ", &[]),
        ("Hi. ", "<board:more>|<clear>|A", "A", &[]),
        ("Hi. ", "<board:more>|<clear>|<backspace>", "Hi. ", &[]),
        ("So ", "I|_|<backspace>|T", "So it", &[]),
    ] {
        let mut editor = editor(before);
        let heard = press(&mut editor, names);
        let spoken = Vec::from_iter(spoken.iter().map(|&it| Utterance::Speech(it.to_owned())));
        assert_eq!((editor.text(), heard), (after, spoken), "{names}");
    }
}

#[test]
fn a_single_word_is_a_phrase_only_where_there_are_no_letters() {
    for (keys, text) in [("TH A B", "THTH"), ("TH TEA", "TH TH ")] {
        let layout = Layout::new(&[keys.split(' ').map(str::to_owned).collect()]).unwrap();
        let mut editor = Editor::open(&layout, None, &EditorSettings::default(), "", "");
        press(&mut editor, "TH|TH");
        assert_eq!(editor.text(), text);
    }
}

#[test]
fn completions_are_shown_as_they_will_be_written() {
    assert_eq!(editor("Thank ").completions()[0], "you");
    assert!(editor("Yes. ").completions().contains(&"I".to_owned()));
    assert!(editor("I think i").completions().contains(&"I'm".to_owned()));
}

#[test]
fn cleared_text_stays_in_the_history_and_its_words_are_still_offered() {
    let mut editor = editor("Ask zbynek. ");
    press(&mut editor, "<board:more>|<clear>|Z|B");
    assert_eq!((editor.history(), &*editor.completions()[0]), ("Ask zbynek. \n", "Zbynek"));
    press(&mut editor, "<backspace>|<backspace>|<backspace>");
    assert_eq!((editor.history(), editor.text()), ("", "Ask zbynek. "));
}

#[test]
fn a_call_takes_two_selections_in_a_row() {
    let mut editor = editor("");
    assert_eq!(press(&mut editor, "<call>|A|<call>"), []);
    assert!(prior(&editor, "<call>") > 0.4);
    editor.pass();
    assert!(prior(&editor, "<call>") < 0.01);
    assert_eq!(press(&mut editor, "<call>|<call>|<call>"), [Utterance::Call]);
}

#[test]
fn so_does_waking_and_nothing_else_works_during_a_rest() {
    let mut editor = editor("Hi");
    assert_eq!(press(&mut editor, "<pause>|<pause>|<speak>|<call>|<call>|<pause>"), []);
    editor.pass();
    press(&mut editor, "<board:more>|<pause>");
    assert!(editor.is_resting());
    assert_eq!(editor.select(editor.half_chosen().unwrap(), 0.99), Edit::Resumed);
}

#[test]
fn the_prior_and_the_stakes_follow_what_a_key_does() {
    assert!(prior(&editor("Hi th"), "<speak>") < 0.02);
    let mut editor = editor("Hi");
    press(&mut editor, ".");
    assert!(prior(&editor, "<speak>") > 0.1);
    press(&mut editor, "<board:more>|<board:yes-no>");
    assert!((prior(&editor, "Yes.") - prior(&editor, "No.")).abs() < 1e-12);
    assert_eq!(
        Vec::from_iter(editor.stakes().map(|stake| stake > 1.0)),
        [true, false, false, true]
    );
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn any_selections_can_be_taken_back_and_leave_a_way_to_any_text(
        restored in "\\PC{0,12}|[a-zİßi'’ .\u{301}]{0,12}",
        presses in prop::collection::vec(0..42_usize, 0..14),
    ) {
        let (mut editor, mut texts) = (editor(&restored), Vec::new());
        for index in presses {
            let (before, symbol) = (editor.text().to_owned(), index % editor.layout().keys().len());
            match editor.select(Symbol::new(symbol), 0.9) {
                Edit::Typed => texts.push(before),
                Edit::Deleted { whole_selection: true } => {
                    prop_assert_eq!(Some(editor.text().to_owned()), texts.pop());
                }
                _ => {}
            }
            prop_assert!((editor.prior().iter().sum::<f64>() - 1.0).abs() < 1e-9);
        }
        for _ in 0..80 {
            let Some(symbol) = editor.key_towards("oh, 42") else { break };
            editor.select(symbol, 0.99);
        }
        prop_assert_eq!(editor.text().trim_end().to_lowercase(), "oh, 42");
    }
}
