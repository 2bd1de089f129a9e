//! `check`, `expand` and `trace`, and faults in grammars.

use serde_json::json;
use tag_compiler::Strategy;

use crate::Folder;

#[test]
fn check_gives_sizes_and_purity() {
    let folder = Folder::new();
    let run =
        folder.run("check pairs.tg", "").exits(0).shows("Pairs\n").shows("rules: 2").shows("pure: yes").shows("bytes");
    assert_eq!(run.err, "");
    folder.run("check abcd.tg", "").exits(0).shows("pure: no");
}

#[test]
fn check_says_whether_a_grammar_is_deterministic() {
    let large = r"lig Large { start S; for c in '\u{100}'..='\u{600}' { S -> c; } }";
    let folder = Folder::new().with("large.tg", large);
    folder.run("check abcd.tg", "").exits(0).shows("deterministic: yes");
    folder.run("check pairs.tg", "").exits(0).shows("deterministic: no").shows(r#"choice: after "a a", with "a" next"#);
    folder.run("check large.tg", "").exits(0).shows("deterministic: not known");
}

#[test]
fn every_error_is_shown_under_its_source() {
    let folder = Folder::new().with("bad.tg", "lig Bad {\n  start S;\n  S -> \"日本\" Missing;\n  S -> Absent;\n}\n");
    for command in ["check", "parse", "expand", "draw", "generate"] {
        let run = folder.run(&format!("{command} bad.tg"), "").exits(2).says("bad.tg:3:13").says("bad.tg:4:8");
        let run = run.says("3 |   S -> \"日本\" Missing;\n  |               ^^^^^^^\n").says("has 2 errors");
        assert_eq!(run.out, "");
    }
}

#[test]
fn a_fault_at_the_end_of_a_file_is_shown() {
    for text in ["", "\n", "lig", "lig A { start S; S -> \"é", "lig A {\n", "/* é"] {
        Folder::new().with("cut.tg", text).run("check cut.tg", "").exits(2).says("--> cut.tg");
    }
}

#[test]
fn only_check_lists_the_warnings() {
    let folder = Folder::new().with("idle.tg", "lig Idle { start S; S -> 'a'; A -> 'b'; B -> 'c'; }");
    assert_eq!(folder.run("parse idle.tg", "a").exits(0).err, "warning: `idle.tg` has 2 warnings; see `tagc check`\n");
    folder.run("check idle.tg", "").exits(0).says("`A` is in no derivation").says("`B` is in no derivation");
}

#[test]
fn item_chooses_among_several() {
    let folder = Folder::new().with("both.tg", r#"include "abcd.tg"; include "pairs.tg";"#);
    folder.run("parse both.tg", "").exits(2).says("choose with `--item`: Abcd, Pairs");
    folder.run("parse both.tg --item Third", "").exits(2).says("no item `Third`; it has Abcd, Pairs");
    folder.run("parse both.tg --item Pairs", "a a").exits(0);
    folder.run("check both.tg", "").exits(0).shows("Abcd\n").shows("Pairs\n");
    assert!(!folder.run("expand both.tg --item Abcd", "").exits(0).shows("struct Abcd").out.contains("Pairs"));
}

#[test]
fn expanded_text_is_read_again_with_the_same_counts() {
    let automata = Strategy::ALL.iter().map(|strategy| format!("automaton --strategy {}", strategy.name()));
    let input = "a\na a\na a a\na b a b\na b b a\na a a a";
    for form in automata.chain(["lig".into(), "pure".into()]) {
        for grammar in ["twice.tg", "dense.tag"] {
            let folder = Folder::new();
            let counts = folder.run(&format!("parse {grammar} --json"), input).field("derivations");
            let text = folder.run(&format!("expand {grammar} --to {form}"), "").exits(0).out;
            let again = folder.with("again.tg", text).run("parse again.tg --json", input).exits(1);
            assert_eq!(again.field("derivations"), counts, "{grammar} as {form}");
        }
    }
}

#[test]
fn a_conversion_says_what_it_leaves_out() {
    Folder::new().run("expand agree.tg --to lig", "").exits(0).says("leaves out the feature structures");
}

#[test]
fn expanded_rust_parses_and_repeats() {
    let folder = Folder::new();
    let code = folder.run("expand agree.tg", "").exits(0).shows("struct Agree;").out;
    syn::parse_file(&code).unwrap();
    assert_eq!(folder.run("expand agree.tg --to rust", "").out, code);
}

#[test]
fn trace_follows_the_strategy_and_the_verdict() {
    let folder = Folder::new();
    let left = folder.run_on("trace twice.tg --strategy l_lia", "a a").exits(0).out;
    assert_ne!(folder.run_on("trace twice.tg --strategy r_lia", "a a").exits(0).out, left);
    assert!(folder.run_on("trace twice.tg", "a b").exits(1).lines().len() > 3);
    folder.run_on("trace twice.tg --limit items=3", "a a").exits(1).says("the limit `items` is 3");
}

#[test]
fn xmg_takes_its_lexicon_from_flags() {
    let category = |name| format!(r#"<narg><fs><f name="cat"><sym value="{name}"/></f></fs></narg>"#);
    let tree = format!(r#"<node type="std">{}<node type="anchor">{}</node></node>"#, category("s"), category("v"));
    let trees =
        format!(r#"<grammar><entry name="t"><family>Verb</family><tree id="t">{tree}</tree></entry></grammar>"#);
    let lemma = r#"<lemma name="rain" cat="v"><anchor tree_id="family[@name=Verb]"/></lemma>"#;
    let morph = r#"<morph lex="rains"><lemmaref name="rain" cat="v"/></morph>"#;
    let folder = Folder::new().with("g.xml", trees);
    let folder = folder.with("l.xml", format!("<mcgrammar><lemmas>{lemma}</lemmas></mcgrammar>"));
    let folder = folder.with("m.xml", format!("<mcgrammar><morphs>{morph}</morphs></mcgrammar>"));
    let run = folder.run("parse g.xml --start s --lemmas l.xml --morphs m.xml --json", "rains\nrain").exits(1);
    assert_eq!(run.field("error"), json!([null, "unknown_word"]));
}

#[test]
fn lemmas_that_no_grammar_takes_are_a_warning() {
    Folder::new().run("check pairs.tg --lemmas lemmas.xml", "").exits(0).says("ignores the files of lemmas and morphs");
}

#[test]
fn a_sentence_may_end_in_a_newline() {
    let folder = Folder::new().with("line.tg", r"lig Line { start S; S -> 'a' '\n'; }");
    folder.run_on("draw line.tg", "a\n").exits(0);
    folder.run_on("draw line.tg", "a").exits(1);
}
