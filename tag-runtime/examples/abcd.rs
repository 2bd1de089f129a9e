//! Four counts that must agree, `a^n b^n c^n d^n`: a language that no context-free grammar has.

use tag_macros::tag_grammar;

tag_grammar! {
    /// Each `a` and `d` pushes an index, which a `b` and a `c` must pop.
    pub lig Abcd {
        start S;
        S[..]   -> 'a' X[..];
        X[..]   -> Y[.. p] 'd';
        Y[..]   -> 'a' X[..] | 'b' Z[..];
        Z[.. p] -> P[..] 'c';
        P[..]   -> 'b' Z[..];
        P       -> ();
    }
}

fn main() -> Result<(), tag_runtime::Error> {
    let forest = Abcd::parse("aabbccdd")?;
    println!("aabbccdd has {} derivation: {:#}", forest.count(), forest.only()?.derived());
    assert_eq!(forest.count(), 1);

    let error = Abcd::recognize("aabbbccdd").unwrap_err();
    println!("aabbbccdd is rejected: {error}");
    assert_eq!(error.position(), 4);

    let long = ["a", "b", "c", "d"].map(|letter| letter.repeat(250_000)).concat();
    Abcd::recognize(&long)?;
    println!("a sentence of {} tokens is recognised", long.len());
    Ok(())
}
