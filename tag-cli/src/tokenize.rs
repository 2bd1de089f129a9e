//! Splits plain English into the tokens of the XTAG lexicon.

const CLITICS: [&str; 6] = ["'s", "'d", "'ll", "'m", "'re", "'ve"];
const OPENING: [char; 2] = ['(', '"'];
const CLOSING: [char; 5] = [')', '"', ',', ';', ':'];

/// `is_listed` tells whether the grammar has a word.
pub fn tokenize(text: &str, is_listed: impl Fn(&str) -> bool) -> Vec<String> {
    let text = text.trim_end().replace('’', "'").replace(['“', '”'], "\"");
    let (body, stop) = text.split_at(text.strip_suffix(['.', '?', '!']).unwrap_or(&text).len());
    let mut tokens = Vec::new();
    for chunk in body.split_whitespace() {
        let opened = if is_listed(chunk) { chunk } else { chunk.trim_start_matches(OPENING) };
        let word = if is_listed(opened) { opened } else { opened.trim_end_matches(CLOSING) };
        tokens.extend(chunk[..chunk.len() - opened.len()].chars().map(String::from));
        tokens.extend(uncontracted(word).map(String::from));
        tokens.extend(opened[word.len()..].chars().map(String::from));
    }
    tokens.push(stop.to_owned());
    tokens.retain(|token| !token.is_empty());
    if let Some(first) = tokens.iter_mut().find(|token| !token.starts_with(OPENING))
        && !is_listed(first)
        && is_listed(&first.to_lowercase())
    {
        *first = first.to_lowercase();
    }
    tokens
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
