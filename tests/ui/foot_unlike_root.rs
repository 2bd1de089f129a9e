tag_macros::tag_grammar! {
    tag G {
        start S;
        tree leaf: S { "a" };
        tree other: S { "b" VP* };
    }
}

fn main() {}
