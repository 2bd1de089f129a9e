tag_macros::tag_grammar! {
    lig G {
        start S;
        S -> 'a' A
        A -> 'b' | ;
    }
}

fn main() {}
