//! What a clash says.

use tag_compiler::{ReadOptions, compile};

use crate::{parsers, read};

#[track_caller]
fn says(statements: &str, sentence: &str, message: &str) {
    for mut parser in parsers(statements) {
        assert_eq!(parser.parse(sentence).unwrap_err().message().to_string(), format!("feature clash at {message}"));
    }
}

const ENGLISH: &str = r#"start S [mode=ind];
    tree verb: S [] [mode=?m] { NP! [agr=?a] VP [mode=?m] [mode=?n] { V.verb+ @NA [agr=?a, mode=?n] } };
    tree he: NP [agr=[num=sg]] { "he" }; tree they: NP [agr=[num=pl]] { "they" }; tree it: NP [agr=none] { "it" };
    tree will: VP @NA [mode=ind] { "will" VP* [mode=inf] };
    tree forced: S { "so" VP [mode=ind] [mode=inf] { "be" } };
    tree to: VP @NA [mode=ger/inf] { "to" VP* };
    lemma "go": verb { word "goes": [agr=[num=sg], mode=ind]; word "go": [mode=inf]; }
    word "are": verb [agr=[num=pl]];"#;

#[test]
fn each_kind_of_meeting_is_named() {
    let cases = [
        ("they goes", "V (address 2.1) of `verb`: `agr.num` is `pl` there, but `sg` in the word's form"),
        ("he are", "V (address 2.1) of `verb`: `agr.num` is `sg` there, but `pl` in the word's entry"),
        ("it are", "V (address 2.1) of `verb`: `agr` is `none` there, but a structure in the word's entry"),
        ("he go", "S (address 0) of `verb`: `mode` is `inf` there, but `ind` in the start features"),
        (
            "so be",
            "VP (address 2) of `forced`: `mode` is `ind` in its top, but `inf` in its bottom, and nothing adjoins",
        ),
        (
            "so to be",
            "VP (address 2) of `forced`: `mode` is `ind` in its top, but `ger/inf` at the root of the adjoined `to`",
        ),
    ];
    cases.into_iter().for_each(|(sentence, message)| says(ENGLISH, sentence, message));
    says(
        r#"start S; tree s: S [] [f=a] { "s" }; tree x: S @NA { "x" S* [f=b] };"#,
        "x s",
        "S (address 0) of `s`: `f` is `a` in its bottom, but `b` at the foot of the adjoined `x`",
    );
}

#[test]
fn the_clash_that_got_furthest_is_reported() {
    let grammar = r#"start S;
        tree early: S { N! [case=acc] "sees" N! };
        tree late: S { N! [case=nom] "sees" N! [case=acc] };
        tree also_early: S { N! [case=dat] "sees" N! };
        tree he: N [case=nom] { "he" };"#;
    says(grammar, "he sees he", "N (address 3) of `late`: `case` is `acc` there, but `nom` in the substituted `he`");
    for mut parser in parsers(grammar) {
        let error = parser.recognize("he sees he").unwrap_err();
        assert_eq!((error.position(), error.span(), error.expected().len()), (2, Some(8..10), 0));
    }
}

#[test]
fn the_furthest_clash_is_found_among_many_derivations() {
    let grammar = r#"start S [mode=ind];
        tree early: S [] [mode=ind] { N! [case=acc] M! N! };
        tree fragment: S [] [mode=nom] { N! M! N! };
        tree late: S [] [mode=ind] { N! [case=nom] Long! N! [case=acc] };
        tree long: Long { M! };
        tree one: M { "m" }; tree two: M { M! M! };
        tree he: N [case=nom] { "he" };"#;
    let clash = "N (address 3) of `late`: `case` is `acc` there, but `nom` in the substituted `he`";
    says(grammar, "he m he", clash);
    says(grammar, "he m m m m he", clash);
}

#[test]
fn a_wrong_inflection_is_blamed_before_a_reading_that_nothing_could_save() {
    let grammar = r#"start S [mode=ind];
        tree clause: S [] [mode=ind] { N! [num=?n] V+ [num=?n] M! };
        tree fragment: S [] [mode=nom] { N! "barks" M! };
        tree one: M { "m" }; tree two: M { M! M! };
        tree dogs: N [num=pl] { "dogs" };
        lemma "bark": clause { word "barks": [num=sg]; }"#;
    says(grammar, "dogs barks m m m m", "V (address 2) of `clause`: `num` is `pl` there, but `sg` in the word's form");
}

fn diagnostics(statements: &str) -> Vec<(bool, String)> {
    let reading = read(statements, &ReadOptions::new());
    compile(&reading.items()[0]).1.iter().map(|fault| (fault.is_error(), fault.message().into())).collect()
}

#[test]
fn a_tree_that_contradicts_itself_warns_and_clashes() {
    let grammar = r#"start S; tree good: S { "a" }; tree bad: S { X @NA [f=[g=x]] [f=[g=y]] { "b" } };"#;
    assert_eq!(diagnostics(grammar), [(false, "the tree `bad` contradicts itself: `f.g` is both `x` and `y`".into())]);
    says(grammar, "b", "X (address 1) of `bad`: `f.g` is both `x` and `y`");
}

#[test]
fn an_entry_that_contradicts_itself_clashes() {
    let grammar = r#"start S; tree s: S { A+ }; word "a": s [f=?v, g=?v, f=x, g=y];"#;
    says(grammar, "a", "A (address 1) of `s`: `f` is `x` there, but `y` in the word's entry");
}

#[test]
fn a_start_that_contradicts_itself_is_an_error() {
    let message = "the start features contradict each other: `f` is both `x` and `y`";
    assert_eq!(diagnostics(r#"start S [f=x, f=y]; tree s: S { "a" };"#), [(true, message.into())]);
}
