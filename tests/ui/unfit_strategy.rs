tag_macros::tag_grammar! {
    #[strategy(lr)]
    lig G {
        start S;
        S -> 'a';
    }
}

fn main() {}
