//! Prints the tables of `docs/performance.md` and `docs/strategies.md`. Arguments choose among the sections.
//!
//! The sections on public grammars exist only if `TAG_DATA` was set for the build.

mod builds;
#[cfg(corpora)]
mod corpora;
mod dense;
mod files;
mod grammars;
#[cfg(corpora)]
mod lexicon;
mod linear;
mod measure;
mod peer;
#[cfg(corpora)]
mod real;
#[cfg(corpora)]
mod release;
mod specialisation;
#[cfg(corpora)]
mod strategies;
#[cfg(corpora)]
mod supertags;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

const SECTIONS: &[(&str, fn())] = &[
    #[cfg(corpora)]
    ("treebank", real::treebank),
    #[cfg(corpora)]
    ("rna", real::rna),
    #[cfg(corpora)]
    ("supertags", supertags::rows),
    #[cfg(corpora)]
    ("long", release::long_sentences),
    #[cfg(corpora)]
    ("xtag", corpora::xtag),
    #[cfg(corpora)]
    ("tulipac", corpora::tulipac),
    ("json", files::json),
    ("xml", files::xml),
    ("dense", dense::rows),
    ("linear", linear::rows),
    ("blemishes", linear::blemishes),
    ("lalrpop", linear::against_lalrpop),
    ("generated", specialisation::rows),
    #[cfg(corpora)]
    ("start", corpora::first_answer),
    #[cfg(corpora)]
    ("jobs", corpora::jobs),
    #[cfg(corpora)]
    ("lexicon", lexicon::rows),
    #[cfg(corpora)]
    ("xtag-build", corpora::xtag_build),
    ("builds", builds::rows),
    #[cfg(corpora)]
    ("first-builds", release::first_builds),
    #[cfg(corpora)]
    ("release", release::slowdown),
    #[cfg(corpora)]
    ("bottom-up", release::bottom_up),
    #[cfg(corpora)]
    ("strategies", strategies::table),
];

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let names: Vec<_> = SECTIONS.iter().map(|(name, _)| *name).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["--child", "dense", who] => dense::child(who),
        ["--child", "json", who] => files::json_child(who),
        ["--child", "linear", name, tokens] => linear::child(name, tokens),
        #[cfg(corpora)]
        ["--child", "forests"] => real::forests_child(),
        #[cfg(corpora)]
        ["--child", "first", sentence, ref grammar @ ..] => {
            corpora::first_answer_child(sentence, grammar.first().copied())
        }
        ref chosen if chosen.iter().all(|name| names.contains(name)) => {
            println!("{}", measure::HEADER);
            SECTIONS.iter().filter(|(name, _)| chosen.is_empty() || chosen.contains(name)).for_each(|(_, rows)| rows());
        }
        _ => {
            eprintln!("the sections are: {}", names.join(" "));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A path among the build's own files.
fn scratch(name: &str) -> PathBuf {
    Path::new(env!("OUT_DIR")).join(name)
}
