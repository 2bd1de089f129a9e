//! What bytes tell of their encoding.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// The marks of Windows-1252 that follow a word, and that are also continuation bytes of UTF-8.
const AFTER_WORDS: &[u8] = b"\x85\x8B\x91\x92\x93\x94\x96\x97\x99\x9B\xA0\xAB\xAE\xB0\xB2\xB3\xB4\xB7\xB9\xBB";
const SHARP_S: u8 = 0xDF;

/// UTF-16 shows by the zero halves of its ASCII characters or, in other scripts, at least of its line ends.
pub(super) fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let count = |test: &dyn Fn(&[u8]) -> bool| head.chunks_exact(2).filter(|unit| test(unit)).count();
    [(UTF_16LE, 0, 1), (UTF_16BE, 1, 0)].into_iter().find_map(|(encoding, low, high)| {
        let zeros = count(&|unit| unit[high] == 0);
        let one_sided = count(&|unit| unit[low] == 0) * 4 < zeros;
        let wide_line_ends = count(&|unit| unit[low] == b'\n' && unit[high] == 0) * 2;
        let likely = zeros * 4 >= head.len() || wide_line_ends > count(&|unit| unit.contains(&b'\n'));
        (one_sided && likely).then_some(encoding)
    })
}

/// The legacy encoding that an XML declaration names.
pub(in crate::read) fn declared_encoding(head: &[u8]) -> Option<&'static Encoding> {
    let declaration = head.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let label = str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| ![UTF_8, UTF_16LE, UTF_16BE].contains(encoding))
}

/// What some bytes outside ASCII say of the choice between UTF-8 and Windows-1252.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sign {
    Utf8,
    NotUtf8,
    /// A letter and a closing mark, such as `É”`, which happen to be UTF-8 too.
    Either,
    /// The same with `ß` after a Latin letter, where UTF-8 would have a character of the script N'Ko.
    LikelyNotUtf8,
}

pub(super) fn signs(bytes: &[u8]) -> impl Iterator<Item = Sign> {
    bytes.utf8_chunks().flat_map(|chunk| {
        let text = chunk.valid();
        let valid = text.char_indices().filter(|(_, char)| !char.is_ascii()).map(move |(start, char)| {
            let (before, own) = text.as_bytes()[..start + char.len_utf8()].split_at(start);
            sign(before.last().copied().unwrap_or(b' '), own[0], &own[1..])
        });
        valid.chain((!chunk.invalid().is_empty()).then_some(Sign::NotUtf8))
    })
}

/// `first` and `rest` are one character of UTF-8.
fn sign(before: u8, first: u8, rest: &[u8]) -> Sign {
    // `Â` and `Ã` begin all of Latin-1 in UTF-8, and a capital does not follow a small letter.
    let ends_word = first >= SHARP_S || first > 0xC3 && !before.is_ascii_lowercase();
    match ends_word && rest.iter().all(|byte| AFTER_WORDS.contains(byte)) {
        true if first == SHARP_S && before.is_ascii_alphabetic() => Sign::LikelyNotUtf8,
        true => Sign::Either,
        false => Sign::Utf8,
    }
}
