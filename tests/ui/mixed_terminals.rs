tag_macros::tag_grammar! {
    lig G {
        start S;
        S -> 'a' _;
    }
}

fn main() {}
