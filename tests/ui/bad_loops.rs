tag_macros::tag_grammar! {
    lig Endless {
        start S;
        for word in _ { S -> word; }
        for c in '\0'..='\u{10FFFF}' { S -> c; }
        for c in 'a' { type S = (); }
    }

    lig Patterns {
        token u8;
        start S;
        for c in 0..=9 { S -> c; }
    }

    lig Deep {
        start S;
        for c in 'a' { for c in 'a' { for c in 'a' { for c in 'a' { for c in 'a' { for c in 'a' {
        for c in 'a' { for c in 'a' { for c in 'a' { for c in 'a' { for c in 'a' { for c in 'a' {
        for c in 'a' { for c in 'a' { for c in 'a' { for c in 'a' { for c in 'a' { 
        S -> c; }}}}}}}}}}}}}}}}}
    }

    #[limits(transitions = 100)]
    lig Lists {
        start S;
        for c in 'a'..='z' { S[..] -> c S[.. c]; S[.. c] -> c S[..]; }
        S -> ();
    }
}

fn main() {}
