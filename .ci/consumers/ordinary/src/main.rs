//! Prints the one word of each grammar, which shows whether an edit to its file led to a rebuild.

use tag_runtime::{Error, Grammar, Parser};

tag_macros::tag_grammar! {
    include "grammars/outer.tg";
}

fn word(parser: Parser<impl Grammar>) -> Result<String, Error> {
    Ok(parser.incremental()?.next_tokens().map(|token| token.to_string()).collect())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let words = [word(Outer::parser())?, word(Inner::parser())?, word(Lexical::parser())?];
    assert_eq!(Lexical::parse(&words[2])?.count(), 1);
    println!("{}", words.join(" "));
    Ok(())
}
