//! Imports run one way.

use std::collections::BTreeSet;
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
const SHARED: [&str; 5] = ["filter", "inference", "store", "tabulation", "trace"];

fn files(path: PathBuf) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path];
    }
    fs::read_dir(path).unwrap().flat_map(|entry| files(entry.unwrap().path())).collect()
}

/// The path of each module of a crate, and its code without comments and tests.
fn modules(package: &str) -> Vec<(Vec<String>, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(package).join("src");
    let module = |file: PathBuf| {
        let name = file.strip_prefix(&root).unwrap().with_extension("");
        let path = name.iter().map(|part| part.to_str().unwrap().to_owned());
        let path = path.filter(|part| !["mod", "lib", "main"].contains(&part.as_str())).collect();
        let source = fs::read_to_string(&file).unwrap();
        let lines = source.lines().take_while(|line| *line != "mod tests {");
        (path, lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n"))
    };
    files(root.clone()).into_iter().map(module).collect()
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
    for (module, code) in modules("tag-runtime").into_iter().filter(|(module, _)| !module.is_empty()) {
        let (layer, below) = LAYERS.iter().find(|(layer, _)| *layer == module[0]).expect("every module is in a layer");
        for path in paths(&module, &code) {
            assert!(path[0] == *layer || below.contains(&path[0]), "{module:?} names {path:?}");
        }
    }
}

#[test]
fn no_engine_knows_another() {
    let mut modules = modules("tag-runtime");
    modules.retain(|(module, _)| module.len() > 1 && module[0] == "engine");
    let is_engine = |name: &str| !SHARED.contains(&name) && modules.iter().any(|(module, _)| module[1] == name);
    for (module, code) in &modules {
        for path in paths(module, code) {
            let is_other = matches!(path[..], ["engine", name, ..] if is_engine(name) && name != module[1]);
            assert!(!is_other, "{module:?} names {path:?}");
        }
    }
}

/// The module that defines what a path names. It follows the imports of each module on the way.
fn home<'a>(path: &[&str], modules: &'a [(Vec<String>, String)]) -> &'a [String] {
    let around = modules.iter().filter(|(module, _)| path.get(..module.len()).is_some_and(|start| start == module));
    let (module, code) = around.max_by_key(|(module, _)| module.len()).expect("the root is around everything");
    let Some(&name) = path.get(module.len()) else { return module };
    let imports = code.split(';').filter_map(|statement| statement.split_once("use "));
    let mut imports = imports.map(|(_, import)| import.split(|char: char| !char.is_alphanumeric() && char != '_'));
    let source = imports.find(|words| words.clone().skip(1).any(|word| word == name));
    let Some(child) = source.and_then(|mut words| words.find(|word| !["", "self"].contains(word))) else {
        return module;
    };
    let inner = [&path[..module.len()], &[child, name]].concat();
    let is_child = modules.iter().any(|(other, _)| inner[..=module.len()] == *other);
    if is_child { home(&inner, modules) } else { module }
}

/// A module may use its parent, and its parent it. Of two that stand side by side, only one may lead to the other.
#[test]
fn no_modules_import_in_a_circle() {
    for package in ["tag-runtime", "tag-compiler", "tag-cli"] {
        let (modules, mut imports) = (modules(package), BTreeSet::new());
        for (module, code) in &modules {
            for target in paths(module, code).iter().map(|path| home(path, &modules)) {
                let fork = module.iter().zip(target).position(|(own, other)| own != other);
                imports.extend(fork.map(|fork| [module[..=fork].join("::"), target[..=fork].join("::")]));
            }
        }
        // An error holds a clash or two derivations, and their methods can fail.
        imports.retain(|[_, target]| target != "api::error");
        assert!(imports.len() > 10);
        loop {
            let [sources, targets] =
                [0, 1].map(|end| imports.iter().map(|pair| pair[end].clone()).collect::<BTreeSet<_>>());
            let before = imports.len();
            imports.retain(|[source, target]| sources.contains(target) && targets.contains(source));
            if imports.len() == before {
                break;
            }
        }
        assert!(imports.is_empty(), "{package}: {imports:?}");
    }
}
