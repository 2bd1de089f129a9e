#![deny(warnings)]

tag_macros::tag_grammar! {
    pub lig Idle {
        start S;
        S -> #[left(1)] $('a' => ());
    }
}

fn main() {}
