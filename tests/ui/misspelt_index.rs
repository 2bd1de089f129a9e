#![deny(warnings)]

tag_macros::tag_grammar! {
    pub lig Nested {
        start S;
        S[..] -> 'a' S[.. open] | T[..];
        T[.. opne] -> 'b' T[..];
        T -> ();
    }

    pub lig Partly {
        start S;
        S -> 'a' (T[first] | T[frist]);
        T[first] -> ();
    }
}

fn main() {}
