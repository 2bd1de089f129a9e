tag_macros::tag_grammar! {
    #[strategy(l_lia)]
    #[limits(purity_states = 2)]
    lig G {
        start S;
        S[..] -> 'a' S[.. p] | 'b' S[.. q] | A[..];
        A[.. p] -> 'c' B[..];
        B[.. q] -> 'd' A[..];
        A -> ();
    }
}

fn main() {}
