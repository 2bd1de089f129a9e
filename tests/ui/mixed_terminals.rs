tag_macros::tag_grammar! {
    lig G {
        start S;
        S -> 'a' "word";
    }
}

fn main() {}
