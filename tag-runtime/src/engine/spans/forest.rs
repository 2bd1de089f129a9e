//! Reads the forest off a full chart, from the sentence down, so that useless entries cost no edges.

use alloc::vec::Vec;

use super::{Entry, EntryId, Gap, Spans};
use crate::forest::{Graph, Node, Part, Writer};
use crate::input::{Read, ones};
use crate::limits::{Limit, Meter};
use crate::tables::{Label, SpanShape, SpanTables, Terminal};

/// The part for each entry and end that the forest has reached.
#[derive(Debug, Default)]
pub(super) struct Numbering {
    /// For each entry, where its parts lie, from that of its first end on; or 0.
    places: Vec<u32>,
    parts: Vec<Option<Part>>,
    /// The entry and end of each node.
    nodes: Vec<(EntryId, u8)>,
}

struct Reader<'a> {
    spans: &'a Spans,
    tables: &'a SpanTables,
    numbering: &'a mut Numbering,
    writer: Writer,
}

impl Spans {
    pub(super) fn forest(&mut self, tables: &SpanTables, sentence: EntryId, meter: &mut Meter) -> Result<Graph, Limit> {
        let mut numbering = core::mem::take(&mut self.numbering);
        numbering.places.clear();
        numbering.places.resize(self.entries.len(), 0);
        numbering.parts.clear();
        numbering.parts.push(None);
        numbering.nodes.clear();
        let writer = Writer::with_capacity(self.entries.len() / 2, self.entries.len());
        let mut reader = Reader { spans: self, tables, numbering: &mut numbering, writer };
        reader.part(sentence, self.width - 1);
        let mut done = 0;
        while let Some(&(entry, end)) = reader.numbering.nodes.get(done) {
            let before = reader.writer.size();
            reader.write_edges(self.entries[entry], end as usize);
            reader.writer.close();
            meter.spend(reader.writer.size() - before, self.held() + reader.writer.size())?;
            done += 1;
        }
        let graph = reader.writer.finish_top_down();
        self.numbering = numbering;
        Ok(graph)
    }
}

impl Reader<'_> {
    #[inline]
    fn ends(&self, id: EntryId) -> u64 {
        self.spans.entries[id].ends
    }

    #[inline]
    fn reaches(&self, id: EntryId, end: usize) -> bool {
        self.ends(id) >> end & 1 != 0
    }

    #[inline]
    fn part(&mut self, id: EntryId, end: usize) -> Part {
        let ends = self.ends(id);
        let first = ends.trailing_zeros() as usize;
        let Numbering { places, parts, .. } = self.numbering;
        let place = &mut places[id.0 as usize];
        if *place == 0 {
            *place = parts.len() as u32;
            parts.resize(parts.len() + ends.ilog2() as usize + 1 - first, None);
        }
        let slot = *place as usize + end - first;
        parts[slot].unwrap_or_else(|| self.new_part(id, end, slot))
    }

    fn new_part(&mut self, id: EntryId, end: usize, slot: usize) -> Part {
        let entry = &self.spans.entries[id];
        let part = match self.tables.shape(self.spans.actives[entry.active].shape) {
            SpanShape::Terminal(terminal) => {
                self.writer.read(Read { position: entry.start.into(), terminal: Terminal(terminal) })
            }
            SpanShape::Silent => Part::NOTHING,
            _ => {
                self.numbering.nodes.push((id, end as u8));
                Part::node(Node(self.numbering.nodes.len() as u32 - 1))
            }
        };
        self.numbering.parts[slot] = Some(part);
        part
    }

    #[inline]
    fn labelled_edge(&mut self, label: Label, id: EntryId, end: usize) {
        if self.reaches(id, end) {
            let part = self.part(id, end);
            self.writer.edge([Part::label(label), part]);
        }
    }

    fn write_edges(&mut self, Entry { active, gap, start, .. }: Entry, end: usize) {
        let (spans, start) = (self.spans, start as usize);
        let up_to = |position: usize| u64::MAX >> (63 - position);
        match self.tables.shape(spans.actives[active].shape) {
            SpanShape::Terminal(_) | SpanShape::Silent => {}
            SpanShape::Choice => {
                let mut alternatives = spans.actives[active].alternatives;
                while let Some((label, alternative)) = spans.alternatives.next(&mut alternatives) {
                    self.labelled_edge(Label(label), spans.find(alternative, start, gap), end);
                }
            }
            SpanShape::Pair { left, right } => {
                let [left, right] = [left, right].map(|shape| spans.by_shape[shape as usize]);
                let first = spans.find(left, start, gap);
                for middle in ones(self.ends(first) & spans.actives[right].starts & up_to(end)) {
                    let second = spans.find(right, middle, gap);
                    if self.reaches(second, end) {
                        let edge = [self.part(first, middle), self.part(second, end)];
                        self.writer.edge(edge);
                    }
                }
            }
            SpanShape::Site { trees, below, optional } => {
                let [trees, below] = [trees, below].map(|shape| spans.by_shape[shape as usize]);
                if optional {
                    self.labelled_edge(Label::NO_ADJUNCTION, spans.find(below, start, gap), end);
                }
                if spans.actives[trees].starts >> start & 1 == 0 {
                    return;
                }
                for from in ones(spans.actives[below].starts >> start << start & up_to(end)) {
                    let subtree = spans.find(below, from, gap);
                    for to in ones(self.ends(subtree) & up_to(end)) {
                        let tree = spans.find(trees, start, Gap { start: from as u8, end: to as u8 });
                        if self.reaches(tree, end) {
                            let edge = [self.part(tree, end), self.part(subtree, to)];
                            self.writer.edge(edge);
                        }
                    }
                }
            }
        }
    }
}
