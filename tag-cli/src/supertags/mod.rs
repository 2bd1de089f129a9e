//! `tagc supertags`.

mod analysis;
mod answer;
mod batches;
mod read;
mod tags;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use anyhow::{Result, ensure};
use indicatif::ProgressBar;
use tag_compiler::{InMemory, ReadOptions};
use tag_runtime::{ErrorKind, Limits, Parser, Tagged};

use self::analysis::Analysis;
use self::answer::{Answer, Format, Problem};
use self::batches::{Batches, Inventory, Job};
use self::read::{Pruning, Reader};
use self::tags::Tags;
use crate::failure::Failure;
use crate::grammar::{GrammarArgs, GrammarFlags};
use crate::limits::Timeout;
use crate::stream::{self, Input};
use crate::{Status, report};

#[derive(clap::Args)]
pub struct Args {
    /// The tagger's output; without it or with `-`, standard input
    file: Option<PathBuf>,
    /// Tags name the trees of this grammar; without it they are bracketed trees
    #[arg(long, value_name = "GRAMMAR")]
    grammar: Option<PathBuf>,
    /// How many sentences to parse at once; 0 is one for each core. Output stays in input order
    #[arg(long, short, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(..=1024))]
    jobs: u16,
    #[command(flatten)]
    task: Task,
    #[command(flatten)]
    pruning: Pruning,
    #[command(flatten)]
    flags: GrammarFlags,
}

/// What to do with each sentence.
#[derive(Clone, Copy, clap::Args)]
struct Task {
    /// Also count the derivations
    #[arg(long)]
    count: bool,
    /// List the N best derivations
    #[arg(long, value_name = "N")]
    list: Option<usize>,
    /// Where nothing parses, give the fewest pieces that cover the sentence
    #[arg(long)]
    partial: bool,
    /// How to print a derivation
    #[arg(long, value_name = "F", value_enum, default_value_t = Format::Partage)]
    format: Format,
    /// Print a JSON object a sentence
    #[arg(long)]
    json: bool,
    /// Give up on a sentence after this time
    #[arg(long, value_name = "SECONDS", value_parser = Timeout::parse)]
    timeout: Option<Timeout>,
}

impl Args {
    pub fn run(self) -> Result<Status> {
        let Self { file, grammar, jobs, task, pruning, flags } = self;
        let (input, limits) = (Input::open(file.as_deref())?, flags.limits().run);
        let start = flags.start.as_deref().map(crate::sentence::argument).transpose()?;
        let (tags, given) = match grammar {
            Some(path) => load(path, flags).map(|(tags, grammar)| (tags, Some(grammar)))?,
            None => (Tags::bracketed(), None),
        };
        let top = start.clone().unwrap_or_else(|| "ROOT".to_owned());
        let source = |input| Batches::start(Reader::new(input, tags, pruning), given, start);
        stream::run(input, source, jobs.into(), move |bar| {
            let mut worker = Worker { task, limits, top: top.clone(), bar: bar.clone(), parsers: Vec::new() };
            move |job, out| worker.answer(&job, out)
        })
    }
}

/// The names of a grammar's trees, and the grammar.
fn load(path: PathBuf, flags: GrammarFlags) -> Result<(Tags, InMemory)> {
    let args = GrammarArgs::new(path, flags);
    let source = args.read_with(ReadOptions::new().supertags(true));
    let item = source.item()?;
    let grammar = source.compile(item)?.grammar();
    let takes_tags =
        !grammar.parser().parse_tagged(&Tagged::new()).is_err_and(|error| error.kind() == ErrorKind::BadTags);
    ensure!(takes_tags, "`{}` is no TAG, so it has no trees for tags to name", item.name());
    Ok((Tags::named(item.elementary_trees().iter().map(|tree| tree.name())), grammar))
}

struct Worker {
    task: Task,
    limits: Limits,
    /// The label above the pieces of a partial parse.
    top: String,
    bar: ProgressBar,
    /// For the inventories that are in use.
    parsers: Vec<(Arc<Inventory>, Parser<InMemory>)>,
}

impl Worker {
    fn answer(&mut self, job: &Job, out: &mut Vec<u8>) -> Status {
        let (start, task) = (Instant::now(), self.task);
        let mut answer = Answer::new(&job.sentence, task.count, task.list);
        answer.problem = match &job.sentence.fault {
            Some(fault) => Some(Problem::Input(fault)),
            None => task.work(job, self.parser(&job.inventory), &mut answer).err().map(Problem::Parser),
        };
        answer.seconds = (start.elapsed() + job.preparation).as_secs_f64();
        if task.json {
            answer.write_json(out, &self.top)
        } else {
            answer.complaint().into_iter().for_each(|complaint| self.bar.suspend(|| report::error(complaint)));
            answer.write(out, task.format, &self.top)
        }
        .expect("a vector takes any bytes");
        if answer.accepted { Status::Success } else { Status::Rejected }
    }

    fn parser(&mut self, inventory: &Arc<Inventory>) -> &mut Parser<InMemory> {
        let known = self.parsers.iter().position(|(known, _)| Arc::ptr_eq(known, inventory));
        let rank = known.unwrap_or_else(|| {
            let mut parser = inventory.grammar.parser();
            parser.set_limits(self.limits);
            self.parsers.retain(|(older, _)| older.adjoins != inventory.adjoins);
            self.parsers.push((inventory.clone(), parser));
            self.parsers.len() - 1
        });
        &mut self.parsers[rank].1
    }
}

impl Task {
    /// Fills in the answer as far as it gets.
    fn work<'a>(&self, job: &'a Job, parser: &mut Parser<InMemory>, answer: &mut Answer<'a>) -> Result<(), Failure> {
        let (start, input) = (Instant::now(), job.tagged());
        if let Some(timeout) = self.timeout {
            timeout.start(parser);
        }
        let outcome = self.parse(job, &input, parser, answer, start);
        if let (Err(failure), true) = (&outcome, self.partial && !answer.accepted) {
            // Past a limit there is no time to look for pieces, and each token stands alone.
            let pieces = failure.is_verdict().then(|| parser.pieces_tagged(&input).ok()).flatten();
            answer.analyses.push(Analysis::of_pieces(job, pieces.unwrap_or_default()));
        }
        outcome
    }

    fn parse<'a>(
        &self,
        job: &'a Job,
        input: &Tagged,
        parser: &mut Parser<InMemory>,
        answer: &mut Answer<'a>,
        start: Instant,
    ) -> Result<(), Failure> {
        let failure = |error| Failure::of(error, self.timeout);
        if !self.count && self.list.is_none() {
            answer.accept(Analysis::of(job, parser.best_tagged(input).map_err(failure)?));
            return Ok(());
        }
        let forest = parser.parse_tagged(input).map_err(failure)?;
        (answer.accepted, answer.count) = (true, self.count.then(|| forest.count()));
        for (rank, derivation) in forest.ranked().take(self.list.unwrap_or(0).max(1)).enumerate() {
            if let Some(timeout) = self.timeout.filter(|timeout| rank > 0 && timeout.is_up(start)) {
                return Err(Failure::Timeout(timeout));
            }
            answer.accept(Analysis::of(job, derivation.map_err(failure)?));
        }
        Ok(())
    }
}
