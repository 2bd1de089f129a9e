//! The manual's sessions, run as a reader would type them.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::{Run, TAGC, spawn};

/// Each command after a `$` in a `console` block, with what the page says that it prints.
fn sessions(page: &str) -> impl Iterator<Item = (&str, &str)> {
    let blocks = page.split("```console").skip(1).map(|rest| rest.split_once("\n```").unwrap().0);
    blocks.flat_map(|block| block.split("\n$ ").skip(1)).map(|turn| turn.split_once('\n').unwrap_or((turn, "")))
}

#[test]
fn every_command_prints_what_the_manual_shows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let path = format!("{}:{}", Path::new(TAGC).parent().unwrap().display(), env::var("PATH").unwrap());
    let files = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = files.filter(|file| file.extension().is_some_and(|extension| extension == "md"));
    let pages: Vec<_> = pages.map(|file| fs::read_to_string(file).unwrap()).collect();
    let sessions: Vec<_> = pages.iter().flat_map(|page| sessions(page)).collect();
    assert!(!sessions.is_empty());
    for (command, shown) in sessions {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1; {command}")]).env("PATH", &path);
        let printed = Run::of(spawn(root, &mut shell), b"").out;
        let (printed, shown) = (printed.trim_end(), shown.trim_end());
        match shown.split_once("\n...\n") {
            Some((first, last)) => assert!(printed.contains(first) && printed.ends_with(last), "{command}\n{printed}"),
            None => assert_eq!(printed, shown, "{command}"),
        }
    }
}
