//! Drives the real binary.

mod cases;
mod corpora;
mod draw;
mod expansions;
mod files;
mod generate;
mod grammars;
mod limits;
#[cfg(unix)]
mod manual;
mod parse;
mod streams;
mod supertags;

use std::io::Write;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::{fs, thread};

use serde_json::Value;
use tempfile::TempDir;

const TAGC: &str = env!("CARGO_BIN_EXE_tagc");

/// The grammars that every [`Folder`] holds.
const GRAMMARS: [(&str, &str); 5] = [
    (
        "abcd.tg",
        "lig Abcd { start S; S[..] -> 'a' X[..]; X[..] -> Y[.. p] 'd'; Y[..] -> 'a' X[..] | 'b' Z[..];
         Z[.. p] -> P[..] 'c'; P[..] -> 'b' Z[..]; P -> (); }",
    ),
    (
        "twice.tg",
        r#"tag Twice { start S; tree seed: S { () };
           tree a: S @NA { "a" S { S* "a" } }; tree b: S @NA { "b" S { S* "b" } }; }"#,
    ),
    ("pairs.tg", r#"lig Pairs { start S; S -> "a" | S S; }"#),
    (
        "agree.tg",
        r#"tag Agree { start S;
           tree clause: S { NP! [num=?n] VP { V+ [num=?n] } };
           tree name: NP [] [num=?n] { N+ [num=?n] };
           word "sleeps": clause [num=sg]; word "sleep": clause [num=pl];
           word "she": name [num=sg]; word "Zoë": name [num=sg]; word "they": name [num=pl]; }"#,
    ),
    (
        "dense.tag",
        "tree seed: S { A+ @NA }\ntree left: S { A+ @NA S { S* } }\ntree right: S { S { S* } A+ @NA }
         word 'a': seed\nword 'a': left\nword 'a': right",
    ),
];

fn spawn(directory: &Path, command: &mut Command) -> Child {
    command.current_dir(directory).env("NO_COLOR", "1");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// The directory in which `tagc` runs.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        GRAMMARS.iter().fold(Self(TempDir::new().unwrap()), |folder, (name, text)| folder.with(name, text))
    }

    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.0.path().join(name), content).unwrap();
        self
    }

    fn spawn(&self, command: &mut Command) -> Child {
        spawn(self.0.path(), command)
    }

    /// `arguments` are separated by spaces.
    fn start(&self, arguments: &str) -> Child {
        self.spawn(Command::new(TAGC).args(arguments.split_whitespace()))
    }

    fn run(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        Run::of(self.start(arguments), input.as_ref())
    }

    /// Runs with a last argument that may hold spaces.
    fn run_on(&self, arguments: &str, last: &str) -> Run {
        Run::of(self.spawn(Command::new(TAGC).args(arguments.split_whitespace()).arg(last)), b"")
    }
}

#[derive(Debug)]
struct Run {
    status: Option<i32>,
    out: String,
    err: String,
}

impl Run {
    fn of(mut child: Child, input: &[u8]) -> Self {
        let mut stdin = child.stdin.take().unwrap();
        let output = thread::scope(|scope| {
            // A run that fails early reads nothing.
            scope.spawn(move || drop(stdin.write_all(input)));
            child.wait_with_output().unwrap()
        });
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code(), out, err }
    }

    #[track_caller]
    fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.err);
        self
    }

    #[track_caller]
    fn says(self, part: &str) -> Self {
        assert!(self.err.contains(part), "no `{part}` in:\n{}", self.err);
        self
    }

    #[track_caller]
    fn shows(self, part: &str) -> Self {
        assert!(self.out.contains(part), "no `{part}` in:\n{}{}", self.out, self.err);
        self
    }

    fn lines(&self) -> Vec<&str> {
        self.out.lines().collect()
    }

    /// The answers of `--json`, without their times.
    fn answers(&self) -> Vec<Value> {
        let answer = |line| {
            let mut answer: Value = serde_json::from_str(line).unwrap();
            assert!(answer.as_object_mut().unwrap().remove("seconds").unwrap().is_number());
            answer
        };
        self.out.lines().map(answer).collect()
    }

    /// One field of every answer.
    fn field(&self, name: &str) -> Value {
        self.answers().iter().map(|answer| answer[name].clone()).collect()
    }
}

/// A sentence of `a`s.
fn many(tokens: usize) -> String {
    vec!["a"; tokens].join(" ")
}
