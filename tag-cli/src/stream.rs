//! Answers lines on several threads, as they come and in their order.
//!
//! Each thread takes the next lines, answers them, and hands in the answers. Whoever hands in the earliest that are
//! missing also writes all that were waiting for them. So no thread waits for a slow line until [`MOST_HELD`] bytes do.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufReader, IsTerminal, Read, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Condvar, Mutex, mpsc};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};
use tag_compiler::{DecodeError, DecodedLines};

use crate::{Status, report};

/// The bytes of answers that may wait for an earlier one.
const MOST_HELD: usize = 64 << 20;
/// A thread takes as many lines at once as it answers in about this time, so that locks and writes cost little.
const BATCH_TIME: Duration = Duration::from_micros(500);
const MOST_IN_BATCH: usize = 64;
const UNPOISONED: &str = "a panic in the pool ends the process";

pub struct Line {
    /// From 1.
    pub number: usize,
    pub text: Result<String, DecodeError>,
}

/// Gives work in pieces that cover the lines of an input, one after another.
pub trait Source: Send + 'static {
    type Piece;

    /// Waits for one piece, and adds up to `most` in all if they have arrived. At the end there are none.
    fn take(&mut self, most: usize) -> Result<Vec<Self::Piece>>;

    /// The lines of a piece, from zero.
    fn lines(piece: &Self::Piece) -> Range<usize>;
}

pub struct Input {
    name: String,
    lines: DecodedLines<BufReader<Box<dyn Read + Send>>>,
    bar: ProgressBar,
    taken: usize,
    prompts: bool,
    warned: bool,
}

impl Input {
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let path = path.filter(|&path| path != Path::new("-"));
        let name = path.map_or_else(|| "standard input".to_owned(), |path| format!("`{}`", path.display()));
        let reader: Box<dyn Read + Send> = match path {
            Some(path) => Box::new(File::open(path).with_context(|| format!("cannot read {name}"))?),
            None => Box::new(io::stdin()),
        };
        let again =
            path.filter(|path| io::stderr().is_terminal() && path.is_file()).and_then(|path| File::open(path).ok());
        let length = again.map(|file| DecodedLines::new(BufReader::new(file)).count() as u64);
        // The more of a file has arrived, the surer is its encoding.
        let size = path.and_then(|path| path.metadata().ok()).map_or(0, |file| file.len());
        let lines = DecodedLines::new(BufReader::with_capacity(size.clamp(1 << 16, 1 << 24) as usize, reader));
        let prompts = path.is_none() && io::stdin().is_terminal();
        let bar = if prompts { ProgressBar::hidden() } else { progress_bar(length) };
        Ok(Self { name, lines, bar, taken: 0, prompts, warned: false })
    }
}

fn progress_bar(lines: Option<u64>) -> ProgressBar {
    let (bar, template) = match lines {
        Some(lines) => (ProgressBar::new(lines), "{wide_bar} {human_pos}/{human_len} lines, {eta} left"),
        None => (ProgressBar::no_length(), "{spinner} {human_pos} lines in {elapsed}"),
    };
    bar.with_style(ProgressStyle::with_template(template).expect("the templates are sound"))
}

impl Source for Input {
    type Piece = Line;

    fn take(&mut self, most: usize) -> Result<Vec<Line>> {
        if self.prompts && !self.lines.is_ready() {
            let _ = write!(io::stderr(), "> ");
        }
        let mut batch = Vec::with_capacity(most);
        while batch.is_empty() || batch.len() < most && self.lines.is_ready() {
            match self.lines.next() {
                None => break,
                Some(Err(error)) if error.is_fatal() => {
                    return Err(error).context(format!("cannot read {}", self.name));
                }
                Some(text) => {
                    self.taken += 1;
                    batch.push(Line { number: self.taken, text });
                }
            }
        }
        if let Some(line) = self.lines.guessed_line().filter(|_| !self.warned) {
            let warning = format!("line {line} of {} is not UTF-8; it is read as Windows-1252", self.name);
            self.bar.suspend(|| report::warning(warning));
            self.warned = true;
        }
        Ok(batch)
    }

    fn lines(line: &Line) -> Range<usize> {
        line.number - 1..line.number
    }
}

/// The answers to some lines in a row.
struct Answers {
    lines: usize,
    bytes: Vec<u8>,
}

impl Answers {
    fn size(&self) -> usize {
        size_of::<Self>() + self.bytes.capacity()
    }
}

struct Output {
    /// By the number of lines before them.
    waiting: BTreeMap<usize, Answers>,
    held: usize,
    written: usize,
    bar: ProgressBar,
    /// Whether the answers go to the screen that shows the bar.
    shares_screen: bool,
}

impl Output {
    fn hand_in(&mut self, lines_before: usize, answers: Answers) -> io::Result<()> {
        self.held += answers.size();
        self.waiting.insert(lines_before, answers);
        while let Some(answers) = self.waiting.remove(&self.written) {
            self.held -= answers.size();
            self.written += answers.lines;
            self.bar.set_position(self.written as u64);
            let write = || io::stdout().write_all(&answers.bytes);
            if self.shares_screen { self.bar.suspend(write) } else { write() }?;
        }
        Ok(())
    }
}

struct Stream<S> {
    input: Mutex<S>,
    /// Why the input ended early. The lines before that are still answered.
    unread: Mutex<Option<anyhow::Error>>,
    output: Mutex<Output>,
    has_room: Condvar,
}

/// Has `jobs` threads answer all that `source` makes of the input, each with a worker of its own. A worker appends
/// whole lines, and must suspend the bar to write to standard error.
pub fn run<S: Source, W>(
    input: Input,
    source: impl FnOnce(Input) -> S,
    jobs: usize,
    new_worker: impl Fn(&ProgressBar) -> W + Send + Sync + 'static,
) -> Result<Status>
where
    W: FnMut(S::Piece, &mut Vec<u8>) -> Status,
{
    let (bar, prompts) = (input.bar.clone(), input.prompts);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(if prompts { 1 } else { jobs }).build();
    let pool = pool.context("cannot start the jobs")?;
    let shares_screen = io::stdout().is_terminal();
    let output = Output { waiting: BTreeMap::new(), held: 0, written: 0, bar: bar.clone(), shares_screen };
    let stream = Arc::new(Stream {
        input: Mutex::new(source(input)),
        unread: Mutex::new(None),
        output: Mutex::new(output),
        has_room: Condvar::new(),
    });

    // The threads are not joined: after an error, one of them may wait for input that never comes.
    let ((sender, endings), shown, shared) = (mpsc::channel(), bar.clone(), stream.clone());
    pool.spawn_broadcast(move |_| drop(sender.send(shared.serve(new_worker(&shown)))));
    let statuses: Result<Vec<_>> = endings.iter().take(pool.current_num_threads()).collect();
    bar.finish_and_clear();
    if prompts {
        let _ = writeln!(io::stderr());
    }
    let statuses = statuses?;
    stream.unread.lock().expect(UNPOISONED).take().map_or(Ok(()), Err)?;
    Ok(if statuses.contains(&Status::Rejected) { Status::Rejected } else { Status::Success })
}

impl<S: Source> Stream<S> {
    fn take(&self, most: usize) -> Vec<S::Piece> {
        let (mut input, mut unread) = (self.input.lock().expect(UNPOISONED), self.unread.lock().expect(UNPOISONED));
        if unread.is_some() {
            return Vec::new();
        }
        input.take(most).map_err(|error| *unread = Some(error)).unwrap_or_default()
    }

    fn serve(&self, mut worker: impl FnMut(S::Piece, &mut Vec<u8>) -> Status) -> Result<Status> {
        let (mut status, mut batch_size) = (Status::Success, 1);
        loop {
            let batch = self.take(batch_size);
            let Some(lines_before) = batch.first().map(|piece| S::lines(piece).start) else { return Ok(status) };
            let lines = batch.iter().map(|piece| S::lines(piece).len()).sum();
            let (start, mut answers) = (Instant::now(), Answers { lines, bytes: Vec::new() });
            for piece in batch {
                if worker(piece, &mut answers.bytes) == Status::Rejected {
                    status = Status::Rejected;
                }
            }
            batch_size = if start.elapsed() < BATCH_TIME { batch_size * 2 } else { batch_size / 4 };
            batch_size = batch_size.clamp(1, MOST_IN_BATCH);

            let mut output = self.output.lock().expect(UNPOISONED);
            let was_full = output.held > MOST_HELD;
            output.hand_in(lines_before, answers).context("cannot write the output")?;
            if was_full {
                self.has_room.notify_all();
            }
            drop(self.has_room.wait_while(output, |output| output.held > MOST_HELD));
        }
    }
}
