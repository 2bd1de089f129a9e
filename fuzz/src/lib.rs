//! What the fuzz targets share.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use tag_compiler::{Limit, Limits, ReadOptions, Reading, compile, decode};

/// One input stands for several files, with this between them.
const SEPARATOR: u8 = b'\x0C';

/// Two levels deep, so that the path `..` still leads to a directory of our own.
static DIRECTORY: LazyLock<PathBuf> = LazyLock::new(|| {
    let directory = std::env::temp_dir().join(format!("tag-fuzz-{}", std::process::id())).join("grammar");
    fs::create_dir_all(&directory).expect("the temporary directory is writable");
    directory
});

/// The directory that holds the files of the present input.
pub fn directory() -> &'static Path {
    &DIRECTORY
}

/// Splits an input into one part for each name, and saves each under its name.
pub fn save<'a, const N: usize>(input: &'a [u8], names: [&str; N]) -> [&'a [u8]; N] {
    let mut parts = input.splitn(N, |&byte| byte == SEPARATOR);
    names.map(|name| {
        let part = parts.next().unwrap_or_default();
        fs::write(directory().join(name), part).expect("the temporary directory is writable");
        part
    })
}

/// Whether a file might name a path outside [`directory`], after one of these keywords.
pub fn may_leave_directory(file: &[u8], keywords: &[&str]) -> bool {
    let text = decode(file).map(|decoded| decoded.into_text().to_lowercase()).unwrap_or_default();
    keywords.iter().filter_map(|keyword| text.find(keyword)).any(|start| text[start..].contains(['/', '\\']))
}

/// Limits so small that every input is quick.
pub fn options() -> ReadOptions {
    let mut limits = Limits::default();
    for &limit in Limit::ALL {
        limits.set(
            limit,
            match limit {
                Limit::Nesting => 32,
                Limit::PurityStates | Limit::LrStates => 200,
                Limit::FileSize => 1 << 16,
                _ => 5_000,
            },
        );
    }
    ReadOptions::new().limits(limits).base_directory(directory())
}

/// Shows every fault, and takes every sound item on to tables and Rust.
pub fn finish(reading: &Reading) {
    let mut diagnostics = reading.diagnostics().to_vec();
    for item in reading.items() {
        assert!(item.elementary_trees().iter().all(|tree| !tree.nodes().is_empty()));
        let (compiled, faults) = compile(item);
        assert_eq!(compiled.is_none(), faults.iter().any(|fault| fault.is_error()));
        assert!(compiled.is_none_or(|compiled| !compiled.to_rust().is_empty()));
        diagnostics.extend(faults);
    }
    for diagnostic in diagnostics {
        assert!(diagnostic.render(reading.sources()).contains(diagnostic.message()));
        if let Some(location) = diagnostic.location(reading.sources()) {
            assert!(location.file().text().get(location.bytes()).is_some(), "a place must be whole characters");
        }
    }
}
