//! Snapshots of generated code. `TAG_OVERWRITE=1` renews them.

use std::path::Path;
use std::{env, fs};

use crate::Folder;

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)).unwrap()
}

fn expand(name: &str) -> String {
    Folder::new()
        .with("own.tg", read(&format!("tests/data/expansions/{name}.tg")))
        .run("expand own.tg", "")
        .exits(0)
        .out
}

#[test]
fn generated_code_is_as_recorded() {
    for name in ["abcd", "sum", "r_lia", "lr"] {
        let (code, path) = (expand(name), format!("tests/data/expansions/{name}.rs"));
        if env::var_os("TAG_OVERWRITE").is_some() {
            fs::write(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(&path), &code).unwrap();
        }
        assert!(code == read(&path), "{path} is out of date");
    }
}

#[test]
fn the_manual_quotes_real_code() {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>().replace(",)", ")");
    let (page, code) = (read("docs/generated-code.md"), squeezed(&(expand("abcd") + &expand("sum"))));
    let quotes: Vec<_> = page.split("```rust\n").skip(1).map(|rest| rest.split_once("```").unwrap().0).collect();
    assert_eq!(quotes.len(), 3);
    for quote in quotes {
        assert!(code.contains(&squeezed(quote)), "{quote}");
    }
}

#[test]
fn a_large_automaton_keeps_its_tables() {
    let rules: String = (0..700).map(|number| format!("S -> \"w{number}\" \"v{number}\";")).collect();
    let code = Folder::new()
        .with("wide.tg", format!("lig Wide {{ start S; {rules} }}"))
        .run("expand wide.tg", "")
        .exits(0)
        .out;
    assert!(code.contains("Engine::LEFT") && !code.contains("fn direct_states"));
}

#[test]
fn names_stay_text_in_comments() {
    let grammar = r#"tag Odd { start "```"; tree "*/ \n```": "```" { "\u{202e}" "*/" }; }"#;
    let code = Folder::new().with("odd.tg", grammar).run("expand odd.tg", "").exits(0).out;
    syn::parse_file(&code).unwrap();
    let mut comments = code.lines().filter(|line| line.trim_start().starts_with("///"));
    assert!(comments.clone().any(|line| line.contains(r"\u{202e}")) && !code.contains('\u{202e}'));
    assert_eq!(comments.find(|line| line.contains("```")), None);
}
