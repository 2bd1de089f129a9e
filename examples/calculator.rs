//! A calculator over a `logos` lexer: patterns as terminals, precedence, and actions that can fail.

use logos::Logos;
use tag_macros::tag_grammar;

#[derive(Logos, Debug)]
#[logos(skip r"\s+")]
enum Token {
    #[regex(r"[0-9]+(\.[0-9]+)?", |lexer| lexer.slice().parse().ok())]
    Number(f64),
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Times,
    #[token("/")]
    Divide,
    #[token("^")]
    Power,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

tag_grammar! {
    #[deterministic]
    lig Calculator -> f64 {
        token Token;
        start E;
        #[left(1)]  E -> a:E Token::Plus b:E => a + b;
        #[left(1)]  E -> a:E Token::Minus b:E => a - b;
        #[left(2)]  E -> a:E Token::Times b:E => a * b;
        #[left(2)]  E -> a:E Token::Divide b:E =>? if b == 0.0 { Err("division by zero") } else { Ok(a / b) };
        #[right(3)] E -> Token::Minus a:E => -a;
        #[right(4)] E -> a:E Token::Power b:E => a.powf(b);
        E -> Token::Number(number) => *number;
        E -> Token::Open E Token::Close;
    }
}

fn calculate(text: &str) -> Result<f64, String> {
    let (mut tokens, mut offsets) = (Vec::new(), Vec::new());
    for (token, span) in Token::lexer(text).spanned() {
        tokens.push(token.map_err(|()| format!("byte {}: no token starts here", span.start))?);
        offsets.push(span.start);
    }
    offsets.push(text.len());
    Calculator::evaluate(&tokens).map_err(|error| format!("byte {}: {}", offsets[error.position()], error.message()))
}

fn main() {
    let unfinished =
        "byte 6: unexpected `Token::Close`; expected `Token::Minus`, `Token::Number(number)` or `Token::Open`";
    for (text, expected) in [
        ("2 * (3 + 4.5) - -1", Ok(16.0)),
        ("8 / 4 / 2", Ok(1.0)),
        ("-2 ^ 2 + 2 ^ -1", Ok(-3.5)),
        ("1 + 2 / (3 - 3)", Err("byte 4: division by zero")),
        ("(12 + )", Err(unfinished)),
    ] {
        let result = calculate(text);
        println!("{text:20} {result:?}");
        assert_eq!(result, expected.map_err(String::from));
    }
}
