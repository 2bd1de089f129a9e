tag_macros::tag_grammar! {
    tag G {
        start S;
        tree leaf: S { "a" };
        tree both: S { S* "b" S* };
    }
}

fn main() {}
