#[allow(dead_code)]
#[path = "../build.rs"]
mod corpora;

fn main() {
    corpora::declare_corpora(&std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
    println!("cargo::rerun-if-changed=src/expression.lalrpop");
    lalrpop::process_src().expect("the LALRPOP grammar is sound");
}
