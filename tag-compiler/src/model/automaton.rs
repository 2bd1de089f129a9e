//! The four models of automaton. The user may write one, and each strategy builds one.

use std::ops::Range;

use super::{IndexId, SymbolId, TerminalId};
use crate::diagnostic::Place;
use crate::ids::{IdVec, ids};

ids! {
    /// What a step records in the forest: a rule of a LIG, a transition of a hand-written automaton, or for a TAG
    /// one more than a variant, with 0 for a site at which nothing adjoins.
    Label;
}

#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    /// Names to show. Those of a generated automaton may repeat.
    pub(crate) symbols: IdVec<SymbolId, String>,
    pub(crate) indices: IdVec<IndexId, String>,
    /// A run starts with this symbol alone, and with an empty list; for an SD-2SA, in write mode.
    pub(crate) start: SymbolId,
    /// It must end likewise with this one; for an SD-2SA, in erase mode.
    pub(crate) end: SymbolId,
    pub(crate) transitions: Transitions,
    /// Each transition that the user wrote, and the ranks of those that it stands for. With a `_` they are several.
    pub(crate) written: Vec<(Place, Range<usize>)>,
}

impl Automaton {
    /// The names of the indices with which it runs. Those of an EPDA are its symbols.
    pub(crate) fn index_names(&self) -> &[String] {
        if matches!(self.transitions, Transitions::Epda(_)) { &self.symbols } else { &self.indices }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Transitions {
    LLia(Vec<Transition<LeftForm>>),
    RLia(Vec<Transition<RightForm>>),
    Epda(Vec<Transition<EpdaForm>>),
    Sd2sa(Vec<Transition<Sd2saForm>>),
}

impl Transitions {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::LLia(transitions) => transitions.len(),
            Self::RLia(transitions) => transitions.len(),
            Self::Epda(transitions) => transitions.len(),
            Self::Sd2sa(transitions) => transitions.len(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Transition<Form> {
    pub(crate) form: Form,
    pub(crate) read: Option<TerminalId>,
    /// In a hand-written automaton, the transition's own rank in the list.
    pub(crate) label: Option<Label>,
}

/// What a step does to the top of an index list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ListOp {
    Keep,
    Push(IndexId),
    Pop(IndexId),
}

/// Which of two stack cells has the list `[..]`. The other has `[]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Heir {
    Lower,
    Upper,
}

/// A transition of a left-oriented linear indexed automaton (Nederhof 1999). Any of them may read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LeftForm {
    /// `from[..] -> to[..]`, `from[..] -> to[.. p]` or `from[.. p] -> to[..]`
    Swap { from: SymbolId, op: ListOp, to: SymbolId },
    /// `from[..] -> lower[..] upper[]` or `from[..] -> lower[] upper[..]`
    Call { from: SymbolId, lower: SymbolId, upper: SymbolId, heir: Heir },
    /// `lower[..] upper[] -> to[..]`
    Return { lower: SymbolId, upper: SymbolId, to: SymbolId },
}

/// A transition of a right-oriented linear indexed automaton, in the forms of Nederhof 1998 and 1999 together.
/// Any of them may read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum RightForm {
    /// `from[.. take] -> to[.. put]`: KEEP, PUT, TAKE, or both of the last two.
    Swap { from: SymbolId, take: Option<IndexId>, put: Option<IndexId>, to: SymbolId },
    /// `from[..] -> lower[..] upper[]`
    Push { from: SymbolId, lower: SymbolId, upper: SymbolId },
    /// `lower[.. take] upper[] -> to[.. put]` or `lower[] upper[.. take] -> to[.. put]`
    Pop { lower: SymbolId, upper: SymbolId, heir: Heir, take: Option<IndexId>, put: Option<IndexId>, to: SymbolId },
}

/// A transition of an embedded push-down automaton without states (Alonso et al. 2000). Any of them may read.
///
/// Brackets mark a second stack, which stands above the first if it is on the right. There are no indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum EpdaForm {
    /// `from -> to`
    Swap { from: SymbolId, to: SymbolId },
    /// `from -> from top`
    Push { from: SymbolId, top: SymbolId },
    /// `under top -> to`
    Pop { under: SymbolId, top: SymbolId, to: SymbolId },
    /// `from -> from [new]`: a new stack above.
    WrapAbove { from: SymbolId, new: SymbolId },
    /// `from -> [from] new`: a new stack below.
    WrapBelow { from: SymbolId, new: SymbolId },
    /// `lower [upper] -> to`
    Unwrap { lower: SymbolId, upper: SymbolId, to: SymbolId },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mode {
    Write,
    Erase,
}

/// What a write records between two symbols of the master stack, with what happens to the auxiliary stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mark {
    /// A new session. The write starts from this mode, and the erasure goes back to it.
    New(Mode),
    Horizontal,
    /// The write pushes the index; the erasure pops it.
    Up(IndexId),
    /// The write pops the index; the erasure pushes it.
    Down(IndexId),
}

/// A transition of a strongly-driven two-stack automaton (de la Clergerie and Alonso Pardo 1998). Any may read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sd2saForm {
    /// `(m, from) -> (n, to)`, never from erase to write; `at_bottom` asks that the session's auxiliary stack is empty.
    Swap { from: (Mode, SymbolId), to: (Mode, SymbolId), at_bottom: bool },
    /// `(w, from) -> (w, from mark upper)`
    Write { from: SymbolId, mark: Mark, upper: SymbolId },
    /// `(e, lower mark upper) -> (e, to)`
    Erase { lower: SymbolId, mark: Mark, upper: SymbolId, to: SymbolId },
}
