//! Files as editors and other systems save them.

use std::io::{self, BufReader, Read};

use tag_compiler::{DecodedLines, decode};

use crate::{Folder, assert_counts, assert_faults};

const CLEAN: &str = "tree t: S+\n\nword 'café': t\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

/// The ways in which a text may have been saved.
pub(crate) fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let typed =
        [text.replace('\n', "\r"), text.replace(' ', "\u{A0}"), text.replace('é', "e\u{301}"), text.trim_end().into()];
    let mut forms = vec![latin1(text), marked.clone().into_bytes()];
    forms.extend(
        [text, &marked].into_iter().flat_map(|text| [utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]),
    );
    forms.extend(typed.map(String::into_bytes));
    forms
}

#[test]
fn every_saved_form_gives_the_clean_text() {
    let folder = Folder::new("forms");
    for form in saved_forms(CLEAN) {
        assert_eq!(decode(&form).unwrap().into_text(), CLEAN, "{form:?}");
        let lines: Vec<_> = DecodedLines::new(BufReader::with_capacity(1, &form[..])).map(Result::unwrap).collect();
        assert_eq!(lines, CLEAN.lines().collect::<Vec<_>>(), "{form:?}");
        assert_counts(&folder.write("a.tag", &form).read("a.tag"), &[("café", 1)]);
    }
}

#[test]
fn utf16_shows_by_its_line_ends_in_any_script() {
    let text = "собака спит\n日本語の文\n";
    assert_eq!(decode(&utf16(text, u16::to_le_bytes)).unwrap().into_text(), text);
    assert_eq!(decode(&utf16(text, u16::to_be_bytes)).unwrap().into_text(), text);
}

#[test]
fn a_guess_is_reported_and_a_declaration_is_followed() {
    let decoded = decode(b"a\n\x93b\x94 \x80\n").unwrap();
    assert_eq!((decoded.guessed_line(), decoded.into_text()), (Some(2), "a\n“b” €\n".to_owned()));
    assert_faults(&Folder::new("guess").write("a.tag", latin1(CLEAN)).read("a.tag"), &[("", "a.tag:3:10: warning: ")]);

    let decoded = decode(b"<?xml version='1.0' encoding='ISO-8859-2'?>\n\xB3").unwrap();
    assert_eq!(decoded.guessed_line(), None);
    assert!(decoded.into_text().ends_with("ł\n"));
}

#[test]
fn bytes_that_are_utf8_by_accident_follow_the_rest_of_the_file() {
    for (bytes, text) in [
        (&b"<?xml version='1.0' encoding='GB2312'?>\n\xD1\xA7"[..], "学"),
        (b" <?xml version='1.0' encoding='ISO-2022-JP'?>\n\x1B$B$\"\x1B(B", "あ"),
        (b"\xEF\xBB\xBF<?xml version='1.0' encoding='GB2312'?>\n\xD1\xA7", "ѧ"),
        (b"gro\xDF\x93", "groß“"),
        (b"\xE9\nCAF\xC9\x85", "é\nCAFÉ…"),
        (b"caf\xE9\x85\x94\n\xE9", "café…”\né"),
        ("CAFɔ".as_bytes(), "CAFɔ"),
        ("a߅\nߒߞߏ é".as_bytes(), "a߅\nߒߞߏ é"),
    ] {
        let decoded = decode(bytes).unwrap().into_text();
        assert!(decoded.ends_with(&format!("{text}\n")), "{decoded:?} is not {text:?}");
    }
    assert!(decode(b"\xE9\ns\xC4\x85").unwrap_err().to_string().contains("mixes"));
    let folder = Folder::new("declared");
    let reading = folder.write("a.xml", "<?xml version='1.0' encoding='latin1'?><é/>").read("a.xml");
    assert!(crate::rendered(&reading).iter().any(|fault| fault.contains("may be UTF-8, but it declares windows-1252")));
}

#[test]
fn what_is_not_text_is_refused_with_its_cause_and_line() {
    for (bytes, line, cause) in [
        (&b"caf\xC3\xA9\ncaf\xE9\n"[..], 2, "mixes"),
        (b"caf\xE9\ncaf\xC3\xA9\n", 1, "mixes"),
        (b"a\n\x81\n", 2, "neither UTF-8 nor Windows-1252"),
        (b"some text\nwith a \0 in it\n", 2, "binary"),
        (b"\xFF\xFE\0\0a\0\0\0", 1, "UTF-32"),
        (b"\xFF\xFEa\0\n\0\0\xD8b\0", 2, "not valid UTF-16"),
    ] {
        let error = decode(bytes).unwrap_err();
        assert!(error.line() == line && error.to_string().contains(cause), "{bytes:?}: {error:?}");
    }
}

#[test]
fn a_bad_line_does_not_end_a_stream() {
    let lines: Vec<_> = DecodedLines::new(&b"\xC3\xA9\n\xE9\nlast"[..]).map(Result::ok).collect();
    assert_eq!(lines, [Some("é".to_owned()), None, Some("last".to_owned())]);
}

#[test]
fn a_line_is_given_before_more_is_read() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("broken"))
        }
    }
    let mut lines = DecodedLines::new(BufReader::new(b"a\n".chain(Broken)));
    assert_eq!(lines.next().unwrap().unwrap(), "a");
    assert!(lines.next().unwrap().unwrap_err().is_fatal());
    assert!(lines.next().is_none());
}
