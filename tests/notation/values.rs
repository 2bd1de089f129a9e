//! The values of the forms in a rule, and the forms of actions.

use tag_macros::tag_grammar;
use tag_runtime::{ErrorKind, Limit, Limits};

#[test]
fn groups_have_inferred_types_and_names_may_be_patterns() {
    type Count = usize;
    tag_grammar! {
        lig Sum -> i32 {
            start Sum;
            type Space = ();
            type Pair = (i32, i32);
            Sum -> mut total:Term rest:(sign:('+' | '-') term:Term => (sign == '-', term))* => {
                rest.iter().for_each(|(minus, term)| total += if *minus { -term } else { term.abs() });
                total
            };
            Term -> Space Digit ' '* | '<' (mut a, b):Pair '>' => { a *= b; a };
            Pair -> a:Digit b:(',' Digit)? => (a, b.unwrap_or(1));
            Digit -> digit:'0'..='9' => digit as i32 - 48;
            Space -> '_'*;
        }

        lig Mixed -> Vec<usize> {
            start S;
            type A = Count;
            S -> all:(A | B)+ => all;
            type B = usize;
            A -> 'a' => 1;
            B -> "bb" => 2;
        }

        lig Letters -> Vec<char> { start S; S -> '(' ('a'..='z')* ')'; }
        lig Escaped -> String { start S; type E = char; S -> all:(!'\\' | E)* => all.iter().collect(); E -> "\\n" => '\n'; }
    }
    assert_eq!(Sum::evaluate("__1 +<2,3>-<4>").unwrap(), 3);
    assert_eq!(Mixed::evaluate("abba").unwrap(), [1, 2, 1]);
    assert_eq!(Letters::evaluate("(ab)").unwrap(), ['a', 'b']);
    assert_eq!(Escaped::evaluate(r"a\nb").unwrap(), "a\nb");
}

#[test]
fn matched_text_borrows_from_the_input_and_runs_no_action() {
    tag_grammar! {
        lig Letters -> (usize, &'input str, usize) {
            start S;
            type Word = ();
            S -> 'é'* from:@ word:$(Word) to:@ '.' => (from, word, to);
            Word -> ('ß' | 'x')* => panic!("no action runs here");
        }

        lig Words -> (&'input str, usize) { start S; S -> "say" text:$(!"."*) end:@ "." => (text, end); }
        lig Places -> usize { start S; S -> 'é'+ @ 'b'; }
    }
    let text = String::from("ééßx.");
    assert_eq!(Letters::evaluate(&text).unwrap(), (4, "ßx", 7));
    assert!(std::ptr::eq(Letters::parser().evaluate_best(&text).unwrap().1, &text[4..7]));
    assert_eq!(Letters::evaluate(".").unwrap(), (0, "", 0));
    assert_eq!(Words::evaluate(" say so  it is .").unwrap(), ("so  it is", 15));
    let of_pieces = Words::parse(["say", "so", "."]).unwrap().only().unwrap();
    assert_eq!(Words::value_of(&of_pieces, "say   so ."), ("so", 9));
    assert_eq!((Places::evaluate("ééb").unwrap(), Places::evaluate(['é', 'é', 'b']).unwrap()), (4, 2));
}

#[derive(Debug, PartialEq)]
enum Token {
    Name(String),
    Number(u8),
    Hex(u8),
    Span { from: u8, to: u8 },
    End,
}

#[test]
fn patterns_bind_their_fields() {
    tag_grammar! {
        lig Own -> String {
            token Token;
            start S;
            S -> items:Item+ at:@ rest:$(Token::End !(Token::End | Token::Number(0))*) => format!("{items:?} {at} {}", rest.len());
            Item -> Token::Name(name) => name.clone();
            Item -> (Token::Number(n) | Token::Hex(n)) => (*n + 1).to_string();
            Item -> Token::Span { from: 0, to } => format!("..{to}");
        }

        tag Leaves -> u8 {
            token Token;
            start S;
            tree both: S { Token::Number(a) mut b:T! } => { b += a; b };
            tree hex: T { Token::Hex(b) } => *b;
        }

        lig Plain -> &'input str { token Token; start S; S -> Token::End => "end"; }

        // A name before a child wins over one in a pattern, and the members of a set need not bind alike.
        lig Older -> u8 {
            token Token;
            start S;
            S -> n:T Token::Number(n) (Token::Hex(m) | Token::End) Token::Name(ref name) => n + name.len() as u8;
            T -> Token::End => 7;
        }
    }
    let name = || Token::Name("x".to_owned());
    let tokens = [name(), Token::Hex(1), Token::Span { from: 0, to: 9 }, Token::End, Token::Number(1), Token::Hex(0)];
    assert_eq!(Own::evaluate(&tokens).unwrap(), r#"["x", "2", "..9"] 3 3"#);
    assert_eq!(Own::parser().evaluate(&tokens).unwrap(), Own::parser().evaluate_best(&tokens[..]).unwrap());
    assert_eq!(Own::evaluate(&[name(), Token::End, Token::Number(0)]).unwrap_err().position(), 2);
    assert_eq!(Plain::parser().evaluate(&vec![Token::End]).unwrap(), "end");
    assert_eq!(Leaves::evaluate(&[Token::Number(2), Token::Hex(3)]).unwrap(), 5);
    assert_eq!(Older::evaluate(&[Token::End, Token::Number(1), Token::End, name()]).unwrap(), 8);
}

#[test]
fn a_failed_action_ends_the_evaluation_at_its_rule() {
    tag_grammar! {
        lig Bytes -> Vec<u8> {
            context seen: Vec<&'input str>;
            start S;
            type Byte = u8;
            S -> Byte ** ',' | '#' (digits:$('0'..='9'+) =>? digits.parse::<u8>()) ++ ',';
            Byte -> digits:$('0'..='9'+) =>? { seen.push(digits); digits.parse() };
        }

        tag Polite -> u8 {
            context calls: u32;
            start S;
            tree ask: S { "so" V as please { "go" } "now" } => { *calls += 1; please.unwrap_or(0) };
            tree rude: V @NA { "just" V* "already" } =>? Err("too rude");
        }
    }
    let mut seen = Vec::new();
    assert_eq!(Bytes::evaluate_with("1,22", &mut seen).unwrap(), [1, 22]);
    let error = Bytes::parser().evaluate_with("3,256,4", &mut seen).unwrap_err();
    assert_eq!(seen, ["1", "22", "3", "256"]);
    assert_eq!((error.kind(), error.position(), error.span()), (ErrorKind::Action, 2, Some(2..5)));
    assert_eq!(error.to_string(), "line 1, column 3: number too large to fit in target type");
    assert_eq!(Bytes::evaluate_best_with("#1,300", &mut seen).unwrap_err().span(), Some(3..6));
    assert_eq!(Bytes::value_of_with(&Bytes::best("5").unwrap(), "5", &mut seen).unwrap(), [5]);

    let mut calls = 0;
    assert_eq!(Polite::evaluate_with("so just go already now", &mut calls).unwrap_err().span(), Some(3..18));
    assert_eq!((Polite::evaluate_with("so go now", &mut calls).unwrap(), calls), (0, 1));
}

#[test]
fn a_parser_evaluates_under_its_limits() {
    tag_grammar! {
        lig Depth -> usize { start S; S -> 'a' => { 0 } | a:S b:S => 1 + a.max(b); }
    }
    let (mut parser, long) = (Depth::parser(), "a".repeat(60));
    assert_eq!(parser.evaluate("aaa").unwrap_err().kind(), ErrorKind::Ambiguous);
    assert!(parser.evaluate_best(&long).unwrap() >= 6);
    parser.set_limits(Limits::default().with_derivation_size(100));
    assert_eq!(parser.evaluate_best(&long).unwrap_err().kind(), ErrorKind::Limit(Limit::DerivationSize));
    parser.set_limits(Limits::default().with_items(100));
    assert_eq!(parser.evaluate(&long).unwrap_err().kind(), ErrorKind::Limit(Limit::Items));
    assert_eq!(parser.evaluate("aa").unwrap(), 1);
}

#[test]
fn a_rule_whose_type_is_an_alias_of_unit_needs_no_action() {
    type Nothing = ();
    tag_grammar! {
        lig Skipping -> u8 {
            start S;
            type Skipped = Nothing;
            type Space = ();
            S -> Skipped last:One => last;
            Skipped -> Space One;
            Space -> ' ';
            One -> '1' => 1;
        }
    }
    assert_eq!(Skipping::evaluate(" 11").unwrap(), 1);
}
