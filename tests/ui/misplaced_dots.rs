tag_macros::tag_grammar! {
    lig G {
        start S;
        S[..] -> A[..] A[..];
        S -> A[..];
        A[p ..] -> A[..];
        A -> 'a';
    }
}

fn main() {}
