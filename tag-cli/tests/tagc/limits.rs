//! Past a limit comes a clear error.

use serde_json::json;

use crate::{Folder, many};

#[test]
fn a_limit_ends_one_sentence_only() {
    let (folder, input) = (Folder::new(), format!("a\n{}\na a", many(100)));
    for name in ["items", "steps"] {
        let run = folder.run(&format!("parse pairs.tg --json --limit {name}=1_000"), &input).exits(1);
        assert_eq!(run.field("error"), json!([null, "limit", null]));
        run.shows(&format!("the limit `{name}` is 1000"));
    }
    folder.run("parse pairs.tg --limit items=1000", &input).shows("2: undecided: ");
}

#[test]
fn a_timeout_ends_one_sentence_only() {
    let call =
        "parse dense.tag --json --recognize --timeout 1 --limit steps=1_000_000_000_000 --limit items=1_000_000_000";
    let run = Folder::new().run(call, format!("{}\nb", many(400)));
    let run = run.exits(1).shows("raise it with `--timeout`");
    assert_eq!([run.field("line"), run.field("error")], [json!([1, 2]), json!(["timeout", "unknown_word"])]);
}

#[test]
fn a_list_that_ends_early_keeps_the_verdict() {
    let folder = Folder::new();
    let run = folder.run("parse pairs.tg --json --list 5 --limit derivations=2", many(4)).exits(0);
    assert_eq!([run.field("derivations"), run.field("error")], [json!(["5"]), json!(["limit"])]);
    assert_eq!(run.field("listed")[0].as_array().unwrap().len(), 2);
    folder
        .run("parse pairs.tg --list 1 --limit derivation_size=2", many(4))
        .shows("ends early")
        .shows("derivation_size");
}

#[test]
fn the_other_limits_can_be_set() {
    let folder = Folder::new();
    folder.run("parse agree.tg --limit feature_size=0", "she sleeps").exits(1).shows("`feature_size` is 0");
    for name in ["nesting", "file_size", "expansion", "transitions"] {
        folder.run(&format!("check agree.tg --limit {name}=1"), "").exits(2).says(&format!("`{name}` is 1"));
    }
    folder.run("check abcd.tg --limit purity_states=1", "").exits(2).says("`purity_states` is 1");
    folder.run("check twice.tg --strategy lr --limit lr_states=1", "").exits(2).says("`lr_states` is 1");
}

#[test]
fn deep_nesting_is_refused() {
    let tree = format!("{}W+{}", "S { ".repeat(100_000), " }".repeat(100_000));
    let folder = Folder::new().with("deep.tag", format!("tree t: {tree}\nword 'a': t"));
    let folder = folder.with("deep.tg", format!("tag Deep {{ start S; tree t: {tree}; word \"a\": t; }}"));
    for file in ["deep.tag", "deep.tg"] {
        let run = folder.run(&format!("check {file}"), "").exits(2).says("the limit `nesting` is 256");
        assert!(run.err.len() < 2000, "the excerpt is cut");
    }
}

#[test]
fn an_include_cycle_is_refused() {
    let folder = Folder::new().with("one.tg", r#"include "two.tg";"#).with("two.tg", r#"include "one.tg";"#);
    folder.run("check one.tg", "").exits(2).says("two.tg:1:9").says("cycle");
}

#[test]
#[cfg(target_os = "linux")]
fn ten_thousand_dense_tokens_end_in_an_error_within_two_gibibytes() {
    let (folder, mut shell) = (Folder::new(), std::process::Command::new("sh"));
    shell.args(["-c", r#"ulimit -v 2097152 && exec "$0" parse dense.tag --json"#, crate::TAGC]);
    let run = crate::Run::of(folder.spawn(&mut shell), format!("{}\na", many(10_000)).as_bytes()).exits(1);
    assert_eq!(run.field("error"), json!(["limit", null]));
}

#[test]
fn a_rejection_without_a_place_is_still_a_rejection() {
    let (folder, input) = (Folder::new(), format!("{} b", many(40)));
    let run = folder.run("parse dense.tag --json --limit steps=500", &input).exits(1).shows("`steps` is 500");
    assert_eq!([run.field("error"), run.field("position")], [json!(["unknown_word"]), json!([null])]);
    folder.run("parse dense.tag --limit steps=500", &input).shows("1: rejected: ");
}

#[test]
fn the_best_derivation_is_drawn_where_the_forest_would_not_fit() {
    let folder = Folder::new();
    folder.run_on("draw pairs.tg --format dot --limit items=50000", &many(120)).exits(0).shows("digraph");
    folder.run_on("draw pairs.tg --list 1 --limit items=50000", &many(120)).says("`items` is 50000");
}
