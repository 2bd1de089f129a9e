//! Small cases on which the papers' printed rules, or likely shortcuts, go wrong. Random ones seldom show these.

use tag_compiler::{Strategy, Target, compile};

use crate::conversions::converted;
use crate::language::{Answer, Count};
use crate::product::{Subject, check_all, read, strategies};

const ONCE: Answer = Answer::Accepted(Count::Finite(1));

fn stops(position: usize, expected: &str) -> Answer {
    Answer::Rejected(position, expected.into())
}

/// Checks a grammar under every strategy that takes it, and through the text of that strategy's automaton.
#[track_caller]
fn check(text: &str, cases: &[(&str, Answer)]) {
    let cases: Vec<_> = cases.iter().map(|(input, answer)| (input.to_string(), answer.clone())).collect();
    let mut subjects: Vec<_> = strategies(text).map(|strategy| Subject::new(text, strategy)).collect();
    check_all(&mut subjects, &cases);
    for (strategy, direct) in strategies(text).zip(subjects) {
        let mut subject = Subject::new(&converted(text, strategy, Target::Automaton), None);
        (subject.name, subject.exact_errors) = (format!("the automaton of {direct}"), direct.exact_errors);
        cases.iter().for_each(|(input, answer)| drop(subject.check(input, answer)));
    }
}

#[track_caller]
fn check_automaton(text: &str, cases: &[(&str, Answer)]) {
    let mut subject = Subject::new(text, None);
    cases.iter().for_each(|(input, answer)| drop(subject.check(input, answer)));
}

#[test]
fn a_hole_is_filled_only_in_the_context_that_made_it() {
    let grammar = "lig G { start S;
        S[..] -> X[.. r] E | Y[.. s] E;   X[..] -> X1[.. p] E;   Y[..] -> Y1[.. p] E;
        X1[..] -> V[..] 'a';   Y1[..] -> V[..] 'b';   V[..] -> W[.. q] E;
        W[.. q] -> W1[..] E;   W1[.. p] -> W2[..] E;   W2[.. r] -> E[..] 'a';   W2[.. s] -> E[..] 'b';   E -> ();
    }";
    check(grammar, &[("aa", ONCE), ("bb", ONCE), ("ab", stops(1, "a")), ("ba", stops(1, "b")), ("a", stops(1, "a"))]);
}

#[test]
fn a_step_after_a_pop_counts_once() {
    let automaton = "l_lia A { start I; final F; I[..] -> X[.. p]; X[.. p] -> Y[..]; Y[..] -'a'-> F[..]; }";
    check_automaton(automaton, &[("a", ONCE), ("", stops(0, "a"))]);
    check("lig G { start I; I[..] -> X[.. p]; X[.. p] -> Y[..]; Y[..] -> 'a' F[..]; F -> (); }", &[("a", ONCE)]);
}

#[test]
fn a_symbol_that_ends_a_level_may_also_move_on() {
    let automaton = "l_lia A { start I; final F; I[..] -> X[.. p]; X[.. p] -> F[..]; F[..] -'a'-> F[..]; }";
    check_automaton(automaton, &[("", ONCE), ("a", ONCE), ("aaa", ONCE)]);
}

#[test]
fn a_hole_that_two_contexts_share_counts_once_in_each() {
    let grammar = "lig G { start S;
        S[..] -> X[.. p] | Y[.. p];   X[..] -> V[..];   Y[..] -> V[..];
        V[..] -> W[.. q] E;   W[.. q] -> W1[..] E;   W1[.. p] -> 'a' E[..];   E -> ();
    }";
    check(grammar, &[("a", Answer::Accepted(Count::Finite(2)))]);
}

/// Pushes any list, reads `c`, and pops the list if its index at that depth from the top is `p`.
fn kth_index_is_p(depth: usize) -> String {
    let skips = (1..depth).map(|k| format!("T{k}[.. p] -> 'a' T{0}[..]; T{k}[.. q] -> 'b' T{0}[..];", k + 1));
    format!(
        "lig G {{ start S; S[..] -> 'a' S[.. p] | 'b' S[.. q] | 'c' T1[..]; {}
            T{depth}[.. p] -> 'a' R[..]; R[.. p] -> 'a' R[..]; R[.. q] -> 'b' R[..]; R -> (); }}",
        skips.collect::<String>()
    )
}

#[test]
fn the_purity_transform_looks_deep_into_a_list() {
    let cases = [
        ("abbbcbbba", ONCE),
        ("babaacaabab", ONCE),
        ("bbbbc", stops(4, "ab")),
        ("abbc", stops(3, "ab")),
        ("abbbbc", stops(5, "ab")),
        ("abbb", stops(4, "abc")),
        ("abbbcbbbb", stops(8, "a")),
    ];
    check(&kth_index_is_p(4), &cases);
}

#[test]
fn a_purity_transform_that_explodes_meets_its_limit() {
    let errors = |text: &str, strategy| {
        let diagnostics = compile(&read(text, strategy).items()[0]).1;
        diagnostics.iter().map(|fault| fault.message().to_owned()).collect::<Vec<_>>()
    };
    let exceeded = |limit| format!("the purity transform needs too many states: the limit `purity_states` is {limit}");
    let limited = |limit| format!("#[limits(purity_states = {limit})] {}", kth_index_is_p(8));
    for strategy in strategies("lig") {
        let purifies = strategy.is_none_or(Strategy::has_exact_errors);
        assert_eq!(errors(&limited(256), strategy), Vec::from_iter(purifies.then(|| exceeded(256))), "{strategy:?}");
        assert_eq!(errors(&limited(10_000), strategy), [""; 0], "{strategy:?}");
    }
    assert_eq!(errors(&kth_index_is_p(40), None), [exceeded(100_000)]);
    Subject::new(&kth_index_is_p(40), Some(Strategy::RLia)).check(&format!("{0}c{0}", "a".repeat(40)), &ONCE);
}

#[test]
fn a_node_left_of_the_spine_does_not_take_its_list() {
    let grammar = "tag G { start S;
        tree empty: S @SA(b1) { () };
        tree b1: S @NA { N @SA(b2) { 'a' } S* };
        tree b2: N @NA { 'b' N* };
    }";
    check(grammar, &[("", ONCE), ("a", ONCE), ("ba", ONCE), ("b", stops(1, "a")), ("ab", stops(1, "$"))]);
}

#[test]
fn a_foot_returns_to_the_node_at_which_its_tree_adjoined() {
    let grammar = "tag G { start S; tree pair: S { X { 'a' } X { 'b' } }; tree bare: X @NA { X* }; }";
    let four = Answer::Accepted(Count::Finite(4));
    check(grammar, &[("ab", four), ("aa", stops(1, "b")), ("ba", stops(0, "a")), ("bb", stops(0, "a"))]);
}

#[test]
fn left_siblings_are_not_read_before_a_pop_that_fails() {
    check("lig G { start S; S -> 'a'; S[.. p] -> 'b' E[..]; E -> (); }", &[("a", ONCE), ("b", stops(0, "a"))]);
    // Here the rule that pops is useful, so trimming does not hide it.
    let grammar = "lig G { start S; S -> 'a'; S[.. p] -> 'b' E[..]; S -> 'c' S[p]; E -> (); }";
    check(grammar, &[("a", ONCE), ("cb", ONCE), ("b", stops(0, "ac")), ("ca", stops(1, "b"))]);
}

#[test]
fn a_pop_remembers_which_index_it_took() {
    let grammar = "lig G { start S; S[..] -> T[.. p] 'b' | T[.. q] 'a'; T[.. p] -> E[..]; E -> (); }";
    check(grammar, &[("b", ONCE), ("a", stops(0, "b"))]);
    // The top-down automaton of that grammar, untrimmed.
    let automaton = "sd2sa A { start S; final F;
        (w, S) -> (w, P);   (w, P) -> (w, P up T, p);   (e, P up R, x) -'b'-> (e, F);
        (w, S) -> (w, Q);   (w, Q) -> (w, Q up T, q);   (e, Q up R, x) -'a'-> (e, F);
        (w, T, p) -> (w, T down E);   (w, E, []) -> (e, R);   (e, T down R) -> (e, R, x);
    }";
    check_automaton(automaton, &[("b", ONCE), ("a", stops(0, "b"))]);
}

#[test]
fn the_runs_before_a_put_count_once() {
    let automaton = "r_lia A { start I; final F;
        I[..] -> A[..]; I[..] -> B[..]; A[..] -> C[..]; B[..] -> C[..]; C[..] -> D[.. p]; D[.. p] -> F[..];
    }";
    check_automaton(automaton, &[("", Answer::Accepted(Count::Finite(2)))]);
}

#[test]
fn the_grammar_of_an_r_lia_starts_each_cell_with_an_empty_list() {
    let automaton = "r_lia A { start I; final F; I[.. p] -> F[..]; I[..] -'a'-> F[..]; }";
    for text in [automaton, &converted(automaton, None, Target::Lig)] {
        check_automaton(text, &[("a", ONCE), ("", stops(0, "a"))]);
    }
}

/// Figure 1 of Nederhof's "An alternative LR algorithm for TAGs" (1998), with capitals for the primed letters.
#[test]
fn what_is_under_a_foot_belongs_to_the_tree_that_was_adjoined_at() {
    let grammar = "tag G { start S;
        tree plain: S @NA { 'a' X { 'b' } 'c' };
        tree primed: S @NA { 'A' X { 'B' } 'C' };
        tree beta: X @NA { 'd' X* 'e' };
    }";
    let sentences = ["abc", "ABC", "adbec", "AdBeC"].map(|sentence| (sentence, ONCE));
    check(grammar, &sentences);
    check(grammar, &[("adBeC", stops(2, "b")), ("Adbec", stops(2, "B")), ("adBec", stops(2, "b"))]);
}

#[test]
fn a_reduction_does_not_skip_an_obligatory_adjunction() {
    let grammar = "tag G { start S;
        tree pair: S @NA { S @OA(t) { 'a' } S @SA(t) { 'b' } };
        tree t: S @NA { 'a' S* };
    }";
    check(grammar, &[("aab", ONCE), ("aaab", ONCE), ("ab", stops(1, "a"))]);
}

#[test]
fn a_reduction_adjoins_only_a_tree_that_the_node_allows() {
    let trees = "
        tree c: S @SA(t3) { 'c' };        tree d: S @NA { S @SA(t1) { 'd' } };
        tree t1: S @NA { S* 'a' };        tree t2: S @NA { S* S @SA(t1) { 'b' } };     tree t3: S @NA { S* S! };";
    let cases = [("c", ONCE), ("da", ONCE), ("cda", ONCE), ("cb", stops(1, "$cd")), ("ca", stops(1, "$cd"))];
    check(&format!("tag G {{ start S; {trees} }}"), &cases);
    // With a site for `t2`, trimming does not hide it.
    let cases = [("eba", ONCE), ("cb", stops(1, "$cde")), ("ca", stops(1, "$cde"))];
    check(&format!("tag G {{ start S; {trees} tree e: S @SA(t2) {{ 'e' }}; }}"), &cases);
}

#[test]
fn a_substituted_tree_does_not_end_the_sentence() {
    let grammar = "tag G { start S; tree around: S { 'a' S! 'b' }; tree middle: S { 'c' }; }";
    check(grammar, &[("c", ONCE), ("acb", ONCE), ("ac", stops(2, "b")), ("cb", stops(1, "$"))]);
}
