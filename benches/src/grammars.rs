//! The generated parsers, and inputs for them.

#[derive(Clone, Copy, Debug)]
pub enum Token {
    Number(u64),
    Plus,
    Minus,
    Times,
    Open,
    Close,
}

tag_macros::tag_grammar! {
    include "src/small.tg";
    pub lig OneConflict {
        start S;
        S -> () | S I;
        I -> A 'x' 'y' | B 'x' 'z' | 'p';
        A -> 'a';
        B -> 'a';
    }

    pub tag Dense from "../tests/data/workloads/dense.tag";
    pub tag Copy from "../tests/data/workloads/copy.tag";

    pub lig Expression -> u64 {
        token Token;
        start Sum;
        Sum -> a: Sum Token::Plus b: Product => a.wrapping_add(b);
        Sum -> a: Sum Token::Minus b: Product => a.wrapping_sub(b);
        Sum -> Product;
        Product -> a: Product Token::Times b: Atom => a.wrapping_mul(b);
        Product -> Atom;
        Atom -> number: Token::Number(_) => { if let Token::Number(value) = number { *value } else { 0 } };
        Atom -> Token::Open Sum Token::Close;
    }
}

pub const DENSE: &str = include_str!("../../tests/data/workloads/dense.tag");

pub fn dense(tokens: usize) -> String {
    "a ".repeat(tokens).trim_end().to_owned()
}

pub fn abcd(tokens: usize) -> String {
    ["a", "b", "c", "d"].map(|letter| letter.repeat(tokens / 4)).concat()
}

fn random_word(tokens: usize) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    (0..tokens).map(|_| if random.bool() { "a " } else { "b " }).collect()
}

pub fn copy(tokens: usize) -> String {
    format!("{0}m {0}", random_word(tokens / 2))
}

pub fn twice(tokens: usize) -> String {
    random_word(tokens / 2).repeat(2)
}

pub fn list(tokens: usize) -> String {
    "item , ".repeat(tokens / 2) + "item"
}

/// A random expression of about this many tokens.
pub fn expression(length: usize) -> Vec<Token> {
    let (mut random, mut tokens, mut depth) = (fastrand::Rng::with_seed(1), Vec::new(), 0);
    loop {
        while depth < 20 && random.u8(..5) == 0 {
            tokens.push(Token::Open);
            depth += 1;
        }
        tokens.push(Token::Number(random.u64(..100)));
        while depth > 0 && (tokens.len() >= length || random.u8(..4) == 0) {
            tokens.push(Token::Close);
            depth -= 1;
        }
        if tokens.len() >= length {
            return tokens;
        }
        tokens.push([Token::Plus, Token::Minus, Token::Times][random.usize(..3)]);
    }
}
