//! `tagc`: the command line of the grammar compiler.

mod check;
mod draw;
mod expand;
mod failure;
mod generate;
mod grammar;
mod guesses;
mod limits;
mod parse;
mod report;
mod sentence;
mod stream;
mod supertags;
mod tokenize;
mod trace;

use std::io;
use std::process::ExitCode;

use clap::Parser;

/// Parse with, check, expand, trace and draw linear indexed and tree-adjoining grammars.
#[derive(Parser)]
#[command(name = "tagc", version, max_term_width = 120)]
#[command(after_help = "Exit status: 0 if all is accepted, 1 if something is not, 2 for a bad grammar or call.")]
enum Command {
    /// Parse sentences, one a line
    Parse(parse::Args),
    /// Parse a supertagger's output, in ParTAGe's format
    Supertags(supertags::Args),
    /// Show a grammar's faults and sizes
    Check(check::Args),
    /// Print a grammar as Rust, as a LIG or as an automaton
    Expand(expand::Args),
    /// Show the chart and the accepting run of one sentence
    Trace(trace::Args),
    /// Draw elementary, derived or derivation trees
    Draw(draw::Args),
    /// Print sentences of a grammar: the shortest, or random ones
    Generate(generate::Args),
}

/// How a command ended, if the grammar and the call were sound.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Success,
    /// A sentence was rejected, or a limit left the answer open.
    Rejected,
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Parse(args) => args.run(),
        Command::Supertags(args) => args.run(),
        Command::Check(args) => args.run(),
        Command::Expand(args) => args.run(),
        Command::Trace(args) => args.run(),
        Command::Draw(args) => args.run(),
        Command::Generate(args) => args.run(),
    };
    match outcome {
        Ok(Status::Success) => ExitCode::SUCCESS,
        Ok(Status::Rejected) => ExitCode::from(1),
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            report::error(format_args!("{error:#}"));
            ExitCode::from(2)
        }
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
