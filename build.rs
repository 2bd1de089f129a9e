//! Declares parsers for the public grammars, if `TAG_DATA` names the folder that holds them.
//!
//! The macro takes only literal paths, so the call has to be written here.

use std::path::{Path, PathBuf};
use std::{env, fs};

const GRAMMARS: [(&str, &str); 5] = [
    ("Skeleton", "workloads/xtag-skeleton.tag"),
    ("Xtag", "corpora/xtag/english.gram"),
    ("Chasing", "corpora/tulipac/chasing.tag"),
    ("English", "corpora/tulipac/english.tag"),
    ("SwissGerman", "corpora/tulipac/swiss-german.tag"),
];

fn main() {
    declare_corpora(Path::new(env!("CARGO_MANIFEST_DIR")));
}

/// A relative `TAG_DATA` starts at `workspace`.
pub fn declare_corpora(workspace: &Path) {
    println!("cargo::rerun-if-env-changed=TAG_DATA");
    println!("cargo::rustc-check-cfg=cfg(corpora)");
    let Some(data) = env::var_os("TAG_DATA").map(|data| workspace.join(data)) else { return };
    let items = GRAMMARS.map(|(name, path)| format!("#[allow(warnings)] pub tag {name} from {:?};", data.join(path)));
    let code = format!("pub const DATA: &str = {data:?};\ntag_macros::tag_grammar! {{ {} }}", items.join("\n"));
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    fs::write(folder.join("corpora.rs"), code).expect("OUT_DIR is writable");
    println!("cargo::rustc-cfg=corpora");
}
