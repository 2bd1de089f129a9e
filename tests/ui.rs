//! What the Rust compiler shows for faulty grammars. `TRYBUILD=overwrite` renews the expected output.

#[test]
fn faults_point_at_their_tokens() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
