//! Takes a tree's feature structures from slot to slot, and remembers every move across sentences.

use alloc::vec::Vec;

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use super::heap::{Cell, Conflict, Heap, Roots};
use super::pool::Pool;
use crate::limits::{Limit, Meter};
use crate::tables::features::Step;
use crate::tables::{FeatureTables, Label, Lexeme, StepKind};

/// An interned list of numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct List(pub(super) u32);

impl List {
    pub(super) const EMPTY: Self = Self(0);
    /// The set with which every tree starts: no words, and one graph without roots.
    const INITIAL: Self = Self(1);
}

/// A tree, part of the way through its slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub(super) step: Step,
    /// The list of the words kept so far, and then, sorted, every graph of inputs that some choice of readings gives.
    /// At a tree's end these are interfaces, and the set is the *class* of the derivation.
    pub(super) set: List,
}

/// What stands in a slot.
#[derive(Clone, Copy, Debug)]
pub(super) enum Filling {
    /// What [`StepKind::Begin`] takes.
    NoSlot,
    NoAdjunction,
    /// A token, from [`States::word`].
    Word(List),
    /// A derivation, by its last state.
    Derivation(State),
}

/// A conflict at a step's ports. The heap still holds it.
pub(super) struct Failure {
    pub(super) conflict: Conflict,
    pub(super) port: usize,
    /// The port and what it was unified with.
    pub(super) cells: [Cell; 2],
}

/// Above this size the memory is dropped between sentences.
const MOST_KEPT: usize = 8 << 20;

#[derive(Default)]
pub(super) struct States {
    graphs: Pool,
    lists: Pool,
    memo: HashMap<Key, List, FxBuildHasher>,
    /// The size when this sentence began.
    kept: usize,
    pub(super) heap: Heap,
    graph: Vec<u32>,
    list: Vec<u32>,
}

impl States {
    /// Call this before each sentence.
    pub(super) fn prepare(&mut self) {
        if self.size() > MOST_KEPT {
            *self = Self::default();
        }
        if self.size() == 0 {
            let rootless = self.graphs.intern(&[0]);
            self.lists.intern(&[]);
            self.lists.intern(&[List::EMPTY.0, rootless]);
        }
        self.kept = self.size();
    }

    #[inline]
    fn size(&self) -> usize {
        self.graphs.size() + self.lists.size() + 4 * self.memo.len()
    }

    /// What this sentence has added.
    #[inline]
    pub(super) fn growth(&self) -> usize {
        self.size() - self.kept
    }

    /// The word of a token that matches these lexemes.
    pub(super) fn word(&mut self, tables: &FeatureTables, lexemes: impl Iterator<Item = Lexeme>) -> List {
        self.list.clear();
        self.list.extend(lexemes.map(|lexeme| tables.words.get(lexeme.0 as usize)));
        List(self.lists.intern(&self.list))
    }

    /// The graphs of a state.
    pub(super) fn graphs(&self, state: State) -> impl Iterator<Item = &[u32]> {
        self.lists.get(state.set.0)[1..].iter().map(|&graph| self.graphs.get(graph))
    }

    /// The state of a tree before its first step.
    #[inline]
    pub(super) fn initial(tables: &FeatureTables, label: Label) -> State {
        State { step: Step(tables.first_steps.get(label.0 as usize)), set: List::INITIAL }
    }

    /// The state after a step, or `None` if every choice clashes.
    #[inline(always)]
    pub(super) fn advance(
        &mut self,
        tables: &FeatureTables,
        state: State,
        filling: Filling,
        meter: &mut Meter,
    ) -> Result<Option<State>, Limit> {
        let State { step, set } = state;
        let code = tables.steps.get(step.index());
        // Sites depend on their pattern alone, so trees share those moves.
        let key = match filling {
            Filling::Derivation(class) => key(code, set, class.set),
            Filling::Word(_) if code == StepKind::Skip.with(0) => return Ok(Some(State { step: step.next(), set })),
            Filling::Word(word) => key(StepKind::LookUp.with(step.0), set, word),
            Filling::NoAdjunction => key(code, set, List::EMPTY),
            Filling::NoSlot => key(StepKind::Begin.with(step.0), set, List::EMPTY),
        };
        let set = match self.memo.get(&key) {
            Some(&set) => set,
            None => self.remember(key, |states| states.compute(tables, state, filling, meter))?,
        };
        Ok((set != List::EMPTY).then_some(State { step: step.next(), set }))
    }

    #[inline(never)]
    fn remember(&mut self, key: Key, compute: impl FnOnce(&mut Self) -> Result<List, Limit>) -> Result<List, Limit> {
        let list = compute(self)?;
        self.memo.insert(key, list);
        Ok(list)
    }

    fn recall(&mut self, key: Key, compute: impl FnOnce(&mut Self) -> Result<List, Limit>) -> Result<List, Limit> {
        self.memo.get(&key).copied().map_or_else(|| self.remember(key, compute), Ok)
    }

    fn compute(
        &mut self,
        tables: &FeatureTables,
        state: State,
        filling: Filling,
        meter: &mut Meter,
    ) -> Result<List, Limit> {
        let kind = tables.kind(state.step);
        let words = self.words_after(state, filling);
        if kind == StepKind::Keep {
            self.list.clear();
            self.list.push(words.0);
            self.list.extend_from_slice(&self.lists.get(state.set.0)[1..]);
            return Ok(List(self.lists.intern(&self.list)));
        }
        let choices = self.choices(tables, state.step, words, filling, meter)?;
        if kind != StepKind::LookUp {
            return self.unify_all(tables, state, words, choices, meter);
        }
        // Many words have the same readings.
        let key = key(StepKind::Skip.with(tables.pattern(state.step)), state.set, choices.list);
        self.recall(key, |states| states.unify_all(tables, state, List::EMPTY, choices, meter))
    }

    /// The words of a state, and the one that fills its slot, if any.
    fn words_after(&mut self, state: State, filling: Filling) -> List {
        let kept = self.lists.get(state.set.0)[0];
        let Filling::Word(word) = filling else { return List(kept) };
        self.list.clear();
        self.list.extend_from_slice(self.lists.get(kept));
        self.list.push(word.0);
        List(self.lists.intern(&self.list))
    }

    fn choices(
        &mut self,
        tables: &FeatureTables,
        step: Step,
        words: List,
        filling: Filling,
        meter: &mut Meter,
    ) -> Result<Choices, Limit> {
        let (source, list) = match filling {
            Filling::Derivation(class) => (Source::Class, class.set),
            Filling::NoAdjunction => (Source::NoAdjunction, List::EMPTY),
            Filling::Word(_) | Filling::NoSlot => {
                let key = key(StepKind::End.with(step.0), words, List::EMPTY);
                let readings = self.recall(key, |states| states.readings(tables, step, words, meter))?;
                (Source::Readings { ports: 1 + self.lists.get(words.0).len() }, readings)
            }
        };
        let len = self.lists.get(list.0).len();
        let count = match source {
            Source::Readings { ports } => len / ports,
            Source::Class => len - 1,
            Source::NoAdjunction => 1,
        };
        Ok(Choices { source, list, count })
    }

    fn readings(&mut self, tables: &FeatureTables, step: Step, words: List, meter: &mut Meter) -> Result<List, Limit> {
        let words: Vec<_> = self.lists.get(words.0).iter().map(|&word| self.lists.get(word)).collect();
        let all = tables.readings(step, &words, meter.limits().items()).ok_or(Limit::Items)?;
        meter.spend(all.len(), self.growth())?;
        let mut distinct: Vec<_> = all.chunks(1 + words.len()).collect();
        distinct.sort_unstable();
        distinct.dedup();
        Ok(List(self.lists.intern(&distinct.concat())))
    }

    /// The set of the outputs of every graph of a state with every choice.
    fn unify_all(
        &mut self,
        tables: &FeatureTables,
        state: State,
        words: List,
        choices: Choices,
        meter: &mut Meter,
    ) -> Result<List, Limit> {
        self.list.clear();
        for index in 1..self.lists.get(state.set.0).len() {
            let inputs = self.lists.get(state.set.0)[index];
            for choice in 0..choices.count {
                if let Ok((roots, first_output)) = self.unify(tables, state.step, inputs, choices, choice) {
                    self.heap.write(roots.from(first_output), &mut self.graph);
                    if self.graph.len() > meter.limits().feature_size() {
                        return Err(Limit::FeatureSize);
                    }
                    self.list.push(self.graphs.intern(&self.graph));
                }
                meter.spend(1 + self.heap.size() / 8, self.growth() + self.list.len())?;
            }
        }
        if self.list.is_empty() {
            return Ok(List::EMPTY);
        }
        self.list.sort_unstable();
        self.list.dedup();
        self.list.insert(0, words.0);
        Ok(List(self.lists.intern(&self.list)))
    }

    /// Unifies a step's pattern with one graph of inputs and one choice. Gives its roots, and where the outputs start.
    fn unify(
        &mut self,
        tables: &FeatureTables,
        step: Step,
        inputs: u32,
        choices: Choices,
        choice: usize,
    ) -> Result<(Roots, usize), Failure> {
        let heap = &mut self.heap;
        heap.clear();
        let inputs = heap.load(self.graphs.get(inputs).iter().copied());
        let pattern = tables.load(tables.pattern(step), heap);
        for input in 0..inputs.count {
            heap.replace(pattern.get(input), inputs.get(input));
        }
        let port = |port: usize| pattern.get(inputs.count + port);
        let attach = |heap: &mut Heap, index, cell| {
            let cells = [port(index), cell];
            heap.unify(port(index), cell).map_err(|conflict| Failure { conflict, port: index, cells })
        };
        let list = self.lists.get(choices.list.0);
        let ports = match choices.source {
            Source::NoAdjunction => attach(heap, 0, port(1)).map(|()| 2)?,
            Source::Class => {
                let interface = heap.load(self.graphs.get(list[1 + choice]).iter().copied());
                interface.from(0).enumerate().try_for_each(|(index, root)| attach(heap, index, root))?;
                interface.count
            }
            Source::Readings { ports } => {
                for (index, &graph) in list[choice * ports..][..ports].iter().enumerate() {
                    tables.load(graph, heap).from(0).try_for_each(|root| attach(heap, index, root))?;
                }
                ports
            }
        };
        Ok((pattern, inputs.count + ports))
    }

    /// Does again the first unification of a step at which every choice clashed.
    pub(super) fn failure(
        &mut self,
        tables: &FeatureTables,
        state: State,
        filling: Filling,
        meter: &mut Meter,
    ) -> Result<Failure, Limit> {
        let words = self.words_after(state, filling);
        let choices = self.choices(tables, state.step, words, filling, meter)?;
        let inputs = self.lists.get(state.set.0)[1];
        Ok(self.unify(tables, state.step, inputs, choices, 0).expect_err("every choice clashed"))
    }
}

/// Two lists, and a kind of step with its pattern or its step. The two kinds that make no move lend their codes: `End`
/// to the readings of words, and `Skip` to the outcome of readings.
type Key = (u64, u32);

#[inline]
fn key(code: u32, first: List, second: List) -> Key {
    (u64::from(first.0) << 32 | u64::from(second.0), code)
}

/// The things that a step's ports may unify with.
#[derive(Clone, Copy)]
struct Choices {
    source: Source,
    list: List,
    count: usize,
}

#[derive(Clone, Copy)]
enum Source {
    /// The top unifies with the bottom.
    NoAdjunction,
    Class,
    Readings {
        ports: usize,
    },
}

impl FeatureTables {
    /// Adds one of `graphs` to a heap.
    fn load(&self, graph: u32, heap: &mut Heap) -> Roots {
        let (words, range) = (&self.graphs.values, self.graphs.range(graph as usize));
        if words.width != 2 {
            return heap.load(self.graphs.row(graph as usize));
        }
        // The usual width, in a form that compiles to vector instructions.
        let (pairs, _) = words.bytes[2 * range.start..2 * range.end].as_chunks();
        heap.load(pairs.iter().map(|&pair| u16::from_le_bytes(pair).into()))
    }
}
