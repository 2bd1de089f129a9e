//! How loading and compiling grow with the lexicon.

use std::fs;
use std::path::Path;

use tag_compiler::{ReadOptions, compile, read_file};

use crate::corpora::{XTAG, data};
use crate::measure::{Target, best, row, time};
use crate::scratch;

pub fn rows() {
    let (original, enlarged) = (data(XTAG), scratch("xtag"));
    copy_enlarged(original.parent().unwrap(), &enlarged);
    let [small, large] = [original, enlarged.join("english.gram")]
        .map(|path| best(|| compile(&read_file(&path, &ReadOptions::new()).items()[0]).0.unwrap().grammar()));
    let work = "Reading and compiling XTAG with ten times its lexicon";
    row(work, time(large), format!("XTAG {}", time(small)), large / small, Target::None);
}

/// Copies the grammar, with nine more of every word and entry.
fn copy_enlarged(from: &Path, to: &Path) {
    if from.is_dir() {
        fs::create_dir_all(to).unwrap();
        for name in fs::read_dir(from).unwrap().map(|entry| entry.unwrap().file_name()) {
            copy_enlarged(&from.join(&name), &to.join(&name));
        }
        return;
    }
    let text = fs::read_to_string(from).unwrap();
    let renamed = |copy: usize| -> String {
        let prefixed = |line: &str, mark: &str| line.replace(mark, &format!("{mark}{copy}_"));
        match from.file_name().and_then(|name| name.to_str()) {
            Some("syntax-coded.flat") => prefixed(&text, "<<ENTRY>>"),
            Some("trunc_morph.flat") => {
                let lines = text.lines().filter_map(|line| line.split_once("\t\t"));
                lines.map(|(form, analyses)| format!("{copy}_{form}\t\t{copy}_{}\n", prefixed(analyses, "#"))).collect()
            }
            _ => String::new(),
        }
    };
    fs::write(to, (1..10).map(renamed).fold(text.clone(), |all, more| all + &more)).unwrap();
}
