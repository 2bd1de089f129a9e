tag_macros::tag_grammar! {
    lig G {
        start S;
        S[..] -> 'a' A[.. p];
        A[.. q] -> B[..];
        B -> 'b';
    }
}

tag_macros::tag_grammar! {
    lig Endless {
        start S;
        S -> 'a' S;
    }
}

fn main() {}
