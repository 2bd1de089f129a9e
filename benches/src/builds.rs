//! What a parser costs to compile, and in bytes.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{Target, best_of, figure, once, row, run, size, time};
use crate::{scratch, workspace};

const TEN_RULES: &str = r#"
tag_macros::tag_grammar! {
    lig Sums {
        start Sum;
        Sum -> Sum "+" Product | Sum "-" Product | Product;
        Product -> Product "*" Atom | Product "/" Atom | Atom;
        Atom -> "x" | "y" | "-" Atom | "(" Sum ")";
    }
}
fn main() { println!("{}", Sums::recognize(&std::env::args().collect::<String>()).is_ok()); }
"#;

const NO_GRAMMAR: &str = r#"fn main() { println!("{}", std::env::args().collect::<String>().is_empty()); }"#;

/// Builds a user's crate with this `main.rs` and Cargo's default profile. Returns the seconds and the binary.
fn build(source: &str, target: &Path, release: bool) -> (f64, PathBuf) {
    let (folder, root) = (scratch("user"), workspace());
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2024'\n[workspace]\n[profile.release]\nstrip = true\n\
         [dependencies]\ntag-macros.path = {:?}\ntag-runtime.path = {:?}\n",
        root.join("tag-macros"),
        root.join("tag-runtime"),
    );
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::write(folder.join("src/main.rs"), source).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(folder).args(["build", "--target-dir"]).arg(target).args(release.then_some("--release"));
    (once(|| run(&mut cargo)).0, target.join(if release { "release/user" } else { "debug/user" }))
}

#[cfg(corpora)]
pub fn build_afresh(source: &str) -> (f64, PathBuf) {
    let target = scratch("user-target");
    if target.join("debug").exists() {
        fs::remove_dir_all(target.join("debug")).unwrap();
    }
    build(source, &target, false)
}

#[cfg(corpora)]
pub fn tagc(workspace: &Path) -> PathBuf {
    let target = workspace.join("target");
    run(Command::new(env!("CARGO"))
        .current_dir(workspace)
        .args(["build", "--release", "-p", "tag-cli", "--target-dir"])
        .arg(&target));
    target.join("release/tagc")
}

pub fn rows() {
    let target = scratch("user-target");
    // Each edit changes the grammar, or else a string, so that no build can reuse the last.
    let mut edits = 0..;
    let [with, without] = [(TEN_RULES, "\"y\""), (NO_GRAMMAR, "\"{}\"")].map(|(source, literal)| {
        build(source, &target, false);
        best_of(3.0, || {
            let edited = format!("\"{}{}", edits.next().unwrap(), &literal[1..]);
            build(&source.replace(literal, &edited), &target, false).0
        })
    });
    let compared = format!("without it {}", time(without));
    row("Debug rebuild after editing a ten-rule grammar", time(with), compared, with / without, Target::AtMost(3.0));

    let abcd = format!(
        "tag_macros::tag_grammar! {{ include {:?}; }}\n{}",
        workspace().join("benches/src/small.tg"),
        NO_GRAMMAR.replace(
            "std::env::args().collect::<String>().is_empty()",
            "Abcd::recognize(&std::env::args().collect::<String>()).is_ok()"
        ),
    );
    let [with, without] = [&abcd, NO_GRAMMAR].map(|source| fs::metadata(build(source, &target, true).1).unwrap().len());
    figure("Stripped size that the aⁿbⁿcⁿdⁿ recogniser adds to a binary", size((with - without) as f64));
    let runtime = workspace().join("tag-runtime/src");
    let lines = format!("{}, of which the engines {}", lines_of_code(&runtime), lines_of_code(&runtime.join("engine")));
    figure("Lines of the runtime, without comments and blanks", lines);
}

fn lines_of_code(path: &Path) -> usize {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().map(|entry| lines_of_code(&entry.unwrap().path())).sum();
    }
    fs::read_to_string(path)
        .unwrap()
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with("//"))
        .count()
}
