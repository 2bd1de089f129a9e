tag_macros::tag_grammar! {
    #[limits(expansion = 2)]
    lig Words {
        start S;
        S -> !"a" "b" "c" "d";
    }
}

fn main() {}
