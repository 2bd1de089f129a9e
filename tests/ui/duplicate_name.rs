tag_macros::tag_grammar! {
    tag G {
        start S;
        tree leaf: S { "a" };
        tree leaf: S { "b" };
    }
}

fn main() {}
