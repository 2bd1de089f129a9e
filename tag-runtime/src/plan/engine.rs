//! Names the engines of one parser.

use alloc::boxed::Box;

use crate::engine::direct::{self, Stacks};
use crate::engine::right::{self, Lr, Written};
use crate::engine::spans::{self, Spans};
use crate::engine::{InMemory, Outcome, Specialised, Tabulator, left};
use crate::input::Tokens;
use crate::limits::{Limit, Meter};
use crate::tables::Machines;

/// Takes scratch memory, the input, and whether to build the forest. Fails with a position and a limit.
type FastPath<Scratch> = fn(&mut Scratch, &Machines, &Tokens, bool, &mut Meter) -> Result<Outcome, (usize, Limit)>;

/// The code that runs some [`Machines`]. Generated code names only the parts that it needs, and the linker drops the
/// rest.
///
/// The constants are compiled once, in this crate, which keeps unoptimised builds of a user's crate quick.
#[derive(Clone, Copy, Debug)]
pub struct Engine {
    pub(super) tabulator: fn() -> Box<dyn Tabulator>,
    pub(super) direct: Option<FastPath<Stacks>>,
    pub(super) spans: Option<FastPath<Spans>>,
}

impl Engine {
    /// Runs [`Machines::left`].
    pub const LEFT: Self = Self::new(left_in_memory);
    /// Runs [`Machines::right`].
    pub const RIGHT: Self = Self::new(right_in_memory);
    /// Runs [`Machines::lr`].
    pub const LR: Self = Self::new(lr_in_memory);

    const fn new(tabulator: fn() -> Box<dyn Tabulator>) -> Self {
        Self { tabulator, direct: None, spans: None }
    }

    /// [`Self::LEFT`], specialised.
    pub const fn left<S: Specialised>() -> Self {
        Self::new(left::tabulator::<S>)
    }

    /// [`Self::RIGHT`], specialised.
    pub const fn right<S: Specialised>() -> Self {
        Self::new(right::tabulator::<Written<S>>)
    }

    /// [`Self::LR`], specialised.
    pub const fn lr<S: Specialised>() -> Self {
        Self::new(right::tabulator::<Lr<S>>)
    }

    /// Also runs [`Machines::direct`].
    pub const fn with_direct(self) -> Self {
        Self { direct: Some(direct_in_memory), ..self }
    }

    /// [`Self::with_direct`], specialised.
    pub const fn with_specialised_direct<S: Specialised>(self) -> Self {
        Self { direct: Some(direct::run::<S>), ..self }
    }

    /// Also runs [`Machines::spans`].
    pub const fn with_spans(self) -> Self {
        Self { spans: Some(spans::run), ..self }
    }

    /// The engine for tables in memory.
    pub fn for_tables(machines: &Machines) -> Self {
        let engine = match machines {
            Machines { left: Some(_), .. } => Self::LEFT,
            Machines { right: Some(_), .. } => Self::RIGHT,
            _ => Self::LR,
        };
        let engine = if machines.direct.is_some() { engine.with_direct() } else { engine };
        if machines.spans.is_some() { engine.with_spans() } else { engine }
    }
}

#[inline(never)]
fn left_in_memory() -> Box<dyn Tabulator> {
    left::tabulator::<InMemory>()
}

#[inline(never)]
fn right_in_memory() -> Box<dyn Tabulator> {
    right::tabulator::<Written<InMemory>>()
}

#[inline(never)]
fn lr_in_memory() -> Box<dyn Tabulator> {
    right::tabulator::<Lr<InMemory>>()
}

#[inline(never)]
fn direct_in_memory(
    stacks: &mut Stacks,
    machines: &Machines,
    tokens: &Tokens,
    builds_forest: bool,
    meter: &mut Meter,
) -> Result<Outcome, (usize, Limit)> {
    direct::run::<InMemory>(stacks, machines, tokens, builds_forest, meter)
}
