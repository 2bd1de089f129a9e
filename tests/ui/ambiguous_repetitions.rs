#![deny(warnings)]

tag_macros::tag_grammar! {
    pub lig Empty {
        start S;
        S -> Letter*;
        Letter -> 'a'?;
    }

    pub lig Meeting {
        start S;
        S -> Item Space ',' Item;
        Item -> 'a' Space;
        Space -> ' '*;
    }
}

fn main() {}
