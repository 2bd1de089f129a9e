//! Names the engines of one parser.

use alloc::boxed::Box;

use crate::engine::chart::{self, Chart};
use crate::engine::direct::{Direct, Ending, Job, Planting, States};
use crate::engine::left::{Left, LeftCode};
use crate::engine::right::{Lr, RightCode, RightRules};
use crate::engine::{Goal, Input, Outcome, Rejection, Tabulator};
use crate::limits::{Limit, Meter};
use crate::tables::Machines;

#[derive(Clone, Copy, Debug)]
pub(super) struct DirectCode {
    pub(super) verdict: fn(&mut Direct, Job, Option<States<()>>, &mut Meter) -> Ending,
    pub(super) forest: fn(&mut Direct, Job, Option<States<Planting>>, &mut Meter) -> Ending,
}

pub(super) type ChartRun = for<'a> fn(&'a mut Chart, Input<'a>, Goal, Meter<'a>) -> Result<Outcome, Limit>;

#[derive(Clone, Copy, Debug)]
pub(super) struct ChartCode {
    pub(super) run: ChartRun,
    pub(super) place_error: for<'a> fn(&'a mut Chart, Input<'a>, Meter<'a>) -> Result<Rejection, Limit>,
}

/// The code that runs some [`Machines`]. Generated code names only the parts that it needs, and the linker drops the
/// rest.
#[derive(Clone, Copy, Debug)]
pub struct Engine {
    pub(super) tabulator: fn() -> Box<dyn Tabulator>,
    pub(super) direct: Option<DirectCode>,
    pub(super) chart: Option<ChartCode>,
}

impl Engine {
    /// Runs the tables of [`Machines::left`].
    pub const LEFT: Self = Self::new(|| Left::tabulator(LeftCode::TABLES));
    /// Runs those of [`Machines::right`].
    pub const RIGHT: Self = Self::new(|| RightRules::tabulator(RightCode::TABLES));
    /// Runs those of [`Machines::lr`].
    pub const LR: Self = Self::new(|| Lr::TABLES.tabulator());

    /// Stands in for engines that are kept in [reserve](crate::Grammar::reserve).
    pub const RESERVED: Self = Self::new(|| unreachable!("a parser calls up its reserve before it tabulates"));

    /// Runs the tabulator that this function makes.
    pub const fn new(tabulator: fn() -> Box<dyn Tabulator>) -> Self {
        Self { tabulator, direct: None, chart: None }
    }

    /// Also runs [`Machines::direct`].
    pub const fn with_direct(self) -> Self {
        Self { direct: Some(DirectCode { verdict: Direct::verdict, forest: Direct::forest }), ..self }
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
