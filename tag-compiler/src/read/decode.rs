//! The one place where the bytes of a file become text.

use std::fmt;
use std::io::{self, BufRead};

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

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
    let mut text = String::with_capacity(bytes.len() + 1);
    for line in &mut lines {
        text.push_str(&line?);
        text.push('\n');
    }
    match lines.guessed_line {
        Some(line) if lines.saw_utf8 => Err(DecodeError { line, cause: Cause::Mixed }),
        guessed_line => Ok(Decoded { text, guessed_line }),
    }
}

/// The lines of a stream, each given as soon as it is complete.
///
/// The stream may be UTF-8 or UTF-16, with or without a byte-order mark, Latin-1 or Windows-1252, or in the encoding
/// that its XML declaration names. A line ends at LF, CRLF or CR. Non-breaking spaces become spaces, and the text is
/// brought to Unicode's normal form C. A line that cannot be decoded gives an error, and the next line follows.
pub struct DecodedLines<R> {
    input: R,
    /// The bytes read and, from `taken` on, not yet given. UTF-16 stands here as UTF-8.
    buffer: Vec<u8>,
    taken: usize,
    utf16: Option<Decoder>,
    declared: Option<&'static Encoding>,
    started: bool,
    finished: bool,
    after_carriage_return: bool,
    line: usize,
    saw_utf8: bool,
    guessed_line: Option<usize>,
}

impl<R: BufRead> DecodedLines<R> {
    /// Reads nothing until the first line is asked for.
    pub fn new(input: R) -> Self {
        Self {
            input,
            buffer: Vec::new(),
            taken: 0,
            utf16: None,
            declared: None,
            started: false,
            finished: false,
            after_carriage_return: false,
            line: 0,
            saw_utf8: false,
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
            Some(encoding) if encoding == UTF_8 => self.saw_utf8 = true,
            Some(encoding) => {
                let bytes = std::mem::take(&mut self.buffer);
                transcode(self.utf16.insert(encoding.new_decoder()), &bytes, self.finished, &mut self.buffer);
            }
            None => self.declared = declared_encoding(head),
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
        let text = match (str::from_utf8(bytes), self.declared) {
            (Ok(text), _) if text.is_ascii() => return Ok(text.to_owned()),
            (Ok(text), _) if self.utf16.is_some() && text.contains(char::REPLACEMENT_CHARACTER) => {
                return Err(Cause::Malformed("UTF-16"));
            }
            (Ok(text), _) => {
                self.saw_utf8 = true;
                text.into()
            }
            (Err(_), Some(encoding)) => encoding
                .decode_without_bom_handling_and_without_replacement(bytes)
                .ok_or(Cause::Malformed(encoding.name()))?,
            (Err(_), None) if self.saw_utf8 || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) => {
                return Err(Cause::Mixed);
            }
            (Err(_), None) => {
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

/// UTF-16 shows by the zero halves of its ASCII characters or, in other scripts, at least of its line ends.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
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
fn declared_encoding(head: &[u8]) -> Option<&'static Encoding> {
    let declaration = head.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let label = str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|&encoding| encoding != UTF_8 && encoding.is_ascii_compatible())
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
