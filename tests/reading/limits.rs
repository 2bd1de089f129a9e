//! Deep and large grammars end in a result or in an error that names a limit, on a test thread's small stack.

use tag_compiler::{Limit, Limits, ReadOptions, compile, read_file, read_str, read_tokens};

use crate::{Folder, assert_faults, read, rendered};

const DEPTH: usize = 100_000;

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
}

fn with_limit(limit: Limit, value: usize) -> ReadOptions {
    let mut limits = Limits::default();
    limits.set(limit, value);
    ReadOptions::new().limits(limits)
}

#[test]
fn deep_trees_and_structures_are_refused_until_the_limit_is_raised() {
    let tree = format!("tag G {{ start S; tree t: {}; }}", nested("S {", "()", "}", DEPTH));
    let structure = format!("tag G {{ start S {}; tree t: S {{ () }}; }}", nested("[a=", "b", "]", DEPTH));
    for (text, bracket) in [(tree, "{"), (structure, "[")] {
        assert_faults(&read(&text), &[(bracket, "the limit `nesting` is 256")]);
        let raised = format!("#[limits(nesting = 200_000)] {text}");
        assert_eq!(read(&raised).items().len(), 1);
        assert_eq!(read_tokens(raised.parse().unwrap(), &ReadOptions::new()).items().len(), 1);
    }
}

#[test]
fn deep_files_of_other_formats_are_refused() {
    let folder = Folder::with_sample("deep", "xtag");
    folder.write("a.tag", format!("tree t: {}", nested("S {", "A+", "}", DEPTH)));
    folder.write("a.xml", nested("<node>", "", "</node>", DEPTH)).write("a.gram", nested("(", "", ")", DEPTH));
    for (name, place) in [("a.tag", "{"), ("a.xml", "<node>"), ("a.gram", "(")] {
        assert_faults(&folder.read(name), &[(place, "the limit `nesting`")]);
    }
}

#[test]
fn no_rust_code_overflows_the_stack() {
    let shapes = [
        ("(", "1", ")"),
        ("{", "1", "}"),
        ("[", "1", "]"),
        ("-", "1", ""),
        ("& ", "1", ""),
        ("|a, b| ", "1", ""),
        ("|| ", "1", ""),
        ("a = ", "1", ""),
        (".. ", "1", ""),
        ("return ", "1", ""),
        ("", "a", ".b"),
        ("", "a", "()"),
        ("", "a", " + a"),
        ("if a { ", "1", " }"),
        ("match a { _ => ", "1", " }"),
        ("S { a: ", "1", " }"),
        ("f::<A, ", "B", ">"),
        ("{ fn f() { ", "1", " } }"),
        ("{ impl A { fn f() { ", "1", " } } }"),
        ("{ trait A { const B: C = ", "1", "; } }"),
        ("a as [B; ", "1", "]"),
        ("{ mod m { const A: B = ", "1", "; } }"),
    ];
    let types = [
        ("Vec<A, ", "B", ">"),
        ("fn() -> ", "B", ""),
        ("& ", "B", ""),
        ("(", "B", ")"),
        ("<", "B", " as C>::D"),
        ("impl Fn() -> ", "B", ""),
        ("*const ", "B", ""),
    ];
    let actions = shapes.map(|shape| ("S -> () =>", shape));
    for (statement, (open, inside, close)) in actions.into_iter().chain(types.map(|shape| ("S -> (); type S =", shape)))
    {
        let refused = |depth| {
            let code = nested(open, inside, close, depth);
            let reading =
                read_str(&format!("lig G {{ start S; {statement} {code}; }}"), &with_limit(Limit::Nesting, usize::MAX));
            reading.items().iter().for_each(|item| drop(compile(item).0.unwrap().to_rust()));
            rendered(&reading).iter().any(|fault| fault.contains("too deep for a grammar"))
        };
        // The search for the first depth that is refused also tries the last that is not.
        let first = (0..2_000).collect::<Vec<_>>().partition_point(|&depth| !refused(depth));
        assert!((8..2_000).contains(&first), "{open}{inside}{close} is refused from {first} on");
    }
}

#[test]
fn long_flat_rust_code_is_not_too_deep() {
    let arms = "A::B(x) | A::C(x) if x < 1 => x.len() + 1,".repeat(500);
    let code = format!("{{ {} match a {{ {arms} }}; [{}] }}", "let a = f(&b)?;".repeat(500), "-1, ".repeat(500));
    assert_faults(&read(&format!("lig G {{ start S; S -> () => {code}; }}")), &[]);
}

#[test]
fn the_files_of_a_grammar_count_together() {
    let folder = Folder::new("size");
    folder.write("a.tag", "#include 'b.tag' word w: t").write("b.tag", "tree t: S+");
    assert_faults(&read_file(folder.0.join("a.tag"), &with_limit(Limit::FileSize, 36)), &[]);
    assert_faults(
        &read_file(folder.0.join("a.tag"), &with_limit(Limit::FileSize, 35)),
        &[("'b.tag'", "`file_size` is 35")],
    );
}

#[test]
fn entries_do_not_multiply_out_without_bound() {
    let (anchors, words) = ("A+ ".repeat(70), "(\"a\" | \"b\") ".repeat(70));
    let reading = read(&format!("tag G {{ start S; tree t: S {{ {anchors} }}; word {words}: t; }}"));
    assert_faults(&reading, &[("G", "the limit `expansion`")]);
}

#[test]
fn a_family_costs_no_more_than_one_tree() {
    let trees: String = (0..200).map(|tree| format!("tree t{tree}: S+;")).collect();
    let members: String = (0..200).map(|tree| format!("t{tree},")).collect();
    let words: String = (0..2_000).map(|word| format!("word \"w{word}\": <f>;")).collect();
    let text = format!("tag G {{ start S; {trees} family f: {{ {members} }}; {words} }}");
    assert_faults(&read_str(&text, &with_limit(Limit::Expansion, 2_400)), &[]);
}

/// Each `A` ends only with its own `b` and never reads its own `a`, so a state must know every subset of them.
#[test]
fn an_exploding_lr_table_is_refused() {
    const LABELS: usize = 22;
    let trees = (0..LABELS).map(|i| {
        let steps = (0..LABELS).filter(|&j| j != i).map(|j| format!(r#"tree t{i}_{j}: A{i} {{ "a{j}" A{i}! }};"#));
        format!(r#"tree s{i}: S {{ A{i}! }}; tree e{i}: A{i} {{ "b{i}" }}; {}"#, steps.collect::<String>())
    });
    let reading = read(&format!("#[strategy(lr)] tag G {{ start S; {} }}", trees.collect::<String>()));
    let (compiled, diagnostics) = compile(&reading.items()[0]);
    assert!(compiled.is_none());
    assert!(diagnostics[0].message().contains("the limit `lr_states` is 100000"), "{diagnostics:?}");
}
