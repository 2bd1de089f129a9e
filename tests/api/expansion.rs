//! What the macro emits besides parsers. These depend on paths, so they cannot be compile-fail cases.

use crate::write;

fn expand(call: &str) -> String {
    tag_compiler::expand_macro(call.parse().unwrap()).to_string()
}

#[test]
fn every_file_that_is_read_triggers_a_rebuild() {
    let lexicon = write("rebuild-lexicon.tag", "word 'a': leaf");
    let trees = write("rebuild-trees.tag", "tree leaf: S { A+ }\n#include \"rebuild-lexicon.tag\"");
    let outer = write("rebuild-outer.tg", &format!("tag G from {trees:?};"));
    let code = expand(&format!("include {outer:?};"));
    assert!(!code.contains("compile_error"), "{code}");
    for path in [outer, trees, lexicon] {
        assert!(code.contains(&format!("include_bytes ! ({path:?})")), "{path:?}");
    }
}

#[test]
fn a_fault_in_a_file_has_its_line_and_column_and_is_watched_for_its_mending() {
    let path = write("faulty.tg", "lig G {\n    start S;\n    S -> \"é\" Missing;\n}");
    let code = expand(&format!("include {path:?};"));
    assert!(code.contains("faulty.tg:3:14: the nonterminal `Missing` is undefined"), "{code}");
    assert!(code.contains("include_bytes") && code.contains("struct G"));
}

#[test]
fn warnings_are_capped() {
    let unused: String = (0..25).map(|number| format!("U{number} -> 'a';")).collect();
    let code = expand(&format!("lig G {{ start S; S -> 'a'; {unused} }}"));
    assert_eq!(code.matches("deprecated (note").count(), 20);
    assert!(code.contains("5 more warnings are not shown"));
}

#[test]
fn the_choices_of_a_deterministic_grammar_are_capped() {
    let rules: String = (0..20).map(|number| format!("S -> A{number}; A{number} -> 'a';")).collect();
    let code = expand(&format!("#[deterministic] lig G {{ start S; {rules} }}"));
    assert_eq!(code.matches("compile_error").count(), 101);
    assert!(code.contains("there are more than 100 choices; the others are not shown"));
}
