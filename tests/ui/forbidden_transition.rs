tag_macros::tag_grammar! {
    l_lia G {
        start A;
        final B;
        A[..] -'a'-> B[..];
        A[] B[..] -> B[..];
    }
}

fn main() {}
