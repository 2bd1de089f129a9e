tag_macros::tag_grammar! {
    lig Spaced -> u32 {
        start S;
        S -> Ws '1' Tabs => 1;
        Ws -> () | Ws ' ';
        Tabs -> '\t'*;
    }

    lig Pair -> u32 {
        start S;
        S -> '1' => { 1 } | '(' S S ')';
    }
}

fn main() {}
