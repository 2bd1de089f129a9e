//! The agenda, scanner and forest that all the tabulators share.
//!
//! A chart is filled one column at a time. Column `j` holds the items that end at position `j`, and nothing changes
//! it once the next has begun.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::hash::Hash;

use super::filter::{Filter, Sight};
use super::inference::{Cause, Inference, Inferred};
use super::store::{Arena, Map};
use crate::forest::{Draft, DraftMark, Edge, Graph, Node, Part};
use crate::input::{Read, Tokens};
use crate::limits::{Limit, Meter};
use crate::tables::{Machines, Terminal};

/// The inference rules of one kind of automaton, with the indexes that their joins need.
pub trait Rules: Clone + Send + Sync + 'static {
    /// An item, without the position at which it ends.
    type Item: Copy + Eq + Hash + Send + Sync;
    /// What happens once a token is read.
    type AfterRead: Copy + Send + Sync;

    /// Visits all storage that outlives a column.
    fn arenas(&mut self, visit: impl FnMut(&mut dyn Arena));
    /// Visits all storage that does not.
    fn scratch(&mut self, visit: impl FnMut(&mut dyn Arena));
    /// Is told that a column begins, before any other rule.
    fn open(&mut self, column: &mut Column<Self>);
    fn after_read(&mut self, column: &mut Column<Self>, action: Self::AfterRead, edge: Edge);
    /// Applies every rule to an item that comes off the agenda.
    fn infer(&mut self, column: &mut Column<Self>, found: Found<Self::Item>);
}

/// An item of the last column, and its node in the forest.
#[derive(Clone, Copy, Debug)]
pub struct Found<Item> {
    pub(super) item: Item,
    pub(super) node: Node,
}

/// What generated code knows of a stack symbol, for the rules that come to it by way of the chart.
#[derive(Clone, Copy, Debug)]
pub struct Known {
    /// The lookahead bits of the terminals that can come next.
    pub next: u64,
    /// Some terminals that must still come.
    pub needs: &'static [Terminal],
    /// Whether two inferences can give the same item with it. If not, its items need not be looked up.
    pub merges: bool,
    /// Whether that holds for the first item of a level, too.
    pub recurs: bool,
    /// If a level can begin with it: its place in the row that each context has.
    pub frame_slot: Option<u8>,
    /// The same, if it pops.
    pub popper_slot: Option<u8>,
}

/// A move that waits for a token, whose terminal is kept beside it.
#[derive(Clone, Copy)]
struct Scan<Action> {
    action: Action,
    before: Part,
}

#[derive(Clone, Copy)]
struct Boundary {
    scans: usize,
    draft: DraftMark,
    /// The forest of the input so far, if that is a sentence.
    goal: Option<Node>,
}

#[derive(Clone)]
pub(super) struct Chart<R: Rules> {
    /// The items of the last column, which are also its agenda.
    items: Map<R::Item, Node>,
    scans: Vec<Scan<R::AfterRead>>,
    terminals: Vec<Terminal>,
    columns: Vec<Boundary>,
    pub(super) draft: Draft,
    builds_forest: bool,
    /// Whether each inference is logged. That needs the forest.
    pub(super) traces: bool,
    pub(super) log: Vec<Inferred<R::Item>>,
    scan_causes: Vec<Cause>,
}

/// The column being filled, as the rules see it.
pub struct Column<'a, R: Rules> {
    pub(super) machines: &'a Machines,
    pub(super) filter: Filter<'a>,
    pub(super) position: u32,
    chart: &'a mut Chart<R>,
    cause: Cause,
    steps: usize,
}

impl<R: Rules> Column<'_, R> {
    /// Whether the next token has one of these lookahead bits, and the terminals in `needs` are still to come.
    #[inline]
    pub fn admits(&self, next: u64, needs: &[Terminal]) -> bool {
        self.filter.may_precede(next) && (needs.is_empty() || self.filter.has_ahead(needs))
    }

    /// Whether the next token can be read as this terminal.
    #[inline]
    pub fn sees(&self, terminal: Terminal) -> bool {
        self.filter.can_read(terminal)
    }

    #[inline]
    pub(super) fn builds_forest(&self) -> bool {
        self.chart.builds_forest
    }

    /// Names the rule that the next additions follow.
    #[inline(always)]
    pub(super) fn by(&mut self, rule: Inference) -> &mut Self {
        self.cause.rule = rule;
        self
    }

    /// Counts work that adds nothing.
    #[inline]
    pub(super) fn step(&mut self) {
        self.steps += 1;
    }

    /// Adds an item, or another edge to it. Gives its number in the column.
    pub(super) fn add(&mut self, item: R::Item, edge: Edge) -> usize {
        let Chart { items, draft, builds_forest, .. } = &mut *self.chart;
        let (number, _) = items.entry(item, || if *builds_forest { draft.node() } else { Node(0) });
        self.add_edge(number, edge);
        number
    }

    /// Adds an item that only this edge gives.
    #[inline(always)]
    pub(super) fn append(&mut self, item: R::Item, edge: Edge) {
        let node = self.node();
        let number = self.chart.items.append(item, node);
        self.add_edge(number, edge);
    }

    /// Adds an item whose number is likely to be `guess`. Gives its number.
    #[inline(always)]
    pub(super) fn add_again(&mut self, item: R::Item, edge: Edge, guess: usize) -> usize {
        if self.has(item, guess) {
            self.add_edge(guess, edge);
            return guess;
        }
        self.add(item, edge)
    }

    #[inline(always)]
    fn has(&self, item: R::Item, number: usize) -> bool {
        self.chart.items.get(number).is_some_and(|(known, _)| *known == item)
    }

    /// Whether adding the item would change nothing, because it has this number and no forest is built.
    #[inline(always)]
    pub(super) fn is_stale(&self, item: R::Item, number: usize) -> bool {
        !self.chart.builds_forest && self.has(item, number)
    }

    #[inline(always)]
    fn add_edge(&mut self, number: usize, edge: Edge) {
        self.steps += 1;
        if self.chart.builds_forest {
            self.derive(number, edge);
        }
    }

    fn derive(&mut self, number: usize, edge: Edge) {
        let &(item, node) = self.chart.items.get(number).expect("the item has been added");
        self.chart.draft.edge(node, edge);
        if self.chart.traces {
            self.chart.log.push(Inferred { item, end: self.position, node, edge, cause: self.cause });
        }
    }

    /// Whether few items have been [passed through](Self::pass_through) since the last check. Each is a nested call.
    #[inline]
    pub(super) fn is_shallow(&self) -> bool {
        self.steps < 2 * STEPS_BETWEEN_CHECKS
    }

    /// An item that only this edge gives, and that the caller takes on at once. It need not be stored.
    #[inline]
    pub(super) fn pass_through(&mut self, item: R::Item, edge: Edge) -> Found<R::Item> {
        self.steps += 1;
        Found { item, node: if self.chart.builds_forest { self.chart.draft.only(edge) } else { Node(0) } }
    }

    /// Acts once the next token is read as `terminal`, with an edge of these two parts and that token.
    #[inline]
    pub(super) fn scan(&mut self, terminal: Terminal, action: R::AfterRead, [left, right]: Edge) {
        let before = self.join(left, right);
        self.chart.scans.push(Scan { action, before });
        self.chart.terminals.push(terminal);
        if self.chart.traces {
            self.chart.scan_causes.push(self.cause);
        }
    }

    pub(super) fn accept(&mut self, item: Node) {
        let goal = self.chart.columns[self.position as usize].goal.unwrap_or_else(|| self.node());
        self.edge(goal, [Part::node(item), Part::NOTHING]);
        self.chart.columns[self.position as usize].goal = Some(goal);
    }

    /// A forest node that is no item.
    #[inline]
    pub(super) fn node(&mut self) -> Node {
        if self.chart.builds_forest { self.chart.draft.node() } else { Node(0) }
    }

    #[inline]
    pub(super) fn edge(&mut self, node: Node, edge: Edge) {
        self.steps += 1;
        if self.chart.builds_forest {
            self.chart.draft.edge(node, edge);
        }
    }

    #[inline]
    pub(super) fn join(&mut self, left: Part, right: Part) -> Part {
        if self.chart.builds_forest { self.chart.draft.join(left, right) } else { left }
    }

    /// The part that marks where a list's derivation is left out.
    #[inline]
    pub(super) fn hole(&self) -> Part {
        if self.machines.holes { Part::HOLE } else { Part::NOTHING }
    }

    /// The part that puts `node` where it was left out.
    #[inline]
    pub(super) fn filler(&self, node: Node) -> Part {
        if self.machines.holes { Part::filler(node) } else { Part::node(node) }
    }
}

/// A chart with its rules, whichever they are.
pub trait Tabulator: Send + Sync {
    fn fork(&self) -> Box<dyn Tabulator>;
    fn reset(&mut self, builds_forest: bool);
    /// Fills the next column. After an error, that column must be truncated.
    fn extend(&mut self, machines: &Machines, tokens: &Tokens, sight: Sight, meter: &mut Meter) -> Result<(), Limit>;
    /// Keeps this many columns.
    fn truncate(&mut self, columns: usize);
    /// What the last column can read, in no order and perhaps more than once.
    fn readable(&self) -> &[Terminal];
    fn accepts(&self) -> bool;
    fn forest(&self) -> Option<Graph>;
}

#[derive(Clone)]
pub(super) struct Tabulation<R: Rules> {
    pub(super) chart: Chart<R>,
    pub(super) rules: R,
    /// For each column, the length of each of the rules' arenas when it began.
    marks: Vec<u32>,
}

impl<R: Rules> Tabulation<R> {
    pub(super) fn new(rules: R) -> Self {
        let chart = Chart {
            items: Map::default(),
            scans: Vec::new(),
            terminals: Vec::new(),
            columns: Vec::new(),
            draft: Draft::default(),
            builds_forest: false,
            traces: false,
            log: Vec::new(),
            scan_causes: Vec::new(),
        };
        Self { chart, rules, marks: Vec::new() }
    }

    pub(super) fn goal(&self) -> Option<Node> {
        self.chart.columns.last()?.goal
    }
}

impl<R: Rules> Tabulator for Tabulation<R> {
    fn reset(&mut self, builds_forest: bool) {
        self.truncate(0);
        self.chart.builds_forest = builds_forest;
    }

    fn extend(&mut self, machines: &Machines, tokens: &Tokens, sight: Sight, meter: &mut Meter) -> Result<(), Limit> {
        let waiting = self.chart.scans.len() - self.readable().len()..self.chart.scans.len();
        let Self { chart, rules, marks } = self;
        let position = chart.columns.len();
        chart.columns.push(Boundary { scans: waiting.end, draft: chart.draft.mark(), goal: None });
        chart.items.clear();
        rules.arenas(|arena| marks.push(arena.len() as u32));
        rules.scratch(|arena| arena.truncate(0));

        let filter = Filter::new(machines, tokens, position, sight);
        let mut column =
            Column { machines, filter, position: position as u32, chart, cause: Cause::default(), steps: 0 };
        rules.open(&mut column);
        for index in waiting {
            let (Scan { action, before }, terminal) = (column.chart.scans[index], column.chart.terminals[index]);
            if tokens.matches(position - 1, terminal) {
                let read = Read { position: column.position - 1, terminal };
                let token = if column.chart.builds_forest { column.chart.draft.read(read) } else { Part::NOTHING };
                if column.chart.traces {
                    column.cause = column.chart.scan_causes[index];
                }
                rules.after_read(&mut column, action, [before, token]);
            }
        }
        let mut done = 0;
        while let Some(&(item, node)) = column.chart.items.get(done) {
            done += 1;
            column.cause.trigger = Some(node);
            rules.infer(&mut column, Found { item, node });
            if column.steps > STEPS_BETWEEN_CHECKS {
                check(rules, &mut column, meter)?;
            }
        }
        check(rules, &mut column, meter)
    }

    fn truncate(&mut self, columns: usize) {
        let Some(&Boundary { scans, draft, .. }) = self.chart.columns.get(columns) else { return };
        let kept = self.marks.len() / self.chart.columns.len() * columns;
        let mut marks = self.marks.drain(kept..);
        self.rules.arenas(|arena| arena.truncate(marks.next().expect("each arena has a mark") as usize));
        self.chart.columns.truncate(columns);
        self.chart.scans.truncate(scans);
        self.chart.terminals.truncate(scans);
        self.chart.draft.rollback(draft);
    }

    fn fork(&self) -> Box<dyn Tabulator> {
        Box::new(self.clone())
    }

    fn readable(&self) -> &[Terminal] {
        &self.chart.terminals[self.chart.columns.last().map_or(0, |column| column.scans)..]
    }

    fn accepts(&self) -> bool {
        self.goal().is_some()
    }

    fn forest(&self) -> Option<Graph> {
        self.goal().map(|goal| self.chart.draft.extract(goal))
    }
}

const STEPS_BETWEEN_CHECKS: usize = 1024;
/// A step here looks up a hash table, so it counts as several of a fast path, and one limit suits both.
const STEP_COST: usize = 3;

fn check<R: Rules>(rules: &mut R, column: &mut Column<R>, meter: &mut Meter) -> Result<(), Limit> {
    let chart = &column.chart;
    let mut held = chart.items.len() + chart.scans.len() + chart.columns.len() + chart.draft.size() + chart.log.len();
    rules.arenas(|arena| held += arena.len());
    rules.scratch(|arena| held += arena.len());
    meter.spend(STEP_COST * core::mem::take(&mut column.steps), held)
}
