tag_macros::tag_grammar! {
    lig G {
        start Sentence;
        Sentence -> 'a' Sentense | 'a';
    }

    tag H {
        start S;
        tree leaf: S { V+ };
        word "go": leave;
    }
}

fn main() {}
