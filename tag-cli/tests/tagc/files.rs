//! Files as editors and other systems save them.

use serde_json::json;

use crate::{Folder, GRAMMARS};

fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{text}");
    vec![
        ("byte-order mark", marked.clone().into()),
        ("UTF-16 LE", marked.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16 BE, unmarked", text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("Latin-1", text.chars().map(|char| u8::try_from(char).unwrap()).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("decomposed", text.replace('ë', "e\u{308}").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("non-breaking spaces", text.replace(' ', "\u{A0}").into()),
        ("trailing spaces", text.replace('\n', " \u{A0}\t\n").into()),
        ("no last newline", text.trim_end().into()),
    ]
}

#[test]
fn saved_sentences_give_the_same_answers() {
    let folder = Folder::new();
    for (grammar, text) in [("agree.tg", "Zoë sleeps\n\nZoë\nZoë she\n"), ("abcd.tg", "abcd\n\nab\naabbccdd\n")] {
        let call = format!("parse {grammar} --json --list 1");
        let clean = folder.run(&call, text).exits(1).answers();
        assert_eq!(clean[0]["accepted"], true);
        for (form, bytes) in saved_forms(text) {
            assert_eq!(folder.run(&call, bytes).exits(1).answers(), clean, "{form}");
        }
    }
}

#[test]
fn saved_grammars_give_the_same_answers() {
    let (_, text) = GRAMMARS.iter().find(|(name, _)| *name == "agree.tg").unwrap();
    for (form, bytes) in saved_forms(text) {
        let run = Folder::new().with("saved.tg", bytes).run("parse saved.tg --json", "Zoë sleeps\nZoë sleep");
        assert_eq!(run.field("error"), json!([null, "feature_clash"]), "{form}");
    }
}

#[test]
fn a_guessed_encoding_is_announced_once() {
    let run = Folder::new().run("parse agree.tg", b"she sleeps\nZo\xEB sleeps\nZo\xEB sleeps\n").exits(0);
    assert_eq!(run.err, "warning: line 2 of standard input is not UTF-8; it is read as Windows-1252\n");
}

#[test]
fn an_undecodable_line_does_not_stop_the_rest() {
    let run =
        Folder::new().run("parse agree.tg --json", b"Zo\xC3\xAB sleeps\nZo\xEB sleeps\nshe\0\nshe sleeps\n").exits(1);
    assert_eq!(run.field("error"), json!([null, "encoding", "encoding", null]));
    Folder::new().run("parse agree.tg", b"\xFF\xFE\0\0a\0\0\0").exits(2).says("UTF-32");
}

#[test]
fn a_space_that_is_a_token_is_kept() {
    let folder = Folder::new().with("space.tg", "lig Space { start S; S -> 'a' ' '; }");
    assert_eq!(folder.run("parse space.tg --json", "a \na\na \t").field("accepted"), json!([true, false, true]));
}

#[test]
fn a_sentence_on_the_command_line_is_normalised() {
    for command in ["draw", "trace"] {
        Folder::new().run_on(&format!("{command} agree.tg"), "Zoe\u{308}\u{A0}sleeps ").exits(0);
    }
}
