//! Each fault stands at its own tokens and names its cause, in a file and in a macro call alike.

use tag_compiler::{ReadOptions, Strategy, read_str, read_tokens};

use crate::{assert_faults, read, rendered};

#[track_caller]
fn check(text: &str, expected: &[(&str, &str)]) {
    let reading = read(text);
    assert_faults(&reading, expected);
    assert!(reading.items().is_empty());
    let from_tokens = read_tokens(text.parse().unwrap(), &ReadOptions::new());
    let [from_text, from_tokens] = [reading, from_tokens].map(|reading| {
        let mut messages: Vec<_> = reading.diagnostics().iter().map(|fault| fault.message().to_owned()).collect();
        messages.sort();
        messages
    });
    assert_eq!(from_text, from_tokens);
}

#[track_caller]
fn check_each(head: &str, cases: &[(&str, &str, &str)]) {
    for (statements, place, part) in cases {
        check(&format!("{head} {statements} }}"), &[(place, part)]);
    }
}

#[test]
fn in_a_lig() {
    check_each(
        "lig G { start S; Noun -> \"n\";",
        &[
            ("S -> Nuon;", "Nuon", "did you mean `Noun`?"),
            ("S -> ;", ";", "the empty string is `()`"),
            ("S -> Noun  Noun -> \"m\";", "-", "the `;` after the rule before"),
            ("S -> Noun[..];", "..", "no list to hand down"),
            ("S[..] -> Noun[p];", "S[..] -> Noun[p]", "no child inherits"),
            ("S[..] -> S[..] Noun[.. p];", "..", "an earlier child"),
            ("S[p ..] -> S[..];", "..", "can only stand first"),
            ("S -> 'c' _;", "_", "mixed kinds"),
            ("S -> \"\";", "\"\"", "an empty word can never match"),
            ("S -> \"a b\";", "\"a b\"", "holds white space"),
            ("S -> 'z'..='a';", "'z'..='a'", "holds no character"),
            ("S -> Token::Plus;", "Token", "need a token type"),
            ("S -> #[weight(0)] Noun;", "0", "above zero"),
            ("S -> #[weight(-1.5)] Noun;", "-1.5", "above zero"),
            ("S -> #[weight(1e999)] Noun;", "1e999", "finite"),
            ("S -> #[name(A)] Noun | #[name(A)] ();", "A", "defined twice"),
            ("S -> x: Noun x: Noun;", "x", "defined twice"),
            ("S -> self: Noun;", "self", "reserved in Rust"),
            ("S -> x: ();", "x", "no value"),
            ("S -> Noun => 1 +;", "1 +", "not a Rust expression"),
            ("S -> Noun => 1 | () => 2;", "1 | () => 2", "stands in braces"),
            ("S -> (); start Noun;", "start Noun", "given twice"),
            ("S -> (); type T = u8;", "T", "undefined"),
            ("S -> (); type S = u8; type S = u8;", "S", "defined twice"),
        ],
    );
    check("lig G { S -> (); }", &[("G", "names no start symbol")]);
    check("lig G { token T; start S; S -> (Plus | T::Minus); }", &[("Plus", "a bare identifier is a nonterminal")]);
}

#[test]
fn in_a_tag() {
    check_each(
        "tag G { start S; tree first: S { V+ }; tree aux: V { V* \"x\" };",
        &[
            ("tree t: S { S* S* @NA };", "S* @NA", "two feet"),
            ("tree t: S { V* };", "V*", "unlike its root `S`"),
            ("tree t: S @SA(aux) { () };", "aux", "its root is `V`"),
            ("tree t: S @OA(first) { () };", "first", "it has no foot"),
            ("tree t: V @SA(aus) { () };", "aus", "did you mean `aux`?"),
            ("tree t: S @XA { () };", "XA", "`NA`, `SA` or `OA`"),
            ("tree t: S { V! @OA };", "@OA", "substitution site"),
            ("tree t: S { V };", "V", "neither children nor a mark"),
            ("tree t: S { V! { () } };", "V!", "cannot have children"),
            ("tree t: S!;", "S!", "the root of a tree"),
            ("tree t: S @NA as x { () };", "x", "nothing can adjoin"),
            ("tree t: x: S { () };", "x", "has a value to name"),
            ("tree t: S.a { V.a! };", "a", "defined twice"),
            ("tree t: S [a=] { () };", "]", "expected an atom"),
            ("tree first: S { () };", "first", "defined twice"),
            ("family f: { first }; family f: { aux };", "f", "defined twice"),
            ("family f: { first }; word \"w\": f;", "f", "write `<f>`"),
            ("word \"w\": <first>;", "first", "drop the `<` and `>`"),
            ("word \"w\" \"up\": first;", "first", "fills 2 anchors, but the tree `first` has 1"),
            ("family f: { aux }; word \"w\": <f>;", "f", "no tree of the family"),
            ("word \"w\": first where subj [a=b];", "subj", "no selected tree has a node"),
            ("lemma \"l\": first { word \"a\" \"b\"; }", "\"a\" \"b\"", "does not fit"),
            ("#[weight(1e200)] lemma \"l\": first { #[weight(1e200)] word \"a\"; }", "G", "too large"),
        ],
    );
    check("tag G { start s; tree t: S { () }; }", &[("s", "did you mean `S`?")]);
    let overlapping = "tag G { start S; tree t: S { A+ B+ }; word 'a'..='z' 'x': t; word 'a' 'x'..='y': t; }";
    check(overlapping, &[("t", "may overlap")]);
}

#[test]
fn in_an_automaton() {
    let forbidden = |head: &str, cases: &[(&str, &str)]| {
        for (transition, why) in cases {
            check(&format!("{head} {transition}; }}"), &[(transition, why)]);
        }
    };
    forbidden(
        "l_lia A { start I; final I;",
        &[
            ("A[.. p] -> B[.. q]", "but not both"),
            ("A[] B[..] -> C[..]", "the cell removed must have `[]`"),
            ("A[..] -> B[.. p] C[]", "cannot change a list"),
            ("A[..] -> B[..] C[..]", "exactly one cell"),
            ("A[..] -> B[..] C[p]", "must be empty"),
            ("A[.. p q] -> B[..]", "only the top index"),
            ("A[..] B[] -> C[..] D[]", "one cell into one or two"),
            ("_[..] A[] -> B[..]", "on both sides"),
        ],
    );
    forbidden(
        "r_lia A { start I; final I;",
        &[("A[..] -> B[] C[..]", "the cell added must have `[]`"), ("A[.. p] -> B[..] C[]", "cannot change a list")],
    );
    forbidden(
        "epda A { start I; final I;",
        &[
            ("A -> B C", "keeps the old top symbol"),
            ("[A] B -> C", "only the top stack"),
            ("A B -> C D", "its forms are"),
        ],
    );
    forbidden(
        "sd2sa A { start I; final I;",
        &[
            ("(e, A) -> (w, B)", "back to writing"),
            ("(w, A, b) -> (w, B)", "leaves the auxiliary stack alone"),
            ("(e, A) -> (w, A hor B)", "only `new` may start"),
            ("(w, A) -> (w, C hor B)", "keeps the old top symbol"),
            ("(w, A) -> (w, A up B)", "`up` has an index"),
            ("(e, A down B, b) -> (e, C)", "`down` has an index"),
            ("(e, A hor B) -> (w, C)", "only `new` may end"),
        ],
    );
    check("epda A { start I; final G; I -> F; }", &[("G", "no transition has it")]);
    check("epda A { start I; I -> F; }", &[("A", "names no final symbol")]);
}

#[test]
fn in_attributes() {
    let lig = "lig G { start S; S -> (); }";
    check(&format!("#[strategy(lr)] {lig}"), &[("lr", "does not fit `G`, which is a LIG")]);
    check(&format!("#[strategy(rlia)] {lig}"), &[("rlia", "did you mean `r_lia`?")]);
    check(&format!("#[limits(nest = 1)] {lig}"), &[("nest", "choose from nesting")]);
    check(&format!("#[limits(nesting = 1.5)] {lig}"), &[("1.5", "a whole number")]);
    check("#[strategy(l_lia)] epda A { start I; final I; }", &[("l_lia", "an automaton already")]);
    assert_faults(&read_str(lig, &ReadOptions::new().strategy(Strategy::Lr)), &[("G", "does not fit")]);
    assert_faults(&read(&format!("#[stratgy(r_lia)] {lig}")), &[("stratgy", "did you mean `strategy`?")]);
}

#[test]
fn all_are_reported_and_none_follows_from_another() {
    let text = "lig A { start S; S -> T U; T -> ? ; V[..] -> (); }
                grammar B { }
                tag C { start S; tree t: S { V+ }  tree u: S { V* }; word \"w\": t; }";
    check(
        text,
        &[
            ("U", "undefined"),
            ("?", "expected a terminal"),
            ("V[..] -> ()", "no child inherits"),
            ("grammar", "expected `lig`"),
            ("tree", "expected `;`"),
            ("V*", "unlike its root"),
        ],
    );
}

#[test]
fn a_broken_statement_excuses_nothing_in_the_next_item() {
    let reading = read("tag A from \"a.txt\" { T; } lig B { start S; S -> T; }");
    assert_faults(&reading, &[("\"a.txt\"", "no known format"), ("T", "expected `start`"), ("T", "undefined")]);
}

#[test]
fn sound_items_survive_their_neighbours() {
    let reading = read("lig A { start S; } lig B { start S; S -> (); } lig B { start S; S -> (); }");
    assert_faults(&reading, &[("S", "undefined"), ("B", "defined twice")]);
    assert_eq!(reading.items().len(), 1);
}

#[test]
fn in_the_tokens_of_a_file() {
    for (text, place, part) in [
        ("lig G { start S; S -> (; }", "(", "not closed before the next `}`"),
        ("lig G { start S;", "{", "never closed"),
        ("lig G { start S; S -> \"a; }", "\"", "never closed"),
        ("/* /* */ lig", "/*", "never closed"),
        ("lig G { start S; S -> 'ab'; }", "'ab'", "double quotes"),
        ("lig G { start S; S -> \"\\q\"; }", "\"\\q\"", "escapes"),
        ("lig G { start S; S -> (); \u{200B} }", "\u{200B}", "U+200B"),
    ] {
        assert_faults(&read(text), &[(place, part)]);
    }
}

#[test]
fn columns_count_characters() {
    let reading = read("lig G {\r\n\tstart Sätze; Sätze -> \"日本\" Wört;\r\n}");
    assert!(rendered(&reading)[0].starts_with("<text>:2:29: the nonterminal `Wört` is undefined\n  hint: "));
    let location = reading.diagnostics()[0].location(reading.sources()).unwrap();
    assert_eq!(location.excerpt(), "\tstart Sätze; Sätze -> \"日本\" Wört;");
}

#[test]
fn a_flood_of_faults_is_cut_short() {
    let reading = read(&format!("lig G {{ start S; S -> {}; }}", "X ".repeat(10_000)));
    assert_eq!(reading.diagnostics().len(), 201);
    assert!(reading.diagnostics()[200].message().contains("not shown"));
}
