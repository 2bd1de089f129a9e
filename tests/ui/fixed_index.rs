#![deny(warnings)]

tag_macros::tag_grammar! {
    pub lig Mirror {
        start S;
        S[..] -> c:'a'..='z' S[.. c] | '=' T[..];
        T[.. c] -> 'a'..='z' T[..];
        T -> ();
    }
}

fn main() {}
