#![deny(warnings)]

tag_macros::tag_grammar! {
    pub lig Loud {
        start S;
        S -> 'a';
        Unused -> 'b';
    }

    pub tag Unfilled {
        start S;
        tree leaf: S { "a" };
        tree open: S { "b" NP! };
    }

    #[allow(warnings)]
    pub lig Quiet {
        start S;
        S -> 'a';
        Unused -> 'b';
    }
}

fn main() {}
