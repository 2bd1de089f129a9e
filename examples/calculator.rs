//! A calculator over a `logos` lexer: patterns as terminals, and typed actions.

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
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

impl Token {
    fn number(&self) -> f64 {
        if let Self::Number(number) = self { *number } else { unreachable!("only numbers are asked for their value") }
    }
}

tag_grammar! {
    lig Calculator -> f64 {
        token Token;
        start Sum;
        Sum     -> a:Sum Token::Plus b:Product => a + b;
        Sum     -> a:Sum Token::Minus b:Product => a - b;
        Sum     -> Product;
        Product -> a:Product Token::Times b:Factor => a * b;
        Product -> a:Product Token::Divide b:Factor => a / b;
        Product -> Factor;
        Factor  -> token:Token::Number(_) => token.number();
        Factor  -> Token::Minus a:Factor => -a;
        Factor  -> Token::Open Sum Token::Close;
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
    let unfinished = "byte 6: unexpected `Token::Close`; expected `Token::Minus`, `Token::Number(_)` or `Token::Open`";
    for (text, expected) in [("2 * (3 + 4.5) - -1", Ok(16.0)), ("8 / 4 / 2", Ok(1.0)), ("(12 + )", Err(unfinished))] {
        let result = calculate(text);
        println!("{text:20} {result:?}");
        assert_eq!(result, expected.map_err(String::from));
    }
}
