//! `tagc trace`.

use anyhow::Result;
use tag_compiler::{TraceError, trace};

use crate::grammar::{GrammarArgs, Warnings};
use crate::{Status, report, sentence};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The sentence, as one argument
    #[arg(value_parser = sentence::argument)]
    sentence: String,
}

impl Args {
    pub fn run(self) -> Result<Status> {
        let source = self.grammar.read();
        let outcome = trace(source.item()?, &self.sentence, self.grammar.limits().run);
        let faults = if let Err(TraceError::Grammar(faults)) = &outcome { &faults[..] } else { &[] };
        source.report(faults, Warnings::Counted)?;
        match outcome {
            Ok(trace) => {
                report::print(|out| write!(out, "{trace}"))?;
                Ok(if trace.accepted() { Status::Success } else { Status::Rejected })
            }
            Err(error) => {
                report::error(error);
                Ok(Status::Rejected)
            }
        }
    }
}
