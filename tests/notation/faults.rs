//! Each fault or doubt stands at its own text, and names its cause and its cure.

use tag_compiler::{ReadOptions, compile, read_str};

use crate::{dice, seeds};

/// Checks the text at which each message stands, and part of the message or its hint.
#[track_caller]
fn check(text: &str, expected: &[(&str, &str)]) {
    let reading = read_str(text, &ReadOptions::new());
    let later = reading.items().iter().flat_map(|item| compile(item).1);
    let faults: Vec<_> = reading.diagnostics().iter().cloned().chain(later).collect();
    let rendered: Vec<_> = faults.iter().map(|fault| fault.render(reading.sources())).collect();
    assert_eq!(faults.len(), expected.len(), "{text}: {rendered:#?}");
    for ((fault, rendered), (place, part)) in faults.iter().zip(rendered).zip(expected) {
        assert_eq!(&text[fault.location(reading.sources()).unwrap().bytes()], *place, "{rendered}");
        assert!(rendered.contains(part), "{rendered:?} lacks {part:?}");
    }
}

#[track_caller]
fn check_each(head: &str, cases: &[(&str, &str, &str)]) {
    cases
        .iter()
        .for_each(|(statements, place, part)| check(&format!("{head} {{ start S; {statements} }}"), &[(place, part)]));
}

#[test]
fn in_a_rule() {
    check_each(
        "lig G",
        &[
            ("S -> 'a'*?;", "?", "put it in parentheses"),
            ("S -> 'a' ** ','+;", "+", "put it in parentheses"),
            ("S -> 'a' ** ;", ";", "expected a terminal"),
            ("S -> @*;", "@*", "matches nothing"),
            ("S -> $'a';", "'a'", "expected `(`"),
            ("S -> !S;", "!S", "takes a terminal or a set"),
            ("S -> 'a' !\"ab\";", "!\"ab\"", "takes a terminal or a set"),
            (r"S -> !'\0'..='\u{10FFFF}';", r"!'\0'..='\u{10FFFF}'", "leaves no token"),
            ("S -> 'a' x:\"ab\";", "x", "gives its text"),
            ("S -> 'a' \"\";", "\"\"", "the empty string is `()`"),
            ("S -> 'a' _;", "_", "mixed kinds"),
            ("S -> (x:'a' 'b')*;", "x", "name the group instead"),
            ("S -> (a, a):S;", "(a, a)", "defined twice"),
            ("S[..] -> S[..]?;", "..", "cannot inherit"),
            ("S[..] -> (S[..] | 'a');", "'a'", "only if each alternative does"),
            ("S -> ('a' S[..]);", "..", "no list to hand down"),
            ("S -> (#[left(1)] S S);", "left", "expected `weight`"),
            ("S -> #[left(1)] S S | #[right(1)] S 'b' S | 'a';", "right(1)", "another associativity"),
            ("S -> #[left(x)] S S;", "x", "a whole number"),
            ("context a: u8; context b: u8; S -> ();", "context b: u8", "given twice"),
            ("context a: u8; S -> a:'a';", "a", "defined twice"),
            ("token T; S -> !(!T::A);", "!(!T::A)", "negated again"),
        ],
    );
    let deep = format!("lig G {{ start S; S -> {}'a' 'b'{}; }}", "(".repeat(40), ")".repeat(40));
    check(&deep, &[("(", "groups nest more than 32 deep")]);
}

#[test]
fn in_a_loop() {
    check_each(
        "lig G",
        &[
            ("for c in 'a'..='z' { S -> c T; }", "T", "undefined"),
            ("for c in 'a'..='z' { S -> c | ; }", ";", "the empty string is `()`"),
            ("for c in _ { S -> c; }", "_", "a finite set"),
            ("token T; for c in T::A { S -> c; }", "T", "a finite set"),
            ("for c in 'a' { type S = u8; S -> c; }", "type", "cannot stand in a `for`"),
            ("for c in \"ab\" { S -> 'c'; }", "\"ab\"", "mixed kinds"),
            (r"for c in '\0'..='\u{10FFFF}' { S -> c; }", r"'\0'..='\u{10FFFF}'", "the limit `copies` is 100000"),
            (
                "for a in 'A'..='z' { for b in 'A'..='z' { for c in 'A'..='z' { S -> a b c; } } }",
                "for c in 'A'..='z'",
                "`copies`",
            ),
            (r"for c in '\u{4E00}'..='\u{5D9F}' { S -> c !c; }", "!c", "the limit `expansion`"),
            ("S -> 'a'; for c in 'a'..='z' { T -> c; }", "T -> c", "in no derivation"),
        ],
    );
    check_each(
        "tag G",
        &[
            ("for c in 'a'..='z' { tree t: S { c V }; }", "V", "neither children nor a mark"),
            ("tree t: S { () }; for c in 'a'..='z' { tree t: S { c }; }", "t", "defined twice"),
            ("tree t: S { () }; for c in 'a'..='z' { tree u: U { c }; }", "u", "in no derivation"),
        ],
    );
}

#[test]
fn an_index_that_looks_like_a_variable() {
    let pop = "S[.. c] -> S[..]; S -> ();";
    check(&format!("lig G {{ start S; S[..] -> c:'a'..='z' S[.. c]; {pop} }}"), &[("c", "`for c in (...) { ... }`")]);
    check(&format!("lig G {{ start S; S[..] -> c:'c' S[.. c] | c:S S[.. c]; {pop} }}"), &[]);
    check("lig G { start S; for c in 'a'..='z' { S[..] -> c:c S[.. c]; S[.. c] -> S[..]; } S -> (); }", &[]);
}

#[test]
fn an_action_that_swallows_an_alternative() {
    let rules = "E -> a:E '+' b:T => a + b | T; T -> 'x' => 1;";
    check(&format!("lig G -> u8 {{ start E; {rules} }}"), &[("| T", "<text>:1:50: the action swallows")]);
    check(&format!("lig G -> u8 {{ start E; {rules} E -> T; }}"), &[("| T", "warning: the action swallows")]);
    check("lig G -> u8 { start E; E -> 'a' => 1 | 'b'; }", &[("| 'b'", "stands in braces")]);
    for action in ["a | MASK", "a | E::MASK", "a | 1", "a || E", "|x| 'a'"] {
        check(&format!("lig G -> u8 {{ start E; E -> a:'a' => {action}; }}"), &[]);
    }
}

#[test]
fn a_misspelt_index() {
    let rules = "S[..] -> 'a' S[.. open] | T[..]; T[.. opne] -> 'b' T[..]; T -> ();";
    let expected = [
        ("'a' S[.. open]", "the index `open` is never popped; did you mean `opne`?"),
        ("T[.. opne] -> 'b' T[..]", "the index `opne` is never pushed; did you mean `open`?"),
    ];
    check(&format!("lig G {{ start S; {rules} }}"), &expected);
    check_each(
        "lig G",
        &[
            (
                "S -> T[p]; T[q] -> 'a';",
                "T[q] -> 'a'",
                "is empty\n  hint: the index `q` is never pushed; did you mean `p`?",
            ),
            (
                "S -> (T[p] | T[q]); T[p] -> 'a';",
                "S -> (T[p] | T[q])",
                "part of this rule for `S` is in no derivation\n  hint: the index `q`",
            ),
        ],
    );
}

#[test]
fn a_rule_without_a_value() {
    check_each(
        "lig G -> u8",
        &[
            ("S -> Ws 'a' => 1; Ws -> () | Ws ' ';", "()", "declare `type Ws = ();`"),
            ("S -> S 'a' S | 'b' => 1;", "S 'a' S", "several children with values"),
        ],
    );
    check("lig G -> u8 { start S; type Ws = (); S -> Ws S ';' Ws* | 'a' => 1; Ws -> '_'; }", &[]);
}

#[test]
fn repetitions_that_are_ambiguous() {
    check_each(
        "lig G",
        &[
            ("S -> A*; A -> 'a' | ();", "A*", "can be empty"),
            ("S -> ('a'?)?;", "('a'?)?", "can be empty"),
            ("S -> A ** ','; A -> 'a'?;", "A ** ','", "can be empty"),
            ("S -> Ws A Ws; A -> 'a' Ws; Ws -> (' ' | '\\n')*;", "S -> Ws A Ws", "two repetitions of ' ' can meet"),
            ("S -> Ws 'a'? Ws; Ws -> () | Ws ' ';", "S -> Ws 'a'? Ws", "two repetitions of ' ' can meet"),
            ("S -> (' '* 'a' ' '+)+;", "S -> (' '* 'a' ' '+)+", "two repetitions of ' ' can meet"),
            ("S -> Word+; Word -> 'a'..='z'+;", "S -> Word+", "two repetitions of 'a' can meet"),
            ("S -> #[left(1)] 'a';", "left(1)", "has no effect"),
            ("S -> $('a' => ());", "'a'", "no action runs"),
        ],
    );
    for sound in ["S -> A ++ ','; A -> 'a'?;", "S -> ' '* ('a' ' '*)* '\\n'*;", "S -> 'a' | S S;"] {
        check(&format!("lig G {{ start S; {sound} }}"), &[]);
    }
}

#[test]
fn a_choice_in_a_deterministic_item() {
    check("#[deterministic] lig G { start S; S -> 'a' | S S; }", &[("S S", "`G` is not deterministic: after \"aa\"")]);
    check("#[deterministic] epda A { start I; final F; I -> F; }", &[("A", "not an automaton")]);
    let large = r"#[deterministic] lig G { start S; for c in '\u{100}'..='\u{600}' { S -> c; } }";
    check(large, &[("G", "would have more than 1048576 entries")]);
}

#[test]
fn a_garbled_grammar_gets_a_parser_or_an_error() {
    let samples = [
        "#[deterministic] lig G -> u8 { start S ; context n : u8 ; type W = () ; \
         S -> mut x : E ** ( ',' W ) at : @ t : $ ( ! 'a' + \"bc\" ? ) =>? f ; W -> ' ' * ; \
         E -> #[left(1)] E '+' E | #[right(2)] '-' E | (a,b) : ( T | 'x' => 1 ) ; \
         for c in ( 'p'..='r' | '_' ) { T [..] -> ( c T [ .. c ] ) ; T [ .. c ] -> '/' T [..] c ; } T -> () ; }",
        "lig G { token K ; start S ; S -> K::A(n) ( S K::B ) * ! ( K::A(_) | K::C ) ? => n ; S -> $ ( (1,2) ++ _ ) ; }",
        "tag G { start S ; tree s : S { () } ; for w in ( \"a\" | \"b\" ) { for v in w { \
         tree t : S @SA(t) as mut x { w A + S * v } =>? x ; word v : t ; } } }",
    ];
    let mut compiled = 0;
    for seed in seeds(2000) {
        let dice = &mut dice(seed);
        let mut words: Vec<_> = dice.pick(&samples).split(' ').collect();
        for _ in 0..dice.between(1, 2) {
            let (at, other) = (dice.below(words.len()), dice.pick(&words));
            match dice.below(3) {
                0 => _ = words.remove(at),
                1 => words.insert(at, other),
                _ => words[at] = other,
            }
        }
        let text = words.join(" ");
        let reading = read_str(&text, &ReadOptions::new());
        assert!(!reading.items().is_empty() || reading.has_errors(), "{text}");
        for item in reading.items() {
            let (parser, faults) = compile(item);
            assert_eq!(parser.is_none(), faults.iter().any(|fault| fault.is_error()), "{text}");
            compiled += usize::from(parser.is_some_and(|parser| !parser.to_rust().is_empty()));
            assert!(
                item.to_source().is_none_or(|source| !read_str(&source, &ReadOptions::new()).has_errors()),
                "{text}"
            );
        }
    }
    assert!(compiled > 50, "{compiled}");
}
