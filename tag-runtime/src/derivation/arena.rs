//! A derivation and its derived tree, as flat lists in preorder, and how a forest's events become them.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::graph::{Graph, Label, Part, Read, Writer};
use crate::limits::Limits;
use crate::rules::{Nodes, Rules, Shape, Slot, children};
use crate::sentence::Sentence;

/// One use of a rule, or one token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Event {
    Label(Label),
    Read(Read),
}

/// The parent of a root, and the empty index list.
pub(super) const NONE: u32 = u32::MAX;

/// A node of the derivation tree.
pub(super) struct Entry {
    pub(super) event: Event,
    /// Where it stands in its parent's rule.
    pub(super) slot: Slot,
    pub(super) parent: u32,
    /// The first entry that is not below it.
    pub(super) end: u32,
    pub(super) span: Range<u32>,
    pub(super) gap: Option<Range<u32>>,
}

/// A node of the derived tree.
pub(super) struct Derived {
    /// The rule that it comes from, or the token that it is.
    pub(super) entry: u32,
    /// The node of that rule, or that at which the token stands.
    pub(super) node: u32,
    pub(super) parent: u32,
    pub(super) end: u32,
    pub(super) span: Range<u32>,
    /// The top cell of its index list.
    pub(super) list: u32,
}

/// An index, and the cell below it. Lists share their lower parts.
pub(super) struct Cell {
    pub(super) index: u32,
    pub(super) below: u32,
}

pub(super) struct Arena {
    pub(super) sentence: Arc<Sentence>,
    pub(super) limits: Limits,
    pub(super) entries: Vec<Entry>,
    pub(super) derived: Vec<Derived>,
    pub(super) cells: Vec<Cell>,
}

impl Arena {
    /// `None` if there would be more entries, nodes and cells than the limit on its size.
    pub(super) fn decode(sentence: &Arc<Sentence>, events: Vec<Event>, limits: Limits) -> Option<Self> {
        let most = limits.derivation_size();
        let mut arena = Self { sentence: sentence.clone(), limits, entries: vec![], derived: vec![], cells: vec![] };
        let rules = &sentence.definition.rules;
        if rules.transitions {
            arena.decode_run(rules, events);
        } else {
            arena.decode_tree(rules, events);
            arena.derive(rules, most);
        }
        (arena.size() <= most).then_some(arena)
    }

    fn size(&self) -> usize {
        self.entries.len() + self.derived.len() + self.cells.len()
    }

    pub(super) fn label(&self, entry: u32) -> Label {
        match self.entries[entry as usize].event {
            Event::Label(label) => label,
            Event::Read(_) => unreachable!("a token has no rule"),
        }
    }

    pub(super) fn nodes(&self, entry: u32) -> Nodes<'_> {
        self.sentence.definition.rules.nodes(self.label(entry))
    }

    /// The entries directly below one.
    pub(super) fn children(&self, entry: u32) -> impl Iterator<Item = u32> + Clone {
        children(entry, |entry| self.entries[entry as usize].end)
    }

    /// The forest that has only this derivation, which is of a TAG.
    pub(super) fn forest(&self) -> Graph {
        let mut writer = Writer::with_capacity(0, 0);
        let mut parts = vec![Part::NOTHING; self.entries.len()];
        for (index, entry) in self.entries.iter().enumerate().rev() {
            parts[index] = match entry.event {
                Event::Read(read) => writer.read(read),
                Event::Label(label) => {
                    let mut children = self.children(index as u32).map(|child| child as usize).peekable();
                    self.sentence.definition.rules.slots(label).fold(Part::label(label), |before, slot| {
                        let child = children.next_if(|&child| self.entries[child].slot == slot);
                        writer.edge([before, child.map_or(Part::label(Label::NO_ADJUNCTION), |child| parts[child])]);
                        Part::node(writer.close())
                    })
                }
            };
        }
        writer.edge([parts[0], Part::NOTHING]);
        writer.close();
        writer.finish_bottom_up()
    }

    fn push_entry(&mut self, event: Event, parent: u32, slot: Slot) -> u32 {
        let entry = self.entries.len() as u32;
        self.entries.push(Entry { event, slot, parent, end: entry + 1, span: 0..0, gap: None });
        entry
    }

    /// Extends each entry over those below it.
    fn close_entries(&mut self) {
        for entry in (1..self.entries.len()).rev() {
            let Entry { parent, end, .. } = self.entries[entry];
            let parent = &mut self.entries[parent as usize];
            parent.end = parent.end.max(end);
        }
    }

    fn decode_tree(&mut self, rules: &Rules, events: Vec<Event>) {
        let mut open = vec![(NONE, ROOT)];
        for event in events {
            let (parent, slot) = open.pop().expect("each event fills a slot");
            match event {
                Event::Label(label) if !rules.is_rule(label) => {}
                Event::Label(label) => {
                    let entry = self.push_entry(event, parent, slot);
                    open.extend(rules.slots(label).rev().map(|slot| (entry, slot)));
                }
                Event::Read(_) => _ = self.push_entry(event, parent, slot),
            }
        }
        self.close_entries();
    }

    /// A run is a root with its transitions as children. Its derived tree is a root over the tokens.
    fn decode_run(&mut self, rules: &Rules, events: Vec<Event>) {
        let run = self.push_entry(Event::Label(Label(rules.names.len() as u32 - 1)), NONE, ROOT);
        let tokens = self.sentence.len() as u32;
        self.entries[run as usize].span = 0..tokens;
        self.derived.push(Derived { entry: run, node: 0, parent: NONE, end: 1 + tokens, span: 0..tokens, list: NONE });
        let (mut transition, mut position) = (run, 0);
        for event in events {
            if let Event::Read(_) = event {
                let entry = self.push_entry(event, transition, ROOT);
                self.push_token(entry, 0, &mut position);
                self.entries[transition as usize].span.end = position;
            } else {
                transition = self.push_entry(event, run, ROOT);
                self.entries[transition as usize].span = position..position;
            }
        }
        self.close_entries();
    }

    fn push_token(&mut self, entry: u32, parent: u32, position: &mut u32) {
        let span = *position..*position + 1;
        *position += 1;
        let (node, end) = (self.entries[entry as usize].slot.node, self.derived.len() as u32 + 1);
        self.entries[entry as usize].span = span.clone();
        self.derived.push(Derived { entry, node, parent, end, span, list: NONE });
    }

    /// Builds the derived tree from left to right, which also gives every entry its span.
    fn derive(&mut self, rules: &Rules, most: usize) {
        // A rule's nodes are reached in the order of its slots, so a cursor finds what stands at each.
        let mut cursors: Vec<u32> = (1..=self.entries.len() as u32).collect();
        let mut take = |entries: &[Entry], entry: u32, slot: Slot| {
            let cursor = &mut cursors[entry as usize];
            let child = entries.get(*cursor as usize).filter(|child| child.parent == entry && child.slot == slot)?;
            Some(core::mem::replace(cursor, child.end))
        };
        let (mut position, mut parent) = (0, NONE);
        let mut tasks = vec![Task::Rule { entry: 0, list: NONE }];
        while let Some(task) = tasks.pop().filter(|_| self.size() <= most) {
            match task {
                Task::Rule { entry, list } => {
                    self.entries[entry as usize].span.start = position;
                    tasks.extend([Task::EndRule(entry), Task::Node { entry, node: 0, list }]);
                }
                Task::Node { entry, node, list } => {
                    if let Some(adjoined) = take(&self.entries, entry, Slot { node, adjunction: true }) {
                        tasks.push(Task::Rule { entry: adjoined, list });
                        continue;
                    }
                    let nodes = rules.nodes(self.label(entry));
                    let filler = take(&self.entries, entry, Slot { node, adjunction: false });
                    match (nodes.shape(node), filler) {
                        (shape @ (Shape::Substitution | Shape::Heir), Some(child)) => {
                            let inherited = if shape == Shape::Heir { list } else { NONE };
                            let list = nodes.indices(node).fold(inherited, |below, index| {
                                self.cells.push(Cell { index, below });
                                self.cells.len() as u32 - 1
                            });
                            tasks.push(Task::Rule { entry: child, list });
                        }
                        (Shape::Terminal, Some(token)) => self.push_token(token, parent, &mut position),
                        (Shape::Foot, _) => {
                            let Entry { parent: host, slot, gap, .. } = &mut self.entries[entry as usize];
                            *gap = Some(position..position);
                            tasks.extend([Task::EndGap(entry), Task::Node { entry: *host, node: slot.node, list }]);
                        }
                        (Shape::Inner | Shape::Anchor, token) => {
                            self.derived.push(Derived { entry, node, parent, end: 0, span: position..position, list });
                            parent = self.derived.len() as u32 - 1;
                            if let Some(token) = token {
                                self.push_token(token, parent, &mut position);
                            }
                            let list = nodes.indices(node).fold(list, |top, _| self.cells[top as usize].below);
                            tasks.push(Task::EndNode);
                            let first = tasks.len();
                            tasks.extend(nodes.children(node).map(|node| Task::Node { entry, node, list }));
                            tasks[first..].reverse();
                        }
                        _ => {}
                    }
                }
                Task::EndRule(entry) => self.entries[entry as usize].span.end = position,
                Task::EndGap(entry) => self.entries[entry as usize].gap.iter_mut().for_each(|gap| gap.end = position),
                Task::EndNode => {
                    let end = self.derived.len() as u32;
                    let node = &mut self.derived[parent as usize];
                    (node.end, node.span.end, parent) = (end, position, node.parent);
                }
            }
        }
    }
}

const ROOT: Slot = Slot { node: 0, adjunction: false };

/// What is left to do in building a derived tree. `list` is the index list that is handed down.
enum Task {
    Rule {
        entry: u32,
        list: u32,
    },
    /// A node at which a tree adjoins is reached twice: from above, and again from that tree's foot.
    Node {
        entry: u32,
        node: u32,
        list: u32,
    },
    EndRule(u32),
    EndGap(u32),
    EndNode,
}

pub(super) fn widen(span: &Range<u32>) -> Range<usize> {
    span.start as usize..span.end as usize
}
