//! Reads a forest off a full chart, from the sentence down, so that useless items cost no edges.
//!
//! In a chart with costs it takes only the cheapest edge of each item, which gives the best derivation alone.

use alloc::vec::Vec;

use super::Run;
use super::extras::{Extra, TrimId};
use super::gaps::Gap;
use super::rows::{Position, RowId};
use super::wiring::{ActiveId, Joint, Kind, Operands};
use crate::engine::store::Map;
use crate::forest::{Edge, Graph, Node, Part, Writer};
use crate::input::Read;
use crate::limits::Limit;
use crate::tables::{Phrase, PhraseKind, SlotOrder, Spelling};

#[derive(Clone, Copy)]
pub(super) struct Item {
    pub(super) active: ActiveId,
    pub(super) start: Position,
    pub(super) gap: Option<Gap>,
    pub(super) end: Position,
    pub(super) row: RowId,
}

/// What a part of an edge stands for.
#[derive(Clone, Copy)]
pub(super) enum Operand {
    Item(Item),
    Silent(Phrase),
}

/// The part for each operand that the forest has reached.
#[derive(Default)]
pub(super) struct Numbering {
    /// For each row, where its parts begin in `parts`.
    places: Vec<Option<u32>>,
    parts: Vec<Option<Part>>,
    silent: Map<Phrase, Part>,
    nodes: Vec<Meaning>,
    /// The nodes that have just one edge, by that edge.
    sequences: Map<Edge, Part>,
    trims: Vec<TrimId>,
}

/// What a node stands for.
#[derive(Clone, Copy)]
enum Meaning {
    Operand(Operand),
    /// One part and then another, for a join's [`Extra`].
    Sequence(Edge),
}

struct Reader<'a, 'r, const TAGGED: bool> {
    run: &'a Run<'r, TAGGED>,
    numbering: &'a mut Numbering,
    writer: &'a mut Writer,
}

impl<const TAGGED: bool> Run<'_, TAGGED> {
    pub(super) fn forest(&mut self, sentence: Operand) -> Result<Graph, Limit> {
        let mut numbering = core::mem::take(&mut self.chart.numbering);
        numbering.places.clear();
        numbering.places.resize(self.chart.rows.len(), None);
        numbering.parts.clear();
        numbering.silent.clear();
        numbering.nodes.clear();
        numbering.sequences.clear();
        let mut writer = Writer::with_capacity(self.chart.rows.len().min(4096), self.chart.rows.len().min(4096));
        Reader { run: self, numbering: &mut numbering, writer: &mut writer }.part(sentence);
        let (mut done, chart) = (0, self.chart.held());
        while let Some(&node) = numbering.nodes.get(done) {
            let before = writer.size();
            Reader { run: self, numbering: &mut numbering, writer: &mut writer }.write(node);
            done += 1;
            self.meter.spend(1 + writer.size() - before, chart + writer.size() + numbering.parts.len() + 3 * done)?;
        }
        self.chart.numbering = numbering;
        let order = match self.tables.slots.is_empty() {
            _ if TAGGED => SlotOrder::Tagged,
            true => SlotOrder::Preorder,
            false => SlotOrder::Outward,
        };
        Ok(writer.finish_top_down().with_slot_order(order))
    }

    /// The item with this end, if the row has it.
    #[inline(always)]
    pub(super) fn item(
        &self,
        active: ActiveId,
        start: Position,
        gap: Option<Gap>,
        row: RowId,
        end: Position,
    ) -> Option<Operand> {
        self.chart.rows.has(row, end).then_some(Operand::Item(Item { active, start, gap, end, row }))
    }

    /// The row of a phrase with this gap, or without one.
    #[inline(always)]
    fn known(&self, active: ActiveId, start: Position, gap: Option<Gap>) -> RowId {
        let Some(gap) = gap else { return self.row(active, start) };
        match self.chart.actives[active].kind {
            Kind::AfterGap(side) if start == gap.start => self.row(side, gap.end),
            _ => self.known_row(active, start, gap),
        }
    }

    /// Calls `each` with the operands of every way in which a join makes the item.
    #[inline(always)]
    fn each_way(&self, Item { active, start, gap, end, .. }: Item, mut each: impl FnMut(Joint, Operand, Operand)) {
        let (rows, actives) = (&self.chart.rows, &self.chart.actives);
        let mut joins = actives[active].joins;
        while let Some(join) = self.chart.wired.next(&mut joins) {
            let (left, right, left_gap, right_gap) = match join.operands {
                Operands::Unit(source, silent) => {
                    if let Some(source) = self.item(source, start, gap, self.known(source, start, gap), end) {
                        each(join.joint, source, Operand::Silent(silent));
                    }
                    continue;
                }
                Operands::Wrap(outer, _) | Operands::WrapSilent(outer, _) => {
                    let approach = self.approach(outer).expect("what wraps has tokens before its gap");
                    let mut middles = rows.ends(self.row(approach, start), gap.map_or(end, |gap| gap.start));
                    while let Some(middle) = middles.next(rows) {
                        let mut around = |gap_end, inner| {
                            let gap = Gap { start: middle, end: gap_end };
                            if let Some(outer) =
                                self.item(outer, start, Some(gap), self.known_row(outer, start, gap), end)
                            {
                                each(join.joint, outer, inner);
                            }
                        };
                        match join.operands {
                            Operands::Wrap(_, active) => {
                                let row = self.known(active, middle, gap);
                                let mut ends = rows.ends(row, end);
                                while let Some(end) = ends.next(rows) {
                                    around(end, Operand::Item(Item { active, start: middle, gap, end, row }));
                                }
                            }
                            Operands::WrapSilent(_, silent) => around(middle, Operand::Silent(silent)),
                            _ => {}
                        }
                    }
                    continue;
                }
                Operands::Pair(left, right) => (left, right, None, None),
                Operands::Prefix(left, right) => (left, right, None, gap),
                Operands::Suffix(left, right) => (left, right, gap, None),
            };
            let row = self.known(left, start, left_gap);
            let mut middles = match right_gap {
                Some(gap) => self.middles(row, right, gap),
                None => rows.ends_among(row, actives[right].starts, end),
            };
            while let Some(middle) = middles.next(rows) {
                if let Some(right) = self.item(right, middle, right_gap, self.known(right, middle, right_gap), end) {
                    each(
                        join.joint,
                        Operand::Item(Item { active: left, start, gap: left_gap, end: middle, row }),
                        right,
                    );
                }
            }
        }
    }

    pub(super) fn cost(&self, operand: Operand) -> f64 {
        match operand {
            Operand::Item(item) => self.chart.rows.cost(item.row, item.end),
            Operand::Silent(phrase) => self.tables.cost(phrase),
        }
    }
}

impl<const TAGGED: bool> Reader<'_, '_, TAGGED> {
    /// Writes the next node.
    #[inline]
    fn write(&mut self, node: Meaning) {
        match node {
            Meaning::Operand(operand) => self.edges(operand),
            Meaning::Sequence(edge) => self.writer.edge(edge),
        }
        self.writer.close();
    }

    #[inline]
    fn edges(&mut self, node: Operand) {
        let run = self.run;
        let ways = |each: &mut dyn FnMut(Joint, Operand, Operand)| match node {
            Operand::Item(item) => run.each_way(item, each),
            Operand::Silent(phrase) => (run.tables.joins.row(phrase.index()))
                .for_each(|join| each(join.spelling.into(), Operand::Silent(join.left), Operand::Silent(join.right))),
        };
        match node {
            _ if run.chart.rows.weighs() => {
                let mut best = None;
                ways(&mut |joint, left, right| {
                    let cost = run.cost(left) + run.cost(right) + run.extra_cost(joint);
                    if best.is_none_or(|(least, _)| cost < least) {
                        best = Some((cost, (joint, left, right)));
                    }
                });
                let (_, (joint, left, right)) = best.expect("an item has a derivation");
                self.edge(joint, left, right);
            }
            Operand::Item(item) => run.each_way(
                item,
                #[inline(always)]
                |joint, left, right| self.edge(joint, left, right),
            ),
            Operand::Silent(_) => ways(&mut |joint, left, right| self.edge(joint, left, right)),
        }
    }

    #[inline(always)]
    fn edge(&mut self, Joint { spelling, extra }: Joint, left: Operand, right: Operand) {
        let [left, right] = match ([self.part(left), self.part(right)], extra) {
            (parts, Some(extra)) if TAGGED => self.with_extra(parts, spelling, self.run.chart.extras.all[extra]),
            (parts, _) => parts,
        };
        let filler = |part: Part| Part::filler(part.child().expect("only a nonterminal fills a hole"));
        let edge: Edge = match spelling {
            Spelling::InOrder => [left, right],
            Spelling::Reversed => [right, left],
            Spelling::RightFills => [left, filler(right)],
            Spelling::LeftFills => [right, filler(left)],
        };
        self.writer.edge(edge);
    }

    /// The operands of a join, with all that its extra spells.
    fn with_extra(&mut self, parts: [Part; 2], spelling: Spelling, Extra { trims, opening, .. }: Extra) -> [Part; 2] {
        let mut parts = [0, 1].map(|side| self.trimmed(parts[side], trims[side]));
        if let Some(opening) = opening {
            let head = opening.head.map_or(Part::NOTHING, Part::guess);
            let (guesses, label) = (self.sequence([Part::guess(opening.tag), head]), self.silent_part(opening.label));
            let (opening, first) = (self.sequence([guesses, label]), usize::from(spelling == Spelling::Reversed));
            parts[first] = self.sequence([opening, parts[first]]);
        }
        parts
    }

    fn trimmed(&mut self, mut part: Part, outermost: Option<TrimId>) -> Part {
        let trims = &self.run.chart.extras.trims;
        self.numbering.trims.extend(core::iter::successors(outermost, |&trim| trims[trim].inner));
        while let Some(trim) = self.numbering.trims.pop().map(|trim| trims[trim]) {
            let silent = self.silent_part(trim.silent);
            part = self.sequence(if trim.spelling == Spelling::Reversed { [silent, part] } else { [part, silent] });
        }
        part
    }

    fn sequence(&mut self, edge: Edge) -> Part {
        Part::joined(edge, |edge| {
            let Numbering { sequences, nodes, .. } = self.numbering;
            let (number, _) = sequences.entry(edge, || Self::node(nodes, Meaning::Sequence(edge)));
            sequences[number]
        })
    }

    #[inline(always)]
    fn part(&mut self, operand: Operand) -> Part {
        let item = match operand {
            Operand::Item(item) => item,
            Operand::Silent(phrase) => return self.silent_part(phrase),
        };
        let (first, last) = self.run.chart.rows.window(item.row);
        let Numbering { places, parts, .. } = self.numbering;
        let place = *places[item.row.index()].get_or_insert_with(|| {
            parts.resize(parts.len() + (last - first) as usize + 1, None);
            parts.len() as u32 - (last - first) - 1
        });
        let place = (place + item.end - first) as usize;
        parts[place].unwrap_or_else(|| {
            let part = self.new_part(item);
            self.numbering.parts[place] = Some(part);
            part
        })
    }

    /// A phrase beside a gap has the same derivations as without it, and so the same part.
    fn new_part(&mut self, item @ Item { start, end, .. }: Item) -> Part {
        let run = self.run;
        let side =
            |active, start, end| Operand::Item(Item { active, start, gap: None, end, row: run.row(active, start) });
        match (run.chart.actives[item.active].kind, item.gap) {
            (Kind::Terminal(terminal), _) => self.writer.read(Read { position: start, terminal }),
            (Kind::BeforeGap(active), Some(gap)) => self.part(side(active, start, gap.start)),
            (Kind::AfterGap(active), Some(gap)) => self.part(side(active, gap.end, end)),
            _ => Self::node(&mut self.numbering.nodes, Meaning::Operand(Operand::Item(item))),
        }
    }

    #[inline]
    fn silent_part(&mut self, phrase: Phrase) -> Part {
        match self.run.tables.kind(phrase) {
            PhraseKind::Nothing => Part::NOTHING,
            PhraseKind::Hole => Part::HOLE,
            PhraseKind::Label(label) => Part::label(label),
            _ => {
                let Numbering { silent, nodes, .. } = self.numbering;
                let (number, _) = silent.entry(phrase, || Self::node(nodes, Meaning::Operand(Operand::Silent(phrase))));
                silent[number]
            }
        }
    }

    #[inline]
    fn node(nodes: &mut Vec<Meaning>, meaning: Meaning) -> Part {
        nodes.push(meaning);
        Part::node(Node(nodes.len() as u32 - 1))
    }
}
