tag_macros::tag_grammar! {
    #[deterministic]
    lig Pairs {
        start S;
        S -> 'a' | S S;
    }

    #[deterministic]
    lig Large {
        start S;
        for c in '\u{100}'..='\u{600}' { S -> c; }
    }

    #[deterministic]
    epda Automaton {
        start I;
        final F;
        I -> F;
    }
}

fn main() {
    _ = Pairs::parser().evaluate::<_, _, ()>("a");
}
