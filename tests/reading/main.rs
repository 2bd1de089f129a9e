//! Reading grammars: the notation, other tools' formats, faults, encodings and limits.

mod decoding;
mod faults;
mod files;
mod limits;
mod notation;
mod xmg;
mod xtag;

use std::fs;
use std::path::{Path, PathBuf};

use tag_compiler::{InMemory, ReadOptions, Reading, compile, read_file, read_str};
use tag_runtime::{ErrorKind, Parser};

fn read(text: &str) -> Reading {
    read_str(text, &ReadOptions::new())
}

#[track_caller]
fn parser(reading: &Reading) -> Parser<InMemory> {
    assert!(!reading.has_errors(), "{:#?}", rendered(reading));
    let (compiled, diagnostics) = compile(&reading.items()[0]);
    compiled.unwrap_or_else(|| panic!("{diagnostics:?}")).grammar().parser()
}

/// Checks how many derivations each sentence has.
#[track_caller]
fn assert_counts(reading: &Reading, cases: &[(&str, u32)]) {
    let mut parser = parser(reading);
    for &(sentence, expected) in cases {
        let count = parser.parse(sentence).map(|forest| forest.count().to_string()).unwrap_or_else(|error| {
            assert!(!matches!(error.kind(), ErrorKind::Limit(_)), "{error}");
            "0".to_owned()
        });
        assert_eq!(count, expected.to_string(), "{sentence:?}");
    }
}

fn rendered(reading: &Reading) -> Vec<String> {
    reading.diagnostics().iter().map(|fault| fault.render(reading.sources())).collect()
}

/// Checks all the faults of a reading: the text at which each stands, and part of its message or hint.
#[track_caller]
fn assert_faults(reading: &Reading, expected: &[(&str, &str)]) {
    let all = rendered(reading);
    assert_eq!(all.len(), expected.len(), "{all:#?}");
    for ((fault, text), (place, part)) in reading.diagnostics().iter().zip(&all).zip(expected) {
        let location = fault.location(reading.sources()).unwrap();
        assert_eq!(&location.file().text()[location.bytes()], *place, "{text}");
        assert!(text.contains(part), "{text:?} lacks {part:?}");
    }
}

/// A directory of files for one test.
struct Folder(PathBuf);

impl Folder {
    fn new(test: &str) -> Self {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("reading").join(test);
        _ = fs::remove_dir_all(&path);
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    /// With a copy of the small grammar in some format.
    fn with_sample(test: &str, format: &str) -> Self {
        let folder = Self::new(test);
        for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/formats").join(format)).unwrap()
        {
            let file = file.unwrap();
            fs::copy(file.path(), folder.0.join(file.file_name())).unwrap();
        }
        folder
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        let path = self.0.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    #[track_caller]
    fn replace(&self, name: &str, old: &str, new: &str) -> &Self {
        let text = fs::read_to_string(self.0.join(name)).unwrap();
        assert!(text.contains(old), "{name} lacks {old:?}");
        self.write(name, text.replacen(old, new, 1))
    }

    fn read(&self, name: &str) -> Reading {
        read_file(self.0.join(name), &ReadOptions::new())
    }
}
