use std::path::Path;
use std::{env, fs};

#[allow(dead_code)]
#[path = "../build.rs"]
mod corpora;

fn main() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    corpora::declare_corpora(&workspace);
    if let Some(data) = env::var_os("TAG_DATA").map(|data| workspace.join(data)) {
        let items =
            ["corpora/treebank/gum.tg", "workloads/rna.tg"].map(|path| format!("include {:?};", data.join(path)));
        let file = Path::new(&env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR")).join("weighted.rs");
        fs::write(file, format!("tag_macros::tag_grammar! {{ {} }}", items.concat())).expect("OUT_DIR is writable");
    }
    println!("cargo::rerun-if-changed=src/expression.lalrpop");
    lalrpop::process_src().expect("the LALRPOP grammar is sound");
}
