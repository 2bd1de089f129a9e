//! `for`, and the analysis of the many indices that it makes.

use tag_compiler::compile;

use crate::{assert_counts, item, parser};

tag_macros::tag_grammar! {
    lig Twice -> String {
        start S;
        for c in ('a'..='c' | 'a') {
            S[..]   -> #[name(Push)] first:c rest:S[.. c] => format!("{first}{rest}");
            T[.. c] -> T[..] c;
        }
        S[..] -> '=' T[..];
        T -> () => String::new();
    }

    tag Copy -> usize {
        start S;
        tree seed: S as more { () } => more.unwrap_or(0);
        for w in ("a" | "b") {
            tree pair: S @NA { w S as more { S* w } } => 1 + more.unwrap_or(0);
        }
    }
}

#[test]
fn the_copies_of_a_rule_or_tree_are_one_rule() {
    assert_eq!(Twice::evaluate("abc=abc").unwrap(), "abc");
    let derivation = Twice::parse("ab=ab").unwrap().only().unwrap();
    let rules: Vec<_> = derivation.steps().map(|step| Twice::rule(step)).collect();
    assert_eq!(
        rules,
        [TwiceRule::Push, TwiceRule::Push, TwiceRule::S_2, TwiceRule::T_1, TwiceRule::T_1, TwiceRule::T_2]
    );
    assert_eq!(format!("{:#}", derivation.derived()), "(S a (S['a'] b (S['a' 'b'] = (T['a' 'b'] (T['a'] (T) a) b))))");

    assert_eq!(Copy::evaluate("a b b a b b").unwrap(), 3);
    assert!(Copy::recognize("a b b a").is_err());
    let derivation = Copy::parse("b a b a").unwrap().only().unwrap();
    assert!(derivation.steps().skip(1).all(|step| Copy::rule(step) == CopyRule::pair));
}

#[test]
fn a_token_has_one_index_in_all_loops_and_no_name_is_that_index() {
    let text = "lig G {
        start S;
        for x in 'a'..='b' { for y in 'a'..='b' { S -> x y T[x y] | x '!' T[a]; } }
        for z in 'a'..='b' { T[.. z] -> z+ ';' T[..]; }
        T[a] -> '.';
        T -> ();
    }";
    assert_counts(text, &[("abbb;a;", 1), ("aba;b;", 0), ("a!.", 2), ("a!a;", 0)]);
}

#[test]
fn within_a_loop_a_name_stands_for_the_tree_of_that_turn() {
    let text = r#"tag G {
        start S;
        for w in ("a" | "b") {
            tree open: S { w A @OA(close) { () } };
            tree close: A @NA { A* w };
            tree lexical: S { W+ "=" w };
            word w: lexical;
        }
        tree any: S { "x" A @OA(close) { () } };
    }"#;
    assert_counts(text, &[("a a", 1), ("a b", 0), ("b = b", 1), ("b = a", 0), ("x a", 1), ("x b", 1)]);
}

#[test]
fn the_copies_of_a_tree_keep_its_features() {
    let text = r#"tag G {
        start S;
        for w in ("a" | "b") { tree verb: S { N! [num=sg] w }; }
        tree one: N [num=sg] { "x" };
        tree many: N [num=pl] { "y" };
    }"#;
    assert_eq!(parser(text).parse("x b").unwrap().only().unwrap().to_string(), "(verb b (one@1 x))");
    let error = parser(text).parse("y b").unwrap_err().to_string();
    assert!(error.contains("verb") && error.contains("many"), "{error}");
}

/// The limit counts the steps of each analysis, so it shows that they grow in line with the tokens.
#[test]
fn the_analysis_of_lists_is_linear() {
    let bodies = [
        "S[..] -> c M[.. c]; T[.. c] -> T[..] c; U[.. c] -> U[..];",
        "S[..] -> c M[.. c] c; T[.. c] -> c T[..]; U[c] -> c;",
    ];
    for body in bodies {
        let text = format!(
            "#[limits(transitions = 100_000)] lig G {{
                start S;
                for c in '\\u{{4E00}}'..='\\u{{51E7}}' {{ {body} }}
                M[..] -> S[..] | '=' T[..] | '/' U[..];
                T -> ();
                U -> ();
            }}"
        );
        let accepts = |input: &str| parser(&text).recognize(input).is_ok();
        assert!(accepts(if body.ends_with("U[..];") { "一丁=一丁" } else { "一丁=丁一丁一" }));
    }
}

#[test]
fn an_analysis_past_its_limit_is_an_error() {
    let text = "#[limits(transitions = 500)] lig G { start S; for c in 'A'..='z' { S[..] -> c S[.. c c]; S[.. c c] -> c S[..]; } S -> (); }";
    let (_, diagnostics) = compile(&item(text, None));
    assert_eq!(
        diagnostics[0].message(),
        "the analysis of the index lists needs too many steps: the limit `transitions` is 500"
    );
}
