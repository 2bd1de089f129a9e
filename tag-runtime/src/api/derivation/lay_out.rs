//! Puts the rules of a derivation together into its derived tree.

use alloc::vec;
use alloc::vec::Vec;

use super::arena::{Arena, Entry, NONE};
use super::layout::{Derived, Layout, ListNode, Owner};
use crate::forest::Event;
use crate::tables::{NodeKind, Slot};

impl Layout {
    pub(super) fn of(arena: &Arena) -> Self {
        let entries = arena.entries.len();
        let mut owners: Vec<Owner> = Vec::with_capacity(entries);
        for &Entry { parent, slot, .. } in &arena.entries {
            let helpers = owners.get(parent as usize).filter(|_| arena.is_helper(parent));
            owners.push(helpers.copied().unwrap_or(Owner { entry: parent, site: slot.node }));
        }
        let mut layout = Self { owners, spans: vec![0..0; entries], gaps: vec![None; entries], ..Self::default() };
        if arena.sentence.definition.rules.transitions {
            layout.lay_out_run(arena);
        } else {
            layout.derive(arena);
        }
        layout
    }

    /// The derived tree of a run is a root over the tokens.
    fn lay_out_run(&mut self, arena: &Arena) {
        let (tokens, mut position) = (arena.sentence.len() as u32, 0);
        self.derived.push(Derived { entry: 0, node: 0, parent: NONE, end: 1 + tokens, span: 0..tokens, list: NONE });
        for (entry, Entry { event, parent, .. }) in arena.entries.iter().enumerate() {
            self.spans[entry] = position..position;
            if let Event::Read(_) = event {
                self.push_token(entry as u32, 0, &mut position);
                self.spans[*parent as usize].end = position;
            }
        }
        self.spans[0] = 0..tokens;
    }

    fn push_token(&mut self, entry: u32, parent: u32, position: &mut u32) {
        let span = *position..*position + 1;
        *position += 1;
        let (node, end) = (self.owners[entry as usize].site, self.derived.len() as u32 + 1);
        self.spans[entry as usize] = span.clone();
        self.derived.push(Derived { entry, node, parent, end, span, list: NONE });
    }

    /// Builds the derived tree from left to right, which also gives every entry its span.
    fn derive(&mut self, arena: &Arena) {
        // A rule's nodes are reached in the order of its slots, so a cursor finds what stands at each.
        let mut cursors: Vec<u32> = (1..=arena.entries.len() as u32).collect();
        let mut take = |entry: u32, slot: Slot| {
            let cursor = &mut cursors[entry as usize];
            let child =
                arena.entries.get(*cursor as usize).filter(|child| child.parent == entry && child.slot == slot)?;
            Some(core::mem::replace(cursor, child.end))
        };
        // A piece of the input starts at its first token.
        let reads = arena.entries.iter().filter_map(|entry| match entry.event {
            Event::Read(read) => Some(read.position),
            Event::Label(_) => None,
        });
        let (mut position, mut parent) = (reads.min().unwrap_or(0), NONE);
        let mut tasks = vec![Task::Rule { entry: 0, list: NONE }];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Rule { entry, list } => {
                    self.spans[entry as usize].start = position;
                    tasks.extend([Task::EndRule(entry), Task::Node { entry, node: 0, list }]);
                }
                Task::Node { entry, node, list } => {
                    if let Some(adjoined) = take(entry, Slot { node, adjunction: true }) {
                        tasks.push(Task::Rule { entry: adjoined, list });
                        continue;
                    }
                    let nodes = arena.nodes(entry);
                    let filler = take(entry, Slot { node, adjunction: false });
                    match (nodes.kind(node), filler) {
                        (kind @ (NodeKind::Substitution | NodeKind::Heir), Some(child)) => {
                            let inherited = if kind == NodeKind::Heir { list } else { NONE };
                            let list = nodes.indices(node).fold(inherited, |below, index| {
                                self.lists.push(ListNode { index, below });
                                self.lists.len() as u32 - 1
                            });
                            tasks.push(Task::Rule { entry: child, list });
                        }
                        (NodeKind::Gap, Some(sister)) => {
                            tasks.extend([Task::Node { entry, node, list }, Task::Rule { entry: sister, list }]);
                        }
                        (NodeKind::Terminal, Some(token)) => self.push_token(token, parent, &mut position),
                        // At the top of a piece, an auxiliary tree has nothing below its foot.
                        (NodeKind::Foot, _) if entry > 0 => {
                            let Entry { parent: host, slot, .. } = &arena.entries[entry as usize];
                            self.gaps[entry as usize] = Some(position..position);
                            tasks.extend([Task::EndGap(entry), Task::Node { entry: *host, node: slot.node, list }]);
                        }
                        (kind @ (NodeKind::Inner | NodeKind::Anchor | NodeKind::SisterRoot), token) => {
                            if !arena.is_helper(entry) && (kind != NodeKind::SisterRoot || parent == NONE) {
                                self.derived.push(Derived {
                                    entry,
                                    node,
                                    parent,
                                    end: 0,
                                    span: position..position,
                                    list,
                                });
                                parent = self.derived.len() as u32 - 1;
                                tasks.push(Task::EndNode);
                            }
                            if let Some(token) = token {
                                self.push_token(token, parent, &mut position);
                            }
                            let list = nodes.indices(node).fold(list, |top, _| self.lists[top as usize].below);
                            let first = tasks.len();
                            tasks.extend(nodes.children(node).map(|node| Task::Node { entry, node, list }));
                            tasks[first..].reverse();
                        }
                        _ => {}
                    }
                }
                Task::EndRule(entry) => self.spans[entry as usize].end = position,
                Task::EndGap(entry) => self.gaps[entry as usize].iter_mut().for_each(|gap| gap.end = position),
                Task::EndNode => {
                    let end = self.derived.len() as u32;
                    let node = &mut self.derived[parent as usize];
                    (node.end, node.span.end, parent) = (end, position, node.parent);
                }
            }
        }
    }
}

/// What is left to do in building a derived tree. `list` is the index list that is handed down.
enum Task {
    Rule {
        entry: u32,
        list: u32,
    },
    /// A node at which a tree adjoins is reached twice: from above, and again from that tree's foot. A gap
    /// is reached again after each sister.
    Node {
        entry: u32,
        node: u32,
        list: u32,
    },
    EndRule(u32),
    EndGap(u32),
    EndNode,
}
