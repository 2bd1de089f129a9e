//! Takes a tree's feature structures from slot to slot, and remembers every move across sentences.

use alloc::vec::Vec;

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use super::graphs::{Filler, GraphId, Graphs};
use super::lexicon::{is_inflected, readings};
use super::pool::Pool;
use crate::input::Sentence;
use crate::limits::{Limit, Meter};
use crate::tables::{Entrance, FeatureTables, Field, Stage, StageId, StageKind};

/// What a string of events has come to: see [`Content`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct State(pub(super) u32);

impl State {
    /// That of no events at all.
    pub(super) const BLANK: Self = Self(0);
    pub(super) const NO_ADJUNCTION: Self = Self(1);
}

/// The filling of one slot, without a clash.
pub(super) struct Move {
    /// Where the label of its tree stands among the events. The start has none.
    pub(super) tree: Option<usize>,
    pub(super) state: State,
    pub(super) stage: Stage,
    /// How many slots came before it.
    pub(super) filled: usize,
    /// The first event of what fills it, and its state.
    pub(super) source: usize,
    pub(super) filling: State,
    /// The words at the tree's later anchors.
    pub(super) later: Vec<State>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Blank,
    NoAdjunction,
    /// A token, with its rows of [`FeatureTables::forms`].
    Word,
    /// The same without the features of its forms.
    Stem,
    /// A tree at this stage, with every graph that some choice of readings gives, sorted. At [`StageId::END`] these
    /// are interfaces, and the state is the *class* of the derivation.
    Tree(StageId),
}

impl Field for Content {
    fn encode(self) -> u32 {
        match self {
            Self::Blank => 0,
            Self::NoAdjunction => 1,
            Self::Word => 2,
            Self::Stem => 3,
            Self::Tree(stage) => 4 + stage.0,
        }
    }

    fn decode(entry: u32) -> Self {
        [Self::Blank, Self::NoAdjunction, Self::Word, Self::Stem]
            .get(entry as usize)
            .copied()
            .unwrap_or_else(|| Self::Tree(StageId(entry - 4)))
    }
}

#[derive(Default)]
pub(super) struct States {
    pub(super) graphs: Graphs,
    /// Each is its content, and then its members.
    pool: Pool,
    moves: HashMap<(State, State), Option<State>, FxBuildHasher>,
    entered: HashMap<Entrance, State, FxBuildHasher>,
    fillers: Vec<Filler>,
    members: Vec<u32>,
}

impl States {
    pub(super) fn new() -> Self {
        let mut states = Self { graphs: Graphs::new(), ..Self::default() };
        [Content::Blank, Content::NoAdjunction]
            .into_iter()
            .for_each(|content| _ = states.pool.intern(&[content.encode()]));
        states
    }

    /// The words held.
    #[inline]
    pub(super) fn size(&self) -> usize {
        self.graphs.size() + self.pool.size() + 4 * self.moves.len()
    }

    fn content(&self, state: State) -> Content {
        Content::decode(self.pool.get(state.0)[0])
    }

    /// The stage of a tree.
    pub(super) fn stage(&self, tables: &FeatureTables, state: State) -> Stage {
        let Content::Tree(stage) = self.content(state) else { unreachable!("only a tree has slots") };
        tables.stages.get(stage.index())
    }

    /// The graphs of a tree.
    pub(super) fn graphs_of(&self, state: State) -> impl Iterator<Item = GraphId> {
        self.pool.get(state.0)[1..].iter().map(|&graph| GraphId(graph))
    }

    /// Sets `words` to the state of each token.
    pub(super) fn words(&mut self, sentence: &Sentence, words: &mut Vec<State>) {
        let rows = &super::tables(sentence).words;
        words.clear();
        words.extend((0..sentence.len()).map(|position| {
            self.members.clear();
            self.members.push(Content::Word.encode());
            sentence.lexemes(position).for_each(|lexeme| self.members.push(rows.get(lexeme.index())));
            State(self.pool.intern(&self.members))
        }));
    }

    /// The states of some tokens without the features of their forms, unless none has any.
    pub(super) fn stems(&mut self, tables: &FeatureTables, words: &[State]) -> Option<Vec<State>> {
        let is_inflected = words.iter().any(|word| is_inflected(tables, &self.pool.get(word.0)[1..]));
        let stem = |word: &State| {
            self.members = self.pool.get(word.0).into();
            self.members[0] = Content::Stem.encode();
            State(self.pool.intern(&self.members))
        };
        is_inflected.then(|| words.iter().map(stem).collect())
    }

    /// The state of a tree at its first stage.
    #[inline]
    pub(super) fn enter(
        &mut self,
        tables: &FeatureTables,
        entrance: Entrance,
        meter: &mut Meter,
    ) -> Result<State, Limit> {
        if let Some(&known) = self.entered.get(&entrance) {
            return Ok(known);
        }
        self.members.clear();
        self.members.push(GraphId::ROOTLESS.0);
        let state = self.go_on(tables, entrance, meter)?;
        self.entered.insert(entrance, state);
        Ok(state)
    }

    /// The state of a tree before its first slot, unless it clashes already.
    pub(super) fn begin(
        &mut self,
        tables: &FeatureTables,
        entrance: Entrance,
        meter: &mut Meter,
    ) -> Result<Option<State>, Limit> {
        let state = self.enter(tables, entrance, meter)?;
        if self.stage(tables, state).kind == StageKind::Begin {
            self.recall(tables, state, State::BLANK, meter)
        } else {
            Ok(Some(state))
        }
    }

    /// The state of one string of events followed by another, unless every choice clashes.
    #[inline]
    pub(super) fn then(
        &mut self,
        tables: &FeatureTables,
        state: State,
        filling: State,
        meter: &mut Meter,
    ) -> Result<Option<State>, Limit> {
        match (state, filling) {
            (State::BLANK, only) | (only, State::BLANK) => Ok(Some(only)),
            _ => self.recall(tables, state, filling, meter),
        }
    }

    /// [`Self::take`], remembered.
    #[inline]
    pub(super) fn recall(
        &mut self,
        tables: &FeatureTables,
        state: State,
        filling: State,
        meter: &mut Meter,
    ) -> Result<Option<State>, Limit> {
        if let Some(&known) = self.moves.get(&(state, filling)) {
            return Ok(known);
        }
        let after = self.take(tables, state, filling, &[], meter)?;
        self.moves.insert((state, filling), after);
        Ok(after)
    }

    /// All that the ports of a stage may unify with, if this fills its slot.
    pub(super) fn fillers(
        &mut self,
        tables: &FeatureTables,
        stage: Stage,
        filling: State,
        later: &[State],
    ) -> &[Filler] {
        self.fillers.clear();
        let members = |state: State| &self.pool.get(state.0)[1..];
        match Content::decode(self.pool.get(filling.0)[0]) {
            Content::NoAdjunction => self.fillers.push(Filler::OwnBottom),
            Content::Tree(_) => {
                self.fillers.extend(members(filling).iter().map(|&graph| GraphId(graph)).map(|graph| {
                    let is_chained = stage.kind == StageKind::Adjoin && self.graphs.roots(graph) > 2;
                    if is_chained { Filler::Chained(graph) } else { Filler::Interface(graph) }
                }))
            }
            content @ (Content::Word | Content::Stem | Content::Blank) => {
                let later: Vec<_> = later.iter().map(|&word| members(word)).collect();
                readings(
                    tables,
                    stage,
                    members(filling),
                    content == Content::Word,
                    &later,
                    &mut self.graphs.readings,
                    &mut self.fillers,
                );
            }
        }
        &self.fillers
    }

    /// Fills the slot of a tree's stage. `later` may give the words at its later anchors.
    #[inline(never)]
    pub(super) fn take(
        &mut self,
        tables: &FeatureTables,
        state: State,
        filling: State,
        later: &[State],
        meter: &mut Meter,
    ) -> Result<Option<State>, Limit> {
        let stage = self.stage(tables, state);
        let mut next = Entrance { pattern: stage.pattern, stage: stage.next };
        self.members.clear();
        if stage.kind == StageKind::Terminal {
            self.members.extend_from_slice(&self.pool.get(state.0)[1..]);
            return self.go_on(tables, next, meter).map(Some);
        }
        if let ([Filler::Chained(_), ..], Content::Tree(stage)) =
            (self.fillers(tables, stage, filling, later).first().copied().as_slice(), self.content(state))
        {
            next = Entrance { pattern: None, stage };
        }
        for &graph in &self.pool.get(state.0)[1..] {
            meter.spend(self.fillers.len(), self.members.len())?;
            for &filler in &self.fillers {
                self.members.extend(self.graphs.fill(tables, GraphId(graph), filler, meter)?.map(|rest| rest.0));
            }
        }
        (!self.members.is_empty()).then(|| self.go_on(tables, next, meter)).transpose()
    }

    /// A graph and a filler with which a move came to the `wanted` graph, or to any. A terminal has no filler.
    pub(super) fn origin(
        &mut self,
        tables: &FeatureTables,
        &Move { state, stage, filling, ref later, .. }: &Move,
        wanted: Option<GraphId>,
        meter: &mut Meter,
    ) -> Result<(GraphId, Option<Filler>), Limit> {
        let fillers = match stage.kind {
            StageKind::Terminal => [None].into(),
            _ => Vec::from_iter(self.fillers(tables, stage, filling, later).iter().copied().map(Some)),
        };
        for graph in Vec::from_iter(self.graphs_of(state)) {
            for &filler in &fillers {
                let rest = filler.map_or(Ok(Some(graph)), |filler| self.graphs.fill(tables, graph, filler, meter))?;
                let Some(rest) = rest else { continue };
                let next = stage.pattern.map_or(Ok(rest), |pattern| self.graphs.enter(tables, rest, pattern, meter))?;
                if wanted.is_none_or(|wanted| wanted == next) {
                    return Ok((graph, filler));
                }
            }
        }
        unreachable!("every graph of a state has come from some choice")
    }

    /// The state in which the graphs in `members` come to a stage.
    fn go_on(
        &mut self,
        tables: &FeatureTables,
        Entrance { pattern, stage }: Entrance,
        meter: &mut Meter,
    ) -> Result<State, Limit> {
        if let Some(pattern) = pattern {
            for graph in &mut self.members {
                *graph = self.graphs.enter(tables, GraphId(*graph), pattern, meter)?.0;
            }
        }
        self.members.sort_unstable();
        self.members.dedup();
        self.members.insert(0, Content::Tree(stage).encode());
        Ok(State(self.pool.intern(&self.members)))
    }
}
