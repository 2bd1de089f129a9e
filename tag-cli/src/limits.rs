//! `--limit` and `--timeout`.

use std::time::{Duration, Instant};

use tag_compiler::{InMemory, Limit};
use tag_runtime::{Error, ErrorKind, Parser};

/// The bounds on every step, from reading the grammar to drawing a tree.
#[derive(Clone, Copy)]
pub struct Limits {
    pub compile: tag_compiler::Limits,
    pub run: tag_runtime::Limits,
    /// The rows times the columns of a tree drawn as text.
    pub cells: usize,
}

type Setter = fn(&mut Limits, usize);

/// The limits that are not the compiler's.
const LATER: [(&str, Setter); 6] = [
    ("items", |limits, value| limits.run = limits.run.with_items(value)),
    ("steps", |limits, value| limits.run = limits.run.with_steps(value as u64)),
    ("derivations", |limits, value| limits.run = limits.run.with_derivations(value)),
    ("derivation_size", |limits, value| limits.run = limits.run.with_derivation_size(value)),
    ("feature_size", |limits, value| limits.run = limits.run.with_feature_size(value)),
    ("cells", |limits, value| limits.cells = value),
];

impl Limits {
    pub fn new(settings: &[Setting]) -> Self {
        let mut limits = Self { compile: Default::default(), run: Default::default(), cells: 50_000_000 };
        for setting in settings {
            match *setting {
                Setting::Compile(limit, value) => limits.compile.set(limit, value),
                Setting::Later(set, value) => set(&mut limits, value),
            }
        }
        limits
    }
}

/// One `--limit`.
#[derive(Clone, Copy)]
pub enum Setting {
    Compile(Limit, usize),
    Later(Setter, usize),
}

impl Setting {
    pub fn parse(text: &str) -> Result<Self, String> {
        let (name, value) = text.split_once('=').ok_or_else(|| format!("write NAME=N; the names are {}", names()))?;
        let value = value.replace('_', "").parse().map_err(|error| format!("`{value}` is not a count: {error}"))?;
        let later = LATER.iter().find(|&&(known, _)| known == name).map(|&(_, set)| Self::Later(set, value));
        let compile = Limit::from_name(name).map(|limit| Self::Compile(limit, value));
        compile.or(later).ok_or_else(|| format!("no limit is named `{name}`; the names are {}", names()))
    }
}

pub fn names() -> String {
    let names = Limit::ALL.iter().map(|limit| limit.name()).chain(LATER.map(|(name, _)| name));
    names.collect::<Vec<_>>().join(", ")
}

/// The time allowed for one sentence.
#[derive(Clone, Copy)]
pub struct Timeout(Duration);

impl Timeout {
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        duration.filter(|duration| !duration.is_zero()).map(Self).ok_or("give a number of seconds above zero")
    }

    /// Starts the clock, and has the parser stop when the time is up.
    pub fn start(self, parser: &mut Parser<InMemory>) {
        let start = Instant::now();
        parser.set_cancel(move || self.is_up(start));
    }

    pub fn is_up(self, start: Instant) -> bool {
        start.elapsed() > self.0
    }

    pub fn caused(error: &Error) -> bool {
        error.kind() == ErrorKind::Limit(tag_runtime::Limit::Cancelled)
    }

    pub fn message(self) -> String {
        format!("the time limit of {} s is up; raise it with `--timeout`", self.0.as_secs_f64())
    }
}
