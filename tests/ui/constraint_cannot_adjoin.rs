tag_macros::tag_grammar! {
    tag G {
        start S;
        tree leaf: S @SA(adverb) { VP @OA(leaf) { "a" } };
        tree adverb: VP { "b" VP* };
    }
}

fn main() {}
