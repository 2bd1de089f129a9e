//! The runtime's imports run one way.

use std::fs;
use std::path::{Path, PathBuf};

/// Each layer, and the others that it may name.
const LAYERS: [(&str, &[&str]); 8] = [
    ("tables", &[]),
    ("limits", &[]),
    ("input", &["tables", "limits"]),
    ("forest", &["tables", "limits", "input"]),
    ("engine", &["tables", "limits", "input", "forest"]),
    ("unify", &["tables", "limits", "input", "forest"]),
    ("plan", &["tables", "limits", "input", "forest", "engine", "unify"]),
    ("api", &["tables", "limits", "input", "forest", "engine", "unify", "plan"]),
];

/// The modules of `engine` that engines share. Every other is an engine.
const SHARED: [&str; 4] = ["filter", "store", "tabulation", "trace"];

fn files(path: PathBuf) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path];
    }
    fs::read_dir(path).unwrap().flat_map(|entry| files(entry.unwrap().path())).collect()
}

/// The path of each module of the runtime, and its code without comments.
fn modules() -> Vec<(Vec<String>, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tag-runtime/src");
    let module = |file: PathBuf| {
        let name = file.strip_prefix(&root).unwrap().with_extension("");
        let path = name.iter().map(|part| part.to_str().unwrap().to_owned()).filter(|part| part != "mod").collect();
        let source = fs::read_to_string(&file).unwrap();
        (path, source.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n"))
    };
    files(root.clone()).into_iter().filter(|file| !file.ends_with("lib.rs")).map(module).collect()
}

/// Every path in the code that starts with `crate` or `super`, from the root of the crate.
fn paths<'a>(module: &'a [String], code: &'a str) -> Vec<Vec<&'a str>> {
    let resolve = |text: &'a str| {
        let mut path: Vec<_> = module.iter().map(String::as_str).collect();
        for segment in text.split("::") {
            match segment {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                _ => path.push(segment),
            }
        }
        path
    };
    let words = |text: &'a str| text.split(|char: char| !char.is_alphanumeric() && !"_:".contains(char));
    let is_path = |word: &&str| word.starts_with("crate::") || word.starts_with("super::");
    let mut paths = Vec::new();
    for statement in code.split(';') {
        for word in words(statement).filter(is_path) {
            let Some((_, group)) = statement.split_once(&format!("{word}{{")) else {
                paths.push(resolve(word));
                continue;
            };
            let members = words(group).filter(|member| !member.is_empty());
            let parent = resolve(word.trim_end_matches(':'));
            paths.extend(members.map(|member| parent.iter().copied().chain(member.split("::")).collect()));
        }
    }
    paths
}

#[test]
fn no_path_goes_up_a_layer() {
    for (module, code) in modules() {
        let (layer, below) = LAYERS.iter().find(|(layer, _)| *layer == module[0]).expect("every module is in a layer");
        for path in paths(&module, &code) {
            assert!(path[0] == *layer || below.contains(&path[0]), "{module:?} names {path:?}");
        }
    }
}

#[test]
fn no_engine_knows_another() {
    let mut modules = modules();
    modules.retain(|(module, _)| module[0] == "engine" && module.len() > 1);
    let is_engine = |name: &str| !SHARED.contains(&name) && modules.iter().any(|(module, _)| module[1] == name);
    for (module, code) in &modules {
        for path in paths(module, code) {
            let is_other = matches!(path[..], ["engine", name, ..] if is_engine(name) && name != module[1]);
            assert!(!is_other, "{module:?} names {path:?}");
        }
    }
}
