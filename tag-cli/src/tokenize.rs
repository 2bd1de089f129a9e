//! Splits plain English into the tokens of the XTAG lexicon.

const CLITICS: [&str; 6] = ["'s", "'d", "'ll", "'m", "'re", "'ve"];
const STOPS: [char; 3] = ['.', '?', '!'];
const SEPARATORS: [char; 3] = [',', ';', ':'];

/// Each mark, and how grammars spell it. The first spelling that the grammar lists is taken.
type Marks = [(char, &'static [&'static str]); 5];

const OPENING: Marks = [
    ('(', &["(", "-LRB-"]),
    ('[', &["[", "-LSB-", "-LRB-"]),
    ('{', &["{", "-LCB-", "-LRB-"]),
    ('"', &["\"", "``", "“"]),
    ('\'', &["`", "‘"]),
];
const CLOSING: Marks = [
    (')', &[")", "-RRB-"]),
    (']', &["]", "-RSB-", "-RRB-"]),
    ('}', &["}", "-RCB-", "-RRB-"]),
    ('"', &["\"", "''", "”"]),
    ('\'', &["'", "’"]),
];

fn has(marks: &Marks, mark: char) -> bool {
    marks.iter().any(|&(own, _)| own == mark)
}

/// A chunk without the punctuation at its end, but for apostrophes.
fn stem(chunk: &str) -> &str {
    chunk.trim_end_matches(|last| {
        last != '\'' && (has(&CLOSING, last) || STOPS.contains(&last) || SEPARATORS.contains(&last))
    })
}

/// `is_listed` tells whether the grammar has a word.
pub fn tokenize(text: &str, is_listed: impl Fn(&str) -> bool) -> Vec<String> {
    let text = text.replace(['‘', '’'], "'").replace(['“', '”'], "\"");
    let chunks: Vec<_> = text.split_whitespace().collect();
    let last_apostrophe = chunks.iter().rposition(|chunk| stem(chunk).ends_with('\''));
    let mut splitter = Splitter { is_listed, tokens: Vec::new(), in_double: false, in_single: false, has_word: false };
    for (rank, chunk) in chunks.iter().enumerate() {
        let opened = splitter.open(chunk, last_apostrophe >= Some(rank));
        splitter.close(opened, rank + 1 == chunks.len());
    }
    splitter.tokens
}

struct Splitter<F> {
    is_listed: F,
    tokens: Vec<String>,
    /// Whether a quotation is open.
    in_double: bool,
    in_single: bool,
    has_word: bool,
}

impl<F: Fn(&str) -> bool> Splitter<F> {
    fn spell(&self, marks: &Marks, mark: char) -> String {
        let mut spellings = marks.iter().filter(|&&(own, _)| own == mark).flat_map(|&(_, spellings)| spellings);
        spellings.find(|spelling| (self.is_listed)(spelling)).map_or(mark.into(), |&spelling| spelling.into())
    }

    /// Takes the marks off the front of a chunk. An apostrophe is one only if another `may_close` it.
    fn open<'a>(&mut self, mut chunk: &'a str, may_close: bool) -> &'a str {
        while let Some(mark) = chunk.chars().next().filter(|&mark| has(&OPENING, mark) && !(self.is_listed)(chunk)) {
            match mark {
                '"' if self.in_double && stem(chunk).is_empty() => break,
                '"' => self.in_double = true,
                '\'' if !may_close
                    || self.in_single
                    || CLITICS.contains(&stem(chunk))
                    || (self.is_listed)(stem(chunk)) =>
                {
                    break;
                }
                '\'' => self.in_single = true,
                _ => {}
            }
            self.tokens.push(self.spell(&OPENING, mark));
            chunk = &chunk[1..];
        }
        chunk
    }

    /// Takes the marks off the end of a chunk, and adds its word and then them.
    fn close(&mut self, mut word: &str, mut ends_text: bool) {
        let (mut marks, mut after_closing) = (Vec::new(), false);
        while let Some(mark) = word.chars().next_back() {
            let is_stop = STOPS.contains(&mark);
            let is_closing = has(&CLOSING, mark) && (mark != '\'' || self.in_single);
            // The last stop goes even from a word that is listed with it.
            let is_loose = is_closing || SEPARATORS.contains(&mark) || is_stop && after_closing;
            if !(is_stop && ends_text || is_loose && !(self.is_listed)(word)) {
                break;
            }
            self.in_double &= mark != '"';
            self.in_single &= mark != '\'';
            (ends_text, after_closing) = (ends_text && is_closing, is_closing);
            marks.push(self.spell(&CLOSING, mark));
            word = &word[..word.len() - 1];
        }
        for word in uncontracted(word).into_iter().filter(|word| !word.is_empty()) {
            let is_first = word.starts_with(char::is_alphanumeric) && !std::mem::replace(&mut self.has_word, true);
            let lower = Some(word).filter(|word| is_first && !(self.is_listed)(word)).map(str::to_lowercase);
            self.tokens.push(lower.filter(|lower| (self.is_listed)(lower)).unwrap_or_else(|| word.to_owned()));
        }
        self.tokens.extend(marks.into_iter().rev());
    }
}

/// The two words of a contraction; otherwise the word and an empty one.
fn uncontracted(word: &str) -> [&str; 2] {
    match word.strip_suffix("n't") {
        Some("wo") => ["will", "not"],
        Some("Wo") => ["Will", "not"],
        Some("sha") => ["shall", "not"],
        Some("Sha") => ["Shall", "not"],
        Some("ca" | "Ca") => [&word[..3], "not"],
        Some(verb) => [verb, "not"],
        None => CLITICS.iter().find_map(|clitic| Some([word.strip_suffix(clitic)?, clitic])).unwrap_or([word, ""]),
    }
}
