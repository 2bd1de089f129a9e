//! Pipes and jobs.

use std::io::{BufRead, BufReader, Write};

use serde_json::json;

use crate::{Folder, many};

#[test]
fn jobs_keep_the_order_and_the_answers() {
    let line = |index: usize| match index % 500 {
        0 => many(60),
        rest if rest % 7 == 0 => "a b".to_owned(),
        rest => many(rest % 5),
    };
    let (folder, input) = (Folder::new(), (0..3000).map(|index| line(index) + "\n").collect::<String>());
    let alone = folder.run("parse pairs.tg --json --keep-empty", &input).exits(1);
    assert_eq!(alone.field("line"), json!((1..=3000).collect::<Vec<_>>()));
    for jobs in [0, 2, 7] {
        let run = folder.run(&format!("parse pairs.tg --json --keep-empty --jobs {jobs}"), &input).exits(1);
        assert_eq!(run.answers(), alone.answers());
    }
}

#[test]
fn a_line_is_answered_while_the_pipe_is_open() {
    let folder = Folder::new();
    for (jobs, end) in [(1, "\n"), (3, "\n"), (1, "\r\n")] {
        let mut child = folder.start(&format!("parse pairs.tg --recognize --jobs {jobs}"));
        let (mut input, mut output) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
        for line in 1..=20 {
            input.write_all(format!("a{end}").as_bytes()).unwrap();
            assert_eq!(output.next().unwrap().unwrap(), format!("{line}: accepted"));
        }
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::new();
    let long = "a".repeat(400);
    let folder = folder.with("wide.tg", format!("lig Wide {{ start S; {} }}", format!("S -> \"{long}\";").repeat(300)));
    for call in
        ["parse pairs.tg --jobs 2", "generate twice.tg -n 1000000000", "draw wide.tg", "expand wide.tg --to lig"]
    {
        let mut child = folder.start(call);
        drop(child.stdout.take());
        // The input stays open, and a job is left waiting for it.
        let mut input = child.stdin.take().unwrap();
        let _ = input.write_all(b"a\n");
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), String::from_utf8_lossy(&output.stderr)), (Some(0), "".into()), "{call}");
    }
}
