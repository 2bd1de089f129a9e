//! Generated code depends on no name in the user's scope, and trips no lint.

/// Grammars among items that shadow all that careless code would use.
pub mod hostile {
    #![no_implicit_prelude]
    #![deny(warnings, missing_docs, missing_debug_implementations, unused_results, clippy::pedantic)]
    #![allow(dead_code, non_camel_case_types, unused_macros)]

    struct Result;
    struct Option;
    struct Vec;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct Box;
    struct Error;
    struct Parser;
    struct Cow;
    struct u32;
    struct u64;
    struct str;
    trait Clone {}
    trait Into {}
    mod core {}
    mod std {}
    mod tag_runtime {}
    macro_rules! matches {
        () => {};
    }

    mod renamed {
        pub use ::tag_runtime as runtime;
    }

    ::tag_macros::tag_grammar! {
        /// Keywords and other scripts as symbols.
        pub lig Keywords -> usize {
            start fn;
            fn[..]        -> a:self[.. type] => a + 1;
            self[.. type] -> match[..] | Self[..];
            match         -> "impl" => 1;
            Self          -> b:Größe 名詞 => b * 2;
            Größe         -> "ß" => 10;
            名詞          -> #[name(S_1)] "語" => 0;
        }

        /// Names that differ only in case, or only in what no identifier can hold.
        #[derive(Debug, PartialEq)]
        #[runtime(renamed::runtime)]
        pub tag Clashes {
            start S;
            tree nx0V: S { "a" };
            tree Nx0V: S { "b" };
            tree "n-v": S { "c" };
            tree "n+v": S { "d" };
            tree n_v: S { "e" };
            tree type: S { "f" };
            tree self: S { "g" };
            tree "1 `*/ x": S { "h" };
            tree 木: S { "i" };
        }

        /// Patterns and an action over the user's tokens.
        pub lig Bytes -> u8 { token u8; start S; S -> byte:1..=9 => *byte; }

        /// Every form that has a value of its own.
        pub lig Forms -> usize {
            context calls: u8;
            start S;
            S -> at:@ all:(!'b' 'b'? => 1) ** ',' text:$('1'+) =>? { *calls += 1; text.parse().map(|n: usize| n + at + all.len()) };
        }

        /// Patterns that bind, or are negated.
        pub lig Pairs -> u8 { token (u8, u8); start S; S -> (0, second) !(_, 0)* => *second; }

        #[cfg(any())]
        pub lig Absent -> NoSuchType { start S; S -> 'a' => no_such_function(); }

        #[allow(warnings)]
        lig Quiet { start S; S -> 'a'; Unused -> 'b'; }
    }
}

#[test]
fn keywords_and_shadowed_names() {
    use hostile::{Bytes, Forms, Keywords, KeywordsRule, Pairs};
    assert_eq!(["impl", "ß 語"].map(|text| Keywords::evaluate(text).unwrap()), [2, 21]);
    let derivation = Keywords::parse("ß 語").unwrap().only().unwrap();
    let rules: Vec<_> = derivation.steps().map(Keywords::rule).collect();
    use KeywordsRule::*;
    assert_eq!(rules, [fn_1, self_2, Self_1, Größe_1, S_1]);
    assert_eq!(Bytes::evaluate(&[7]).unwrap(), 7);
    assert_eq!(Forms::evaluate_with("ab,a1", &mut 0).unwrap(), 3);
    assert_eq!(Pairs::evaluate(&[(0, 3), (0, 1)]).unwrap(), 3);
}

#[test]
fn every_tree_has_a_variant_of_its_own() {
    use hostile::Clashes;
    use hostile::ClashesRule::*;
    let rules = "abcdefghi".chars().map(|word| Clashes::rule(Clashes::parse([word]).unwrap().only().unwrap().root()));
    assert_eq!(rules.collect::<Vec<_>>(), [nx0V, Nx0V, n_v_, n_v__, n_v, r#type, self_, _1_____x, 木]);
}

#[test]
fn the_same_grammar_gives_the_same_code() {
    let expand = || {
        let text = r#"tag G -> u8 { start S; type A = char; tree t: S { a:A! V+ } => 1; tree a: A { _ } => 'a'; word "v": t; }"#;
        let reading = tag_compiler::read_str(text, &tag_compiler::ReadOptions::new());
        tag_compiler::compile(&reading.items()[0]).0.unwrap().to_rust().to_string()
    };
    assert_eq!(expand(), expand());
}
