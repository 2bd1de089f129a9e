//! `tagc generate`.

mod search;

use std::io::{self, Write};
use std::ops::ControlFlow;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use tag_runtime::Grammar;

use self::search::{Found, Search, Stop};
use crate::Status;
use crate::grammar::GrammarArgs;
use crate::limits::Timeout;
use crate::report::{self, visible};

/// By how many tokens a random sentence may be longer than the shortest, unless `--max-length` says otherwise.
const RANDOM_SPREAD: usize = 8;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// How many sentences to print
    #[arg(long, short = 'n', value_name = "N", default_value_t = 10)]
    count: usize,
    /// Print random sentences, which may repeat, and not the shortest
    #[arg(long)]
    random: bool,
    /// Print the random sentences of this seed, which are the same on every run
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The fewest tokens in a sentence
    #[arg(long, value_name = "N", default_value_t = 0)]
    min_length: u16,
    /// The most tokens in a sentence [default for random ones: 8 more than the shortest has]
    #[arg(long, value_name = "N")]
    max_length: Option<u16>,
    /// Print each sentence as a JSON array of its tokens
    #[arg(long)]
    json: bool,
    /// Give up when one sentence takes this long to find
    #[arg(long, value_name = "SECONDS", value_parser = Timeout::parse, default_value = "30")]
    timeout: Timeout,
}

impl Args {
    pub fn run(self) -> Result<Status> {
        ensure!(self.max_length.is_none_or(|most| self.min_length <= most), "`--min-length` is above `--max-length`");
        let source = self.grammar.read();
        // Every strategy has the same sentences, but a bottom-up one cannot tell that none is longer.
        let grammar = source.compile(&source.item()?.without_strategy())?.grammar();
        let program = grammar.program();
        let mut search = Search::new(&grammar, &program, self.grammar.limits().run, self.timeout);
        let mut printed = 0;
        let print = |tokens: &[&str]| {
            printed += 1;
            match self.print(tokens, if grammar.reads_chars() { "" } else { " " }) {
                Err(error) => Err(Stop::Output(error)),
                Ok(()) if printed == self.count => Err(Stop::Enough),
                Ok(()) => Ok(()),
            }
        };
        let outcome = match self.seed.map(Rng::with_seed).or_else(|| self.random.then(Rng::new)) {
            _ if self.count == 0 => Err(Stop::Enough),
            Some(rng) => self.random(&mut search, rng, print),
            None => self.shortest(&mut search, print),
        };
        match outcome {
            Ok(()) if printed == 0 => report::error("the grammar has no sentence of such a length"),
            Ok(()) | Err(Stop::Enough) => return Ok(Status::Success),
            Err(Stop::Output(error)) => return Err(error).context("cannot write the output"),
            Err(Stop::Limit { length, error }) => {
                let cause = if Timeout::caused(&error) { self.timeout.message() } else { error.to_string() };
                report::error(format_args!("the search stopped at sentences of {length} tokens: {cause}"));
            }
        }
        Ok(Status::Rejected)
    }

    fn print(&self, tokens: &[&str], separator: &str) -> io::Result<()> {
        let line = if self.json { serde_json::to_string(tokens)? } else { visible(&tokens.join(separator)).into() };
        writeln!(io::stdout(), "{line}")
    }

    fn lengths(&self) -> std::ops::RangeInclusive<usize> {
        self.min_length.into()..=self.max_length.map_or(usize::MAX, usize::from)
    }

    fn shortest(&self, search: &mut Search, mut print: impl FnMut(&[&str]) -> Result<(), Stop>) -> Result<(), Stop> {
        for length in self.lengths() {
            let visit = |tokens: &[&str]| print(tokens).map(ControlFlow::Continue);
            if search.sentences(length, |_| 0, visit)? == Found::NothingLonger {
                break;
            }
        }
        Ok(())
    }

    fn random(
        &self,
        search: &mut Search,
        mut rng: Rng,
        mut print: impl FnMut(&[&str]) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let mut lengths = self.lengths();
        let shortest = loop {
            let Some(length) = lengths.next() else { return Ok(()) };
            match search.sentences(length, |_| 0, |_| Ok(ControlFlow::Break(())))? {
                Found::Some => break length,
                Found::Nothing => {}
                Found::NothingLonger => return Ok(()),
            }
        };
        let mut lengths: Vec<_> = (shortest..=self.max_length.map_or(shortest + RANDOM_SPREAD, usize::from)).collect();
        // Numbers of a fixed width are the same on every target.
        let mut below = |bound: usize| rng.u64(..bound as u64) as usize;
        loop {
            let pick = below(lengths.len());
            let length = lengths[pick];
            match search.sentences(length, &mut below, |tokens| print(tokens).map(ControlFlow::Break)) {
                Ok(Found::Some) => {}
                Ok(Found::Nothing) => drop(lengths.remove(pick)),
                Ok(Found::NothingLonger) => lengths.truncate(pick),
                // Nobody asked for this length, so shorter ones will do.
                Err(Stop::Limit { error, .. }) if self.max_length.is_none() && pick > 0 && !Timeout::caused(&error) => {
                    report::warning(format_args!("sentences of {length} tokens or more are left out: {error}"));
                    lengths.truncate(pick);
                }
                Err(stop) => return Err(stop),
            }
        }
    }
}
