//! The one place where the bytes of a file become text.

mod sniff;

use std::fmt;
use std::io::{self, BufRead};

use encoding_rs::{Decoder, Encoding, UTF_8, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

pub(super) use self::sniff::declared_encoding;
use self::sniff::{Sign, signs, unmarked_utf16};

/// How many bytes at the start of a file are searched for signs of its encoding.
const SNIFFED: usize = 4096;

/// The text of a whole file.
#[derive(Clone, Debug)]
pub struct Decoded {
    text: String,
    guessed_line: Option<usize>,
}

impl Decoded {
    /// The text, with a line feed after each line.
    pub fn into_text(self) -> String {
        self.text
    }

    /// See [`DecodedLines::guessed_line`].
    pub fn guessed_line(&self) -> Option<usize> {
        self.guessed_line
    }
}

/// Decodes a whole file as [`DecodedLines`] does.
///
/// # Errors
///
/// If the bytes are not text, or mix encodings.
pub fn decode(bytes: &[u8]) -> Result<Decoded, DecodeError> {
    let mut lines = DecodedLines::new(bytes);
    while !lines.finished {
        lines.fill().expect("a slice can be read");
    }
    let mut text = String::with_capacity(bytes.len() + 1);
    while let Some(line) = lines.next() {
        match (line, lines.guessed_line) {
            (Ok(line), _) => text.extend([&line, "\n"]),
            // The line to mend is the one that is not UTF-8.
            (Err(DecodeError { cause: Cause::Mixed, .. }), Some(line)) => {
                return Err(DecodeError { line, cause: Cause::Mixed });
            }
            (Err(error), _) => return Err(error),
        }
    }
    Ok(Decoded { text, guessed_line: lines.guessed_line })
}

/// The lines of a stream, each given as soon as it is complete.
///
/// The stream may be UTF-8 or UTF-16, with or without a byte-order mark, Latin-1 or Windows-1252, or in the encoding
/// that its XML declaration names. It has one encoding: if nothing marks it, the first line outside ASCII settles it,
/// with the help of what else has arrived. A line ends at LF, CRLF or CR. Non-breaking spaces become spaces, and the text
/// is brought to Unicode's normal form C. A line that cannot be decoded gives an error, and the next line follows.
pub struct DecodedLines<R> {
    input: R,
    /// The bytes read and, from `taken` on, not yet given. UTF-16 stands here as UTF-8.
    buffer: Vec<u8>,
    taken: usize,
    utf16: Option<Decoder>,
    /// That of the buffer, once it is known.
    encoding: Option<Settled>,
    started: bool,
    finished: bool,
    after_carriage_return: bool,
    line: usize,
    guessed_line: Option<usize>,
}

#[derive(Clone, Copy)]
enum Settled {
    Utf8,
    Declared(&'static Encoding),
    Windows1252,
}

impl<R: BufRead> DecodedLines<R> {
    /// Reads nothing until the first line is asked for.
    pub fn new(input: R) -> Self {
        Self {
            input,
            buffer: Vec::new(),
            taken: 0,
            utf16: None,
            encoding: None,
            started: false,
            finished: false,
            after_carriage_return: false,
            line: 0,
            guessed_line: None,
        }
    }

    /// The first line so far, from 1, that was not UTF-8 and was taken for Windows-1252.
    pub fn guessed_line(&self) -> Option<usize> {
        self.guessed_line
    }

    /// Whether the next line has already arrived, so that asking for it cannot block.
    pub fn is_ready(&self) -> bool {
        let rest = &self.buffer[self.taken..];
        let rest = rest.strip_prefix(b"\n").filter(|_| self.after_carriage_return).unwrap_or(rest);
        self.finished || rest.iter().any(|byte| b"\r\n".contains(byte))
    }

    fn fill(&mut self) -> Result<(), Cause> {
        let chunk = match self.input.fill_buf() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
            chunk => chunk.map_err(Cause::Io)?,
        };
        let length = chunk.len();
        self.finished = length == 0;
        self.buffer.drain(..std::mem::take(&mut self.taken));
        match &mut self.utf16 {
            Some(decoder) => transcode(decoder, chunk, self.finished, &mut self.buffer),
            None => self.buffer.extend_from_slice(chunk),
        }
        self.input.consume(length);
        Ok(())
    }

    fn start(&mut self) -> Result<(), Cause> {
        // A person at a terminal must not have to type a second line before the first is answered.
        while !self.finished && self.buffer.len() < 4 && !self.buffer.contains(&b'\n') {
            self.fill()?;
        }
        let head = &self.buffer[..self.buffer.len().min(SNIFFED)];
        if head.starts_with(&[0xFF, 0xFE, 0, 0]) || head.starts_with(&[0, 0, 0xFE, 0xFF]) {
            return Err(Cause::Utf32);
        }
        match Encoding::for_bom(head).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(head)) {
            Some(encoding) if encoding == UTF_8 => self.encoding = Some(Settled::Utf8),
            Some(encoding) => {
                self.encoding = Some(Settled::Utf8);
                let bytes = std::mem::take(&mut self.buffer);
                transcode(self.utf16.insert(encoding.new_decoder()), &bytes, self.finished, &mut self.buffer);
            }
            None => self.encoding = declared_encoding(head).map(Settled::Declared),
        }
        Ok(())
    }

    /// Where the next line stands in the buffer.
    fn split(&mut self) -> Result<Option<(usize, usize)>, Cause> {
        if !std::mem::replace(&mut self.started, true) {
            self.start()?;
        }
        let mut searched = 0;
        loop {
            if self.taken < self.buffer.len() && std::mem::take(&mut self.after_carriage_return) {
                self.taken += usize::from(self.buffer[self.taken] == b'\n');
            }
            let (start, rest) = (self.taken, &self.buffer[self.taken + searched..]);
            if let Some(offset) = rest.iter().position(|&byte| byte == b'\n' || byte == b'\r') {
                let end = start + searched + offset;
                self.after_carriage_return = self.buffer[end] == b'\r';
                self.taken = end + 1;
                return Ok(Some((start, end)));
            }
            searched += rest.len();
            if self.finished {
                self.taken = self.buffer.len();
                return Ok((searched > 0).then_some((start, self.taken)));
            }
            self.fill()?;
        }
    }

    fn text(&mut self, start: usize, end: usize) -> Result<String, Cause> {
        let bytes = &self.buffer[start..end];
        if bytes.contains(&0) {
            return Err(Cause::Binary);
        }
        let encoding = match self.encoding {
            Some(declared @ Settled::Declared(_)) => declared,
            _ if bytes.is_ascii() => return Ok(String::from_utf8_lossy(bytes).into_owned()),
            Some(settled) => settled,
            None => *self.encoding.insert(settle(bytes, &self.buffer[end..], self.finished)?),
        };
        let text = match encoding {
            Settled::Utf8 => match str::from_utf8(bytes).map_err(|_| Cause::Mixed)? {
                text if self.utf16.is_some() && text.contains(char::REPLACEMENT_CHARACTER) => {
                    return Err(Cause::Malformed("UTF-16"));
                }
                text => text.into(),
            },
            Settled::Declared(encoding) => encoding
                .decode_without_bom_handling_and_without_replacement(bytes)
                .ok_or(Cause::Malformed(encoding.name()))?,
            Settled::Windows1252 if signs(bytes).any(|sign| sign == Sign::Utf8) => return Err(Cause::Mixed),
            Settled::Windows1252 => {
                let text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
                if text.contains(|character| ('\u{80}'..='\u{9F}').contains(&character)) {
                    return Err(Cause::CodePage);
                }
                self.guessed_line.get_or_insert(self.line);
                text
            }
        };
        // Joined files have a byte-order mark at the start of each.
        Ok(normalize(&text.trim_start_matches('\u{FEFF}').replace(['\u{A0}', '\u{2007}', '\u{202F}'], " ")))
    }
}

impl<R: BufRead> Iterator for DecodedLines<R> {
    type Item = Result<String, DecodeError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.line += 1;
        let text = match self.split() {
            Ok(line) => line.map(|(start, end)| self.text(start, end))?,
            Err(cause) => {
                (self.finished, self.taken) = (true, self.buffer.len());
                Err(cause)
            }
        };
        Some(text.map_err(|cause| DecodeError { line: self.line, cause }))
    }
}

/// The encoding of an unmarked stream, from its first line outside ASCII and what has arrived after that.
fn settle(line: &[u8], ahead: &[u8], is_all: bool) -> Result<Settled, Cause> {
    let has = |wanted| signs(line).any(|sign| sign == wanted);
    if has(Sign::Utf8) && has(Sign::NotUtf8) {
        return Err(Cause::Mixed);
    }
    // The last bytes to arrive may be half a character.
    let whole = if is_all { ahead.len() } else { ahead.iter().rposition(u8::is_ascii).map_or(0, |last| last + 1) };
    let sure = signs(line).chain(signs(&ahead[..whole])).find(|sign| matches!(sign, Sign::Utf8 | Sign::NotUtf8));
    let is_utf8 = sure.map_or_else(|| !has(Sign::LikelyNotUtf8), |sign| sign == Sign::Utf8);
    Ok(if is_utf8 { Settled::Utf8 } else { Settled::Windows1252 })
}

/// Brings text to normal form C.
pub(super) fn normalize(text: &str) -> String {
    if text.is_ascii() { text.to_owned() } else { text.nfc().collect() }
}

fn transcode(decoder: &mut Decoder, bytes: &[u8], last: bool, output: &mut Vec<u8>) {
    let start = output.len();
    let room = decoder.max_utf8_buffer_length(bytes.len()).expect("a chunk in memory is far below usize::MAX");
    output.resize(start + room, 0);
    let (_, _, written, _) = decoder.decode_to_utf8(bytes, &mut output[start..], last);
    output.truncate(start + written);
}

/// Why a line is not text. It displays as the cause alone.
#[derive(Debug)]
pub struct DecodeError {
    line: usize,
    cause: Cause,
}

#[derive(Debug)]
enum Cause {
    Io(io::Error),
    Utf32,
    Binary,
    Mixed,
    CodePage,
    Malformed(&'static str),
}

impl DecodeError {
    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Whether the rest of the stream is lost too.
    pub fn is_fatal(&self) -> bool {
        matches!(self.cause, Cause::Io(_) | Cause::Utf32)
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.cause {
            Cause::Io(error) => error.fmt(f),
            Cause::Utf32 => f.write_str("the file is UTF-32; save it as UTF-8"),
            Cause::Binary => f.write_str("a zero byte stands here, so this is binary data and not text"),
            Cause::Mixed => f.write_str("the file mixes UTF-8 with another encoding; save all of it as UTF-8"),
            Cause::CodePage => f.write_str("the text is neither UTF-8 nor Windows-1252; save the file as UTF-8"),
            Cause::Malformed(encoding) => write!(f, "the text is not valid {encoding}"),
        }
    }
}

impl std::error::Error for DecodeError {}
