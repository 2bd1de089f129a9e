//! Finds the sentences of one length.
//!
//! The search starts from blanks alone and fills them from left to right. The forest of a sentence with blanks tells
//! which tokens can stand in each, so a wrong choice, which only features can cause, shows at the next step.

use std::collections::HashMap;
use std::io;
use std::iter::{Chain, Skip, Take};
use std::ops::ControlFlow;

use tag_compiler::InMemory;
use tag_runtime::__private::{Blanks, Program};
use tag_runtime::{Error, ErrorKind, Expected, ExpectedTokens, Limits, Parser};

use crate::limits::Timeout;

/// Whether there are sentences of some length.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Found {
    Some,
    Nothing,
    /// None of this length, and no longer one.
    NothingLonger,
}

/// Why the printing ends before the language does.
pub enum Stop {
    Enough,
    Limit { length: usize, error: Error },
    Output(io::Error),
}

/// The position of each blank, and the tokens that may fill it.
type Fillers<'a> = Vec<(usize, ExpectedTokens<'a>)>;

/// A blank whose tokens are being tried.
struct Branch<'a> {
    position: usize,
    untried: Chain<Skip<ExpectedTokens<'a>>, Take<ExpectedTokens<'a>>>,
    /// The later blanks that only one token could fill, and that were filled at once.
    forced: Vec<usize>,
}

pub struct Search<'a> {
    parser: Parser<InMemory>,
    blanks: Blanks<'a>,
    timeout: Timeout,
    /// A word that the grammar does not list.
    unknown: String,
    /// For each length, the answer for blanks alone. It is the costliest, and every random sentence needs it.
    all_blank: HashMap<usize, Result<Fillers<'a>, Error>>,
}

impl<'a> Search<'a> {
    pub fn new(grammar: &InMemory, program: &'a Program, limits: Limits, timeout: Timeout) -> Self {
        let mut parser = grammar.parser();
        timeout.start(parser.set_limits(limits));
        let unknown = (1..).map(|length| "_".repeat(length)).find(|word| !grammar.lists(word)).unwrap_or_default();
        Self { parser, blanks: Blanks::new(&program.definition), timeout, unknown, all_blank: HashMap::new() }
    }

    /// Visits the sentences of a length. `first` picks which of some number of sorted tokens to try first.
    pub fn sentences(
        &mut self,
        length: usize,
        mut first: impl FnMut(usize) -> usize,
        mut visit: impl FnMut(&[&str]) -> Result<ControlFlow<()>, Stop>,
    ) -> Result<Found, Stop> {
        let mut tokens: Vec<Option<String>> = vec![None; length];
        let mut branches: Vec<Branch> = Vec::new();
        let mut found = Found::Nothing;
        let known = self.all_blank.entry(length);
        let mut answer = known.or_insert_with(|| self.blanks.fill(&mut self.parser, &tokens)).clone();
        // A blank is an unknown word to a grammar that reads no token at all.
        let ends_early = |error: &Error| {
            matches!(error.kind(), ErrorKind::Syntax | ErrorKind::UnknownWord)
                && error.is_placed()
                && error.position() < length
        };
        if answer.as_ref().is_err_and(ends_early) {
            return Ok(Found::NothingLonger);
        }
        loop {
            match answer.map(|fillers| self.branch(fillers, &mut tokens, &mut first)) {
                Ok(Some(branch)) => branches.push(branch),
                Ok(None) => {
                    found = Found::Some;
                    let flow = visit(&tokens.iter().flatten().map(String::as_str).collect::<Vec<_>>())?;
                    self.timeout.start(&mut self.parser);
                    if flow.is_break() {
                        return Ok(found);
                    }
                }
                Err(error) if matches!(error.kind(), ErrorKind::Limit(_)) => return Err(Stop::Limit { length, error }),
                Err(_) => {}
            }
            if !self.try_next(&mut branches, &mut tokens) {
                return Ok(found);
            }
            answer = self.blanks.fill(&mut self.parser, &tokens);
        }
    }

    /// The choice at the first blank, if there is a blank.
    fn branch(
        &self,
        fillers: Fillers<'a>,
        tokens: &mut [Option<String>],
        first: impl FnOnce(usize) -> usize,
    ) -> Option<Branch<'a>> {
        let mut fillers = fillers.into_iter();
        let (position, choices) = fillers.next()?;
        let mut forced = Vec::new();
        for (later, mut only) in fillers.filter(|(_, choices)| choices.len() == 1) {
            tokens[later] = only.next().map(|token| self.text(token));
            forced.push(later);
        }
        let start = first(choices.len());
        Some(Branch { position, untried: choices.clone().skip(start).chain(choices.take(start)), forced })
    }

    /// Puts in the next token of the latest branch that has one left. Gives `false` if none has.
    fn try_next(&self, branches: &mut Vec<Branch>, tokens: &mut [Option<String>]) -> bool {
        while let Some(branch) = branches.last_mut() {
            tokens[branch.position] = branch.untried.next().map(|token| self.text(token));
            if tokens[branch.position].is_some() {
                return true;
            }
            branch.forced.iter().for_each(|&position| tokens[position] = None);
            branches.pop();
        }
        false
    }

    fn text(&self, token: Expected) -> String {
        if token == Expected::UnknownWord { self.unknown.clone() } else { token.to_string() }
    }
}
