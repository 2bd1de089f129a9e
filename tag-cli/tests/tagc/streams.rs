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

/// On Linux a socket that is closed with unread data makes its peer's read fail, once that has had all that was sent.
#[cfg(target_os = "linux")]
#[test]
fn the_lines_before_a_read_error_are_answered() {
    use std::os::fd::OwnedFd;
    use std::os::unix::net::UnixStream;
    use std::process::Command;

    let (mut ours, mut theirs) = UnixStream::pair().unwrap();
    theirs.write_all(b"unread").unwrap();
    writeln!(ours, "{}", many(200)).unwrap();
    drop(ours);
    let (folder, mut command) = (Folder::new(), Command::new(crate::TAGC));
    command.args(["parse", "pairs.tg", "--json", "--jobs", "2"]).current_dir(folder.0.path());
    let output = command.stdin(OwnedFd::from(theirs)).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    let run = crate::Run { status: output.status.code(), out, err };
    assert_eq!(run.exits(2).says("cannot read standard input").field("accepted"), json!([true]));
}
