//! `tagc parse`.

mod answer;

use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use tag_compiler::InMemory;
use tag_runtime::{Derivation, ErrorKind, Limit, Parser};

use self::answer::{Answer, Listed};
use crate::Status;
use crate::failure::Failure;
use crate::grammar::GrammarArgs;
use crate::guesses::Guesses;
use crate::limits::Timeout;
use crate::sentence::{Sentence, Splitting};
use crate::stream::{self, Input, Line};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The sentences; without it or with `-`, standard input
    file: Option<PathBuf>,
    /// How many sentences to parse at once; 0 is one for each core. Output stays in input order
    #[arg(long, short, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(..=1024))]
    jobs: u16,
    #[command(flatten)]
    task: Task,
}

/// What to do with each line.
#[derive(Clone, Copy, clap::Args)]
struct Task {
    /// Only accept or reject, without counting derivations
    #[arg(long, conflicts_with = "listing")]
    recognize: bool,
    /// Find only the best derivation, without counting the others
    #[arg(long, group = "listing")]
    best: bool,
    /// List the N best derivations
    #[arg(long, value_name = "N", group = "listing")]
    list: Option<usize>,
    /// Add its weight and its root's features to each listed derivation
    #[arg(long, requires = "listing")]
    details: bool,
    /// Print a JSON object a line
    #[arg(long)]
    json: bool,
    /// Give at most N tokens in a rejection's `expected`, and their full number in `expected_count`
    #[arg(long, value_name = "N", requires = "json")]
    max_expected: Option<usize>,
    /// Take an empty line for the empty sentence, and do not skip it
    #[arg(long)]
    keep_empty: bool,
    #[command(flatten)]
    splitting: Splitting,
    /// Give up on a sentence after this time
    #[arg(long, value_name = "SECONDS", value_parser = Timeout::parse)]
    timeout: Option<Timeout>,
}

impl Args {
    pub fn run(self) -> Result<Status> {
        let input = Input::open(self.file.as_deref())?;
        let (grammar, limits, task) = (self.grammar.load()?, self.grammar.limits().run, self.task);
        task.splitting.check(&grammar)?;
        stream::run(input, std::convert::identity, self.jobs.into(), move |_| {
            let (grammar, mut parser) = (grammar.clone(), grammar.parser());
            parser.set_limits(limits);
            move |line, out| task.answer(line, &grammar, &mut parser, out)
        })
    }
}

impl Task {
    fn answer(&self, line: Line, grammar: &InMemory, parser: &mut Parser<InMemory>, out: &mut Vec<u8>) -> Status {
        let start = Instant::now();
        let mut answer = Answer::new(line.number, !self.recognize && !self.best, self.max_expected);
        match line.text {
            Err(error) => answer.failure = Some(Failure::Encoding(error)),
            Ok(text) => {
                let sentence = self.splitting.apply(&text, grammar);
                if sentence.is_empty() && !self.keep_empty {
                    return Status::Success;
                }
                answer.failure = self.work(&sentence, parser, &mut answer).err();
                answer.seconds = start.elapsed().as_secs_f64();
                answer.guesses = Guesses::of(&sentence, grammar);
                if let Sentence::Tokens(tokens) = sentence {
                    answer.tokens = Some(tokens);
                }
            }
        }
        if self.json { answer.write_json(out) } else { answer.write_text(out) }.expect("a vector takes any bytes");
        if answer.accepted { Status::Success } else { Status::Rejected }
    }

    /// Fills in the answer as far as it gets.
    fn work(&self, sentence: &Sentence, parser: &mut Parser<InMemory>, answer: &mut Answer) -> Result<(), Failure> {
        let start = Instant::now();
        if let Some(timeout) = self.timeout {
            timeout.start(parser);
        }
        let failure = |error| Failure::of(error, self.timeout);
        if self.recognize {
            sentence.recognize(parser).map_err(failure)?;
            answer.accepted = true;
            return Ok(());
        } else if self.best {
            let best = sentence.best(parser);
            // Only a sentence can have a best derivation that is endless or too large.
            let unlisted = [ErrorKind::Cycle, ErrorKind::Limit(Limit::DerivationSize)];
            answer.accepted = best.as_ref().err().is_none_or(|error| unlisted.contains(&error.kind()));
            let best = best.map_err(failure)?;
            answer.cost = Some(0.0 - best.weight().ln());
            answer.listed.insert(Vec::new()).push(self.listed(best).map_err(failure)?);
            return Ok(());
        }
        let forest = sentence.parse(parser).map_err(failure)?;
        (answer.accepted, answer.count) = (true, Some(forest.count()));
        let Some(most) = self.list else { return Ok(()) };
        let listed = answer.listed.insert(Vec::new());
        for derivation in forest.ranked().take(most) {
            if let Some(timeout) = self.timeout.filter(|timeout| timeout.is_up(start)) {
                return Err(Failure::Timeout(timeout));
            }
            listed.push(derivation.and_then(|derivation| self.listed(derivation)).map_err(failure)?);
        }
        Ok(())
    }

    fn listed(&self, derivation: Derivation) -> Result<Listed, tag_runtime::Error> {
        let features = self.details.then(|| derivation.features()).transpose()?;
        Ok(Listed { derivation, features })
    }
}
