//! The forms of input, and the two ways to look tokens up.

use std::borrow::Cow;

use tag_runtime::{ErrorKind, Expected, Grammar, Parser, ReadsText};

use crate::{Abcd, English, abcd, in_memory, texts};

#[test]
fn text_and_split_tokens_of_every_type() {
    let text = String::from("Kim likes Zoë");
    let owned: Vec<String> = texts(text.split(' '));
    let derivations = [
        English::parse(&text),
        English::parse(text.as_str()),
        English::parse(Cow::from(&text)),
        English::parse("\u{3000}Kim\u{2028}likes \t Zoë\n"),
        English::parse(["Kim", "likes", "Zoë"]),
        English::parse(&["Kim", "likes", "Zoë"][..]),
        English::parse(text.split(' ')),
        English::parse(&owned),
        English::parse(owned.clone()),
    ]
    .map(|forest| forest.unwrap().only().unwrap());
    assert!(derivations.iter().all(|derivation| *derivation == derivations[0]));

    let chars: Vec<char> = "abcd".chars().collect();
    Abcd::recognize(&chars).and(Abcd::recognize("abcd".chars())).and(Abcd::recognize(["a", "b", "c", "d"])).unwrap();
}

#[test]
fn a_token_is_never_split_joined_or_normalised() {
    let errors = [
        Abcd::recognize(["ab", "cd"]),
        Abcd::recognize(" abcd"),
        English::recognize(["Kim likes"]),
        English::recognize("Zoe\u{308}"),
    ];
    for error in errors.map(Result::unwrap_err) {
        assert_eq!((error.kind(), error.position()), (ErrorKind::UnknownWord, 0));
    }
}

#[test]
fn generated_lookup_agrees_with_the_tables() {
    macro_rules! both {
        ($name:ident { $($rules:tt)* }) => {{
            tag_macros::tag_grammar! { lig $name { $($rules)* } }
            ($name::parser(), in_memory(stringify!(lig $name { $($rules)* })).parser())
        }};
    }
    fn counts<G: Grammar + ReadsText>(mut parser: Parser<G>, tokens: &[&str]) -> Vec<u64> {
        tokens.iter().map(|token| parser.parse(token).map_or(0, |forest| forest.count().to_u64().unwrap())).collect()
    }

    let (generated, tables) = both!(Chars { start S; S -> '\0'..='b' | 'b'..='é' | 'b' | '\u{e000}'..='\u{10ffff}'; });
    let tokens = ["\0", "a", "b", "c", "é", "ê", "\u{d7ff}", "\u{e000}", "\u{10ffff}"];
    assert_eq!([counts(generated, &tokens), counts(tables, &tokens)], [[1, 1, 3, 1, 1, 0, 0, 1, 1]; 2]);

    let (generated, tables) = both!(Words { start S; S -> ("a" | "\"\\") | ("a" | _) | "b" "b"; });
    let tokens = ["a", "\"\\", "b", "other"];
    assert_eq!([counts(generated, &tokens), counts(tables, &tokens)], [[2, 1, 0, 1]; 2]);
}

#[derive(Debug)]
enum Token<'a> {
    Number(i32),
    Name(&'a str),
    Other,
}

tag_macros::tag_grammar! {
    lig Own {
        token Token<'_>;
        start S;
        S -> #[name(any)] Token::Number(_) | #[name(digit)] Token::Number(0..=9) | Token::Name("not") S;
    }
}

#[test]
fn own_tokens_match_overlapping_patterns() {
    assert_eq!(Own::parse(&[Token::Number(10)]).unwrap().only().unwrap().to_string(), r#"(any "Token::Number(_)")"#);
    let tokens = vec![Token::Name("not"), Token::Number(7)];
    assert_eq!(Own::parse(&tokens).unwrap().count(), 2);

    let error = Own::recognize(&[Token::Name("not"), Token::Other]).unwrap_err();
    assert_eq!((error.kind(), error.position(), error.found(), error.span()), (ErrorKind::UnknownWord, 1, None, None));
    assert_eq!(texts(error.expected()), [r#"Token::Name("not")"#, "Token::Number(0..=9)", "Token::Number(_)"]);

    let mut input = Own::incremental().unwrap();
    input.push(&Token::Other).unwrap_err();
    input.push(&tokens[0]).and(input.push(&tokens[1])).unwrap();
    assert_eq!(input.push(&tokens[0]).unwrap_err().found(), Some(r#"Token::Name("not")"#));
    assert_eq!(input.finish().unwrap().count(), 2);
}

#[test]
fn in_memory_a_word_names_a_pattern() {
    let mut parser = in_memory("lig G { token T; start S; S -> T::Minus T::Number(_); }").parser();
    parser.recognize("T::Minus T::Number(_)").unwrap();
    assert!(parser.recognize("T::Minus").unwrap_err().expected().eq([Expected::Pattern("T::Number(_)")]));
}

#[test]
fn more_terminals_than_one_word_of_bits() {
    macro_rules! numbers {
        ($($number:tt)*) => { tag_macros::tag_grammar! { lig Numbers { token u8; start S; $(S -> $number;)* S -> 60..=200; } } };
    }
    numbers!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38
        39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64 65);
    let counts =
        [0, 65, 66, 201].map(|number| Numbers::parse(&[number]).ok().and_then(|forest| forest.count().to_u64()));
    assert_eq!(counts, [Some(1), Some(2), Some(1), None]);
}

#[test]
fn a_warm_parser_recognises_without_allocating() {
    let (text, words) = (abcd(50), ["Kim", "really", "really", "likes", "Zoë"]);
    let made = allocation_counter::measure(|| drop(Abcd::parser()));
    let (mut chars, mut english, mut ambiguous) = (Abcd::parser(), English::parser(), crate::Pairs::parser());
    let mut work = || chars.recognize(&text).and(english.recognize(words)).and(ambiguous.recognize("aaaaaaa")).unwrap();
    work();
    assert_eq!((made.count_total, allocation_counter::measure(work).count_total), (0, 0));
}

#[test]
fn words_are_split_as_the_standard_library_splits_them() {
    let mut parser = in_memory("lig G { start S; S -> () | S _; }").parser();
    let chars =
        ['a', '~', 'é', '木', '\0', '\x1f', '\x7f', '\u{200b}', ' ', '\t', '\x0b', '\u{85}', '\u{a0}', '\u{3000}'];
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..500 {
        let text: String = (0..random.usize(..8)).map(|_| random.choice(chars).unwrap()).collect();
        let tree = parser.parse(&text).unwrap().only().unwrap().derived();
        assert!(tree.tokens().map(|token| &text[token.byte_span().unwrap()]).eq(text.split_whitespace()), "{text:?}");
    }
}
