//! Names the engines of one parser.

use alloc::boxed::Box;

use crate::engine::chart::{self, Chart};
use crate::engine::direct::{self, Direct};
use crate::engine::right::{self, Lr, Written};
use crate::engine::{Goal, InMemory, Input, Outcome, Rejection, Specialised, Tabulator, left};
use crate::input::Tokens;
use crate::limits::{Limit, Meter};
use crate::tables::Machines;

/// Takes scratch memory, the input, and whether to build the forest. Fails with a position and a limit.
type DirectRun = fn(&mut Direct, &Machines, &Tokens, bool, &mut Meter) -> Result<Outcome, (usize, Limit)>;

pub(super) type ChartRun = for<'a> fn(&'a mut Chart, Input<'a>, Goal, Meter<'a>) -> Result<Outcome, Limit>;

#[derive(Clone, Copy, Debug)]
pub(super) struct ChartCode {
    pub(super) run: ChartRun,
    pub(super) place_error: for<'a> fn(&'a mut Chart, Input<'a>, Meter<'a>) -> Result<Rejection, Limit>,
}

/// The code that runs some [`Machines`]. Generated code names only the parts that it needs, and the linker drops the
/// rest.
///
/// The constants are compiled once, in this crate, which keeps unoptimised builds of a user's crate quick.
#[derive(Clone, Copy, Debug)]
pub struct Engine {
    pub(super) tabulator: fn() -> Box<dyn Tabulator>,
    pub(super) direct: Option<DirectRun>,
    pub(super) chart: Option<ChartCode>,
}

impl Engine {
    /// Runs [`Machines::left`].
    pub const LEFT: Self = Self::new(left_in_memory);
    /// Runs [`Machines::right`].
    pub const RIGHT: Self = Self::new(right_in_memory);
    /// Runs [`Machines::lr`].
    pub const LR: Self = Self::new(lr_in_memory);

    const fn new(tabulator: fn() -> Box<dyn Tabulator>) -> Self {
        Self { tabulator, direct: None, chart: None }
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

    /// Also runs [`Machines::chart`].
    pub const fn with_chart(self) -> Self {
        Self { chart: Some(ChartCode { run: chart::run, place_error: chart::place_error }), ..self }
    }

    /// The engine for tables in memory.
    pub fn for_tables(machines: &Machines) -> Self {
        let engine = match machines {
            Machines { left: Some(_), .. } => Self::LEFT,
            Machines { right: Some(_), .. } => Self::RIGHT,
            _ => Self::LR,
        };
        let engine = if machines.direct.is_some() { engine.with_direct() } else { engine };
        if machines.chart.is_some() { engine.with_chart() } else { engine }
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
    memory: &mut Direct,
    machines: &Machines,
    tokens: &Tokens,
    builds_forest: bool,
    meter: &mut Meter,
) -> Result<Outcome, (usize, Limit)> {
    direct::run::<InMemory>(memory, machines, tokens, builds_forest, meter)
}
