//! Unifies the features of one derivation, slot by slot in preorder, and says where they first clash.
//!
//! The states of a forest do not know their trees, so this is what explains a clash, whichever engine ran.

use alloc::sync::Arc;
use alloc::vec::Vec;

use super::fault::{Meeting, Mismatch, Witness};
use super::graphs::{Failure, Filler, GraphId};
use super::states::{Move, State, States};
use crate::forest::Event;
use crate::input::Sentence;
use crate::limits::{Limit, Meter};
use crate::tables::{FeatureTables, Label, Side, Stage, StageKind};

/// The first clash of a derivation.
pub(super) struct Miss {
    pub(super) mismatch: Mismatch,
    /// The leftmost token of what did not fit, or failing that of the nearest tree around it that has any.
    pub(super) position: usize,
    pub(super) progress: Progress,
}

/// How far a derivation came. The clash that came furthest is the one to report.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Progress {
    /// How many tokens had been passed, those of what did not fit included.
    pub(super) tokens: usize,
    /// False for a clash with the start features, which is more often that of a reading that was not meant.
    pub(super) is_in_tree: bool,
}

/// A tree whose slots are being filled.
#[derive(Clone, Copy)]
struct Open {
    /// Where its label stands among the events. The start has none.
    event: Option<usize>,
    state: State,
    stage: Stage,
    filled: usize,
}

/// Where a replay met a clash.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    /// The first event of what did not fit, and its state.
    pub(super) source: usize,
    filling: State,
    pub(super) progress: Progress,
}

/// Memory that outlasts a replay.
#[derive(Default)]
pub(super) struct Replays {
    ends: Vec<usize>,
    open: Vec<Open>,
}

pub(super) struct Replay<'a> {
    tables: &'a FeatureTables,
    sentence: &'a Sentence,
    /// The state of each token.
    words: &'a [State],
    events: &'a [Event],
    /// For each event, the first that is not below it.
    ends: &'a [usize],
    states: &'a mut States,
    /// The trees that are open, the innermost last.
    open: &'a mut Vec<Open>,
}

impl Replays {
    pub(super) fn start<'a>(
        &'a mut self,
        states: &'a mut States,
        sentence: &'a Sentence,
        words: &'a [State],
        events: &'a [Event],
    ) -> Replay<'a> {
        let (Self { ends, open }, rules) = (self, &sentence.definition.rules);
        ends.resize(events.len(), 0);
        for (at, &event) in events.iter().enumerate().rev() {
            ends[at] = (0..event.slots(rules)).fold(at + 1, |next, _| ends[next]);
        }
        open.clear();
        Replay { tables: super::tables(sentence), sentence, words, events, ends, states, open }
    }
}

impl Replay<'_> {
    /// The state of the start after the derivation, or else its first clash.
    pub(super) fn run(&mut self, meter: &mut Meter) -> Result<Result<State, Stop>, Limit> {
        self.follow(meter, drop)
    }

    /// Runs, and tells of each move.
    #[inline]
    pub(super) fn follow(
        &mut self,
        meter: &mut Meter,
        mut tell: impl FnMut(Move),
    ) -> Result<Result<State, Stop>, Limit> {
        let state = self.states.enter(self.tables, self.tables.preorder.get(0), meter)?;
        self.open.push(Open { event: None, state, stage: self.states.stage(self.tables, state), filled: 0 });
        for (at, &event) in self.events.iter().enumerate() {
            meter.spend(super::STEPS_PER_LOOK_UP, self.open.len())?;
            let mut next = match event {
                Event::Read(_) => Some((at, self.word(at))),
                Event::Label(Label::NO_ADJUNCTION) => Some((at, State::NO_ADJUNCTION)),
                Event::Label(label) => {
                    let state = self.states.enter(self.tables, self.tables.preorder.get(label.index()), meter)?;
                    let stage = self.states.stage(self.tables, state);
                    self.open.push(Open { event: Some(at), state, stage, filled: 0 });
                    (stage.kind == StageKind::Begin).then_some((at, State::BLANK))
                }
            };
            while let (Some((source, filling)), Some(top)) = (next, self.open.len().checked_sub(1)) {
                let (Open { event: tree, state, stage, filled }, later) = (self.open[top], self.later_words(source));
                let after = match later.as_slice() {
                    [] => self.states.recall(self.tables, state, filling, meter)?,
                    later => self.states.take(self.tables, state, filling, later, meter)?,
                };
                let Some(after) = after else {
                    let progress = Progress { tokens: self.positions(0..at + 1).count(), is_in_tree: top > 0 };
                    return Ok(Err(Stop { source, filling, progress }));
                };
                tell(Move { tree, state, stage, filled, source, filling, later });
                let stage = self.tables.stages.get(stage.next.index());
                (self.open[top].state, self.open[top].stage) = (after, stage);
                self.open[top].filled += usize::from(filling != State::BLANK);
                next = None;
                if let (Some(event), StageKind::End) = (self.open[top].event, stage.kind) {
                    self.open.pop();
                    next = Some((event, after));
                }
            }
        }
        Ok(Ok(self.open[0].state))
    }

    fn word(&self, event: usize) -> State {
        let Event::Read(read) = self.events[event] else { unreachable!("an anchor has a token") };
        self.words[read.position as usize]
    }

    /// If this event fills the first anchor of the innermost tree, the words at its other anchors.
    #[inline(always)]
    fn later_words(&self, mut event: usize) -> Vec<State> {
        let (mut stage, mut words) = (self.open[self.open.len() - 1].stage, Vec::new());
        let is_first_anchor = stage.kind == StageKind::FirstAnchor;
        while is_first_anchor && stage.kind != StageKind::End {
            if stage.kind == StageKind::LaterAnchor {
                words.push(self.word(event));
            }
            (stage, event) = (self.tables.stages.get(stage.next.index()), self.ends[event]);
        }
        words
    }

    fn positions(&self, events: core::ops::Range<usize>) -> impl Iterator<Item = usize> {
        self.events[events]
            .iter()
            .filter_map(|event| if let Event::Read(read) = event { Some(read.position as usize) } else { None })
    }

    /// Does again a unification of the innermost tree, at which every choice clashed. Gives that tree and one choice.
    #[cold]
    pub(super) fn failure(&mut self, Stop { source, filling, .. }: Stop) -> (Option<usize>, GraphId, Filler, Failure) {
        let later = &self.later_words(source);
        let Open { event, state, stage, .. } = self.open[self.open.len() - 1];
        let (graphs, fillers) = (
            Vec::from_iter(self.states.graphs_of(state)),
            self.states.fillers(self.tables, stage, filling, later).to_vec(),
        );
        let mut choices = graphs.iter().flat_map(|&graph| fillers.iter().map(move |&filler| (graph, filler)));
        // A form of another lemma than the entry's is no reading at all.
        let failure = choices.find_map(|(graph, filler)| {
            let failure = self.states.graphs.unify(self.tables, graph, filler).err()?;
            (!matches!(filler, Filler::Reading { lexical, .. } if failure.port >= lexical.into()))
                .then_some((event, graph, filler, failure))
        });
        failure.expect("some reading clashed")
    }

    #[cold]
    pub(super) fn explain(&mut self, stop @ Stop { source, filling, progress }: Stop) -> Miss {
        let Open { event, stage, filled, .. } = self.open[self.open.len() - 1];
        let (.., Failure { conflict, port, cells }) = self.failure(stop);
        let heap = &self.states.graphs.heap;
        let (_, mut path) = heap.path(&cells, conflict).expect("a conflict lies within what was unified");
        let mut values = conflict.0.map(|end| heap.value(end));

        let tree = self.events[event.unwrap_or(source)].label();
        let mut node =
            event.and_then(|_| self.sentence.definition.rules.slots(tree).nth(filled)).map_or(0, |slot| slot.node);
        let meeting = match (stage.kind, port) {
            _ if event.is_none() => {
                values.reverse();
                Meeting::Start
            }
            (StageKind::Substitute, _) => Meeting::Substituted(self.events[source].label()),
            (StageKind::Adjoin, _) if filling == State::NO_ADJUNCTION => Meeting::OwnBottom,
            (StageKind::Adjoin, _) => Meeting::Adjoined { tree: self.events[source].label(), at_foot: port == 1 },
            (StageKind::Begin | StageKind::FirstAnchor, 0) => {
                node = Side(path.remove(0)).node();
                if stage.kind == StageKind::Begin { Meeting::Itself } else { Meeting::Entry }
            }
            _ => {
                path.remove(0);
                Meeting::Form
            }
        };
        let mut around = [source].into_iter().chain(self.open.iter().rev().filter_map(|open| open.event));
        let position = around.find_map(|event| self.positions(event..self.ends[event]).min()).unwrap_or(0);
        let (sentence, events) = (Arc::new(self.sentence.clone()), self.events.to_vec());
        let witness = Arc::new(Witness { sentence, events, tree: event.unwrap_or(source) });
        Miss { mismatch: Mismatch { tree, node, meeting, path, values, witness }, position, progress }
    }
}
