//! A run on real stacks, for as long as the input leaves only one move.
//!
//! It is an LR parser with a second stack, for indices. The compiler has written each push and pop of the grammar as a
//! symbol of its rule, which the parser shifts without reading. So the run need not know whether lists are handed down,
//! as in an L-LIA, or built up, as in an R-LIA. Where the table and the top index allow several moves, [`forks`] looks
//! ahead. Any second derivation would have to part from the run at a point where two moves survive, so a run without
//! one finds the only derivation.

mod forks;
mod fronts;
mod notes;
mod record;
mod run;
mod scanner;

use alloc::vec::Vec;
use core::mem::take;

use self::forks::{Forks, Settled};
pub(crate) use self::fronts::Fronts;
pub use self::notes::{Notes, Planting, Recording, Repeat};
pub(crate) use self::record::{Mark, Playback, Record};
use self::run::Stacks;
pub use self::run::{Run, States};
use self::scanner::Scanner;
use super::{Outcome, Rejection};
use crate::input::{Lookup, Source};
use crate::limits::{Limit, Meter};
use crate::tables::{Action, Definition, DirectTables, Move, Recipes, Sort, State};

/// One input, with its grammar.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub(crate) definition: &'a Definition,
    pub(crate) lookup: Lookup,
    pub(crate) source: Source<'a>,
}

impl<'a> Job<'a> {
    fn tables(self) -> &'a DirectTables {
        self.definition.machines.direct()
    }

    fn size(self) -> usize {
        self.source.size(&self.definition.vocabulary)
    }
}

/// The place of a rejection or a limit is an offset in the [`Source`].
pub(crate) type Ending = Result<Outcome, (usize, Limit)>;

/// A copy of the stacks, from which the search for an error's place can start.
#[derive(Debug, Default)]
struct Checkpoint {
    stacks: Stacks,
    offset: usize,
    /// The offset of the last token that can have had a say in the stacks. `None` until there is a copy.
    furthest: Option<usize>,
}

/// Memory that outlasts a sentence.
#[derive(Debug, Default)]
pub(crate) struct Direct {
    stacks: Stacks,
    patterns: Vec<u32>,
    forks: Forks,
    /// The later one is last.
    checkpoints: [Checkpoint; 2],
    /// If a limit stopped the last search for an error's place: where the run got stuck, and that limit.
    pub(crate) unplaced: Option<(usize, Limit)>,
}

/// The moves between two checks of the limits.
const FUEL: isize = 1024;
/// A move needs no table of items, so several count as one step.
const MOVES_PER_STEP: usize = 4;
/// An LR parser can move for ever without reading, so a run gives up after this many moves for each token, or at one
/// token for each thing that its stacks held when it came there.
const PATIENCE: usize = 256;
/// A checkpoint is taken after this many moves for each thing that it copies.
const MOVES_PER_COPY: usize = 4;
/// The forks of a run may take so many steps for each token,
const FORK_STEPS: usize = 24;
/// but for the first few, since on a very short input the chart is as quick.
const SHORT: usize = 8;
/// To find what was expected, they may take this many more.
const EXPECTATION_STEPS: usize = 512;

/// How a run ended.
enum End {
    Accepted,
    /// No move reads the token at this offset.
    Stuck(usize),
    GaveUp,
}

/// Where a run starts and stops.
#[derive(Clone, Copy)]
enum Course {
    /// It says whether a second derivation would matter.
    Whole { wants_all: bool },
    /// From the last checkpoint before a blank at this offset.
    ToBlank(usize),
}

impl Direct {
    pub(crate) fn verdict(&mut self, job: Job, code: Option<States<()>>, meter: &mut Meter) -> Ending {
        let (end, ()) = self.run(job, Course::Whole { wants_all: false }, (), code, meter)?;
        Ok(self.conclude(end, job, code, meter))
    }

    pub(crate) fn forest(&mut self, job: Job, code: Option<States<Planting>>, meter: &mut Meter) -> Ending {
        let planting = Planting::new(job.size().min(meter.limits().items()));
        Ok(match self.run(job, Course::Whole { wants_all: true }, planting, code, meter)? {
            (End::Accepted, planting) => Outcome::Accepted(Some(planting.finish())),
            (end, _) => self.conclude(end, job, None, meter),
        })
    }

    /// Writes the record of a LIG's derivation in place of the one given.
    pub(crate) fn record(
        &mut self,
        job: Job,
        (recipes, code): (&'static Recipes, Option<States<Recording>>),
        record: &mut Record,
        meter: &mut Meter,
    ) -> Ending {
        record.rollback(Mark::default());
        let recording = Recording { record: take(record), recipes, places: Vec::new() };
        let (end, recording) = self.run(job, Course::Whole { wants_all: true }, recording, code, meter)?;
        *record = recording.record;
        Ok(self.conclude(end, job, None, meter))
    }

    fn conclude(&mut self, end: End, job: Job, code: Option<States<()>>, meter: &mut Meter) -> Outcome {
        match end {
            End::Accepted => Outcome::Accepted(None),
            End::Stuck(offset) if job.tables().correct_prefix => {
                Outcome::Rejected(self.place(offset, job, code, &mut meter.renewed()))
            }
            End::Stuck(_) => Outcome::Rejected(None),
            End::GaveUp => Outcome::GaveUp,
        }
    }

    /// The last moves before an error went by the wrong token, so they are made again with a blank in its place. If the
    /// token then fits after all, it was only peeked past, and the error lies further on.
    #[cold]
    fn place(&mut self, mut offset: usize, job: Job, code: Option<States<()>>, meter: &mut Meter) -> Option<Rejection> {
        let vocabulary = &job.definition.vocabulary;
        loop {
            let end = self.run(job, Course::ToBlank(offset), (), code, meter);
            self.unplaced = end.as_ref().err().map(|&(_, limit)| (offset, limit));
            let Ok((End::Stuck(_), ())) = end else { return None };
            let rejection = Rejection::new(offset, take(&mut self.forks.expected));
            let token = job.source.token(vocabulary, offset);
            let lexemes = job.source.lexemes(vocabulary, token.clone());
            let mut terminals = lexemes.into_iter().flat_map(|lexeme| vocabulary.terminals(lexeme));
            if !terminals.any(|terminal| rejection.expected.contains(&terminal)) {
                return Some(rejection);
            }
            offset = job.source.token(vocabulary, token.end).start;
        }
    }

    fn run<N: Notes>(
        &mut self,
        job: Job,
        course: Course,
        notes: N,
        code: Option<States<N>>,
        meter: &mut Meter,
    ) -> Result<(End, N), (usize, Limit)> {
        let (offset, blank) = self.begin(job, course);
        meter.spend(0, 0).map_err(|limit| (offset, limit))?;
        let scanner = Scanner::new(job, blank, take(&mut self.patterns));
        let mut run = Run::new(take(&mut self.stacks), offset, scanner, notes);
        let mut pace = Pace { allowance: self.forks.allowance, takes_checkpoints: blank.is_none(), ..Pace::default() };
        let end = loop {
            run.fuel = FUEL;
            if let Some(end) = burn(&mut run, code, &mut self.forks) {
                break end;
            }
            let (moves, held) = ((FUEL - run.fuel) as usize, run.notes.held());
            let Run { stacks, next, scanner, .. } = &mut run;
            if pace.is_idle(moves, next.start, stacks.len()) && !scanner.tables.is_complete {
                break End::GaveUp;
            }
            if pace.is_checkpoint_due(stacks.len()) {
                self.keep(stacks, next.start, scanner.ahead(*next, DirectTables::MOST_PEEKS).start);
            }
            let forked = core::mem::replace(&mut pace.allowance, self.forks.allowance) - self.forks.allowance;
            let held = held + stacks.len() + self.forks.held();
            meter.spend(moves / MOVES_PER_STEP + forked, held).map_err(|limit| (next.start, limit))?;
        };
        if matches!(course, Course::ToBlank(_)) {
            meter.spend(pace.allowance - self.forks.allowance, self.forks.held()).map_err(|limit| (offset, limit))?;
        }
        (self.stacks, self.patterns) = (run.stacks, run.scanner.finish());
        Ok((end, run.notes))
    }

    /// Sets up the stacks and the forks. Gives the offset at which to start, and that of the blank.
    fn begin(&mut self, job: Job, course: Course) -> (usize, Option<usize>) {
        let tokens = if job.tables().is_complete { usize::MAX } else { job.size() };
        let allowance = FORK_STEPS.saturating_mul(tokens.saturating_sub(SHORT));
        let blank = match course {
            Course::Whole { wants_all } => {
                self.checkpoints.iter_mut().for_each(|checkpoint| checkpoint.furthest = None);
                self.forks.reset(allowance, wants_all);
                None
            }
            Course::ToBlank(blank) => {
                self.forks.reset(allowance.saturating_add(EXPECTATION_STEPS), false);
                Some(blank)
            }
        };
        let is_sound = |checkpoint: &&Checkpoint| checkpoint.furthest.is_some_and(|furthest| Some(furthest) < blank);
        let Some(checkpoint) = self.checkpoints.iter().rfind(is_sound) else {
            self.stacks.indices.clear();
            self.stacks.states.clear();
            self.stacks.states.push(State::default());
            return (0, blank);
        };
        self.stacks.copy_from(&checkpoint.stacks);
        (checkpoint.offset, blank)
    }

    fn keep(&mut self, stacks: &Stacks, offset: usize, peeked: usize) {
        self.checkpoints.swap(0, 1);
        let [_, checkpoint] = &mut self.checkpoints;
        checkpoint.stacks.copy_from(stacks);
        (checkpoint.offset, checkpoint.furthest) = (offset, Some(peeked.max(self.forks.furthest)));
    }
}

/// Makes moves until the run ends or its fuel does.
fn burn<N: Notes>(run: &mut Run<N>, code: Option<States<N>>, forks: &mut Forks) -> Option<End> {
    let tables = run.scanner.tables;
    loop {
        let is_spent = match code {
            Some(code) => code(run).is_some(),
            None => !run.has_fuel(),
        };
        if is_spent {
            return None;
        }
        let action = run.action();
        let only = match tables.resolve(action, run.top()) {
            Some(only) => only,
            None if action == Action::Fail && run.next.sort != Sort::UNCLEAR => {
                return Some(End::Stuck(run.next.start));
            }
            None => match forks.settle(&run.stacks, &mut run.scanner, run.next) {
                Settled::Only(only) => only,
                Settled::Stuck(offset) => return Some(End::Stuck(offset)),
                Settled::Open => return Some(End::GaveUp),
            },
        };
        if only == Move::Accept {
            return Some(End::Accepted);
        }
        run.make(only);
    }
}

/// Counts a run's moves.
#[derive(Default)]
struct Pace {
    moves: usize,
    /// The offset at the last check, and the moves by which the run must have left it.
    deadline: Option<(usize, usize)>,
    takes_checkpoints: bool,
    last_checkpoint: usize,
    /// What the forks had left at the last check.
    allowance: usize,
}

impl Pace {
    /// Adds some moves, and says whether too many have read nothing.
    fn is_idle(&mut self, moves: usize, offset: usize, stacked: usize) -> bool {
        let patience = |things: usize| PATIENCE.saturating_mul(things + 16);
        self.moves = self.moves.saturating_add(moves);
        self.deadline.take_if(|&mut (known, _)| known != offset);
        let &mut (_, deadline) = self.deadline.get_or_insert((offset, self.moves.saturating_add(patience(stacked))));
        self.moves > deadline.min(patience(offset))
    }

    fn is_checkpoint_due(&mut self, stacked: usize) -> bool {
        let is_due = self.takes_checkpoints && self.moves - self.last_checkpoint >= MOVES_PER_COPY * stacked;
        if is_due {
            self.last_checkpoint = self.moves;
        }
        is_due
    }
}
