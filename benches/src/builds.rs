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
    build_with(workspace(), source, target, release)
}

/// The same with the crates of the workspace at `root`.
fn build_with(root: &Path, source: &str, target: &Path, release: bool) -> (f64, PathBuf) {
    let folder = scratch("user");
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

/// The CPU seconds of `work`, which builds in an empty folder that it is given.
#[cfg(corpora)]
fn from_nothing<T>(work: impl FnOnce(&Path) -> T) -> f64 {
    let (target, before) = (scratch("empty-target"), children_seconds());
    if target.exists() {
        fs::remove_dir_all(&target).unwrap();
    }
    work(&target);
    children_seconds() - before
}

/// What a newcomer waits for, with these crates and with those of the `release`.
#[cfg(corpora)]
pub fn first_builds(release: &Path) {
    let user = |root: &Path| from_nothing(|target| build_with(root, TEN_RULES, target, false));
    let example = |root: &Path| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(root).env_remove("TAG_DATA").args(["run", "--release", "--example", "abcd"]);
        // Each version runs the command of its own README.
        if root == workspace() {
            cargo.args(["-p", "tag-runtime"]);
        }
        from_nothing(|target| run(cargo.arg("--target-dir").arg(target)))
    };
    for (work, [ours, release], most) in [
        ("Clean debug build of a crate with one grammar: CPU time", [workspace(), release].map(user), 0.8),
        ("The README's first command: CPU time", [workspace(), release].map(example), 0.4),
    ] {
        row(work, time(ours), format!("release {}", time(release)), ours / release, Target::AtMost(most));
    }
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

    release_builds(&target);
    added_size(&target);
    let runtime = workspace().join("tag-runtime/src");
    let lines = format!("{}, of which the engines {}", lines_of_code(&runtime), lines_of_code(&runtime.join("engine")));
    figure("Lines of the runtime, without comments and blanks", lines);
}

/// The CPU seconds of all the processes that this one has waited for. It needs Linux.
fn children_seconds() -> f64 {
    const TICKS_PER_SECOND: f64 = 100.0;
    let stat = fs::read_to_string("/proc/self/stat").unwrap();
    let fields = stat.rsplit_once(')').unwrap().1.split_whitespace();
    fields.skip(13).take(2).map(|ticks| ticks.parse::<f64>().unwrap()).sum::<f64>() / TICKS_PER_SECOND
}

/// Several grammars, each with words of its own, against none. Each is used to recognise and to parse.
fn release_builds(target: &Path) {
    const GRAMMARS: usize = 5;
    let (grammar, _) = TEN_RULES.split_once("fn main").unwrap();
    let mut edits = 0..;
    let [with, without] = [GRAMMARS, 0].map(|count| {
        let mut cost = || {
            let edit = edits.next().unwrap();
            let items = (0..count)
                .map(|rank| grammar.replace("Sums", &format!("Sums{rank}")).replace("\"y\"", &format!("\"y{rank}\"")));
            let calls = (0..count)
                .map(|rank| format!("Sums{rank}::recognize(&text).is_ok(), Sums{rank}::parse(&text).is_ok(),"));
            let (items, calls): (String, String) = (items.collect(), calls.collect());
            let main = format!(
                "let text: String = std::env::args().collect(); println!(\"{edit} {{:?}}\", [{calls} text.is_empty()]);"
            );
            let before = children_seconds();
            build(&format!("{items} fn main() {{ {main} }}"), target, true);
            children_seconds() - before
        };
        cost().min(cost()).min(cost())
    });
    let each = (with - without) / GRAMMARS as f64;
    row("Release build: CPU time for each ten-rule grammar", time(each), "1 s", each, Target::AtMost(1.0));
}

fn added_size(target: &Path) {
    let abcd = format!(
        "tag_macros::tag_grammar! {{ include {:?}; }}\n{}",
        workspace().join("benches/src/small.tg"),
        NO_GRAMMAR.replace(
            "std::env::args().collect::<String>().is_empty()",
            "Abcd::recognize(&std::env::args().collect::<String>()).is_ok()"
        ),
    );
    let [with, without] = [&abcd, NO_GRAMMAR].map(|source| fs::metadata(build(source, target, true).1).unwrap().len());
    let (work, added) = ("Stripped size that the aⁿbⁿcⁿdⁿ recogniser adds to a binary", (with - without) as f64);
    row(work, size(added), "80 kB", added / 80e3, Target::AtMost(1.0));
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
