//! A feature structure for people to read.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use crate::tables::FeatureTables;
use crate::unify::{Heap, Value};

/// A feature structure. Its parts may be shared, and may form cycles.
///
/// It displays as the grammar language writes it, with features and atoms in alphabetical order:
/// `[agr=[num=sg, pers=1/3], case=nom]`. A shared value gets a number where it first stands, and is only that number
/// afterwards: `[obj=?1:[num=pl], topic=?1]`. Features of which nothing is known are left out.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Features {
    /// The root is first.
    nodes: Vec<Node>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    Unset,
    Atoms(Vec<String>),
    Structure(Vec<(String, usize)>),
}

impl Features {
    pub(super) fn empty() -> Self {
        Self { nodes: vec![Node::Structure(Vec::new())] }
    }

    /// The first root of a graph.
    pub(super) fn new(tables: &FeatureTables, graph: &[u32]) -> Self {
        let mut heap = Heap::default();
        let root = heap.load(graph.iter().copied()).get(0);
        let mut numbers = vec![None; heap.size()];
        let mut cells = vec![heap.resolve(root)];
        numbers[cells[0].index()] = Some(0);
        let mut nodes = Vec::new();
        while let Some(&cell) = cells.get(nodes.len()) {
            nodes.push(match heap.value(cell) {
                Value::Unset => Node::Unset,
                Value::Atoms(atoms) => Node::Atoms(tables.atom_names(&atoms).into_iter().map(String::from).collect()),
                Value::Structure => {
                    let mut features: Vec<_> =
                        heap.features(cell).map(|(name, value)| (tables.names.get(name as usize), value)).collect();
                    features.sort_unstable_by_key(|&(name, _)| name);
                    let numbered = features.into_iter().map(|(name, value)| {
                        let number = numbers[value.index()].get_or_insert_with(|| {
                            cells.push(value);
                            cells.len() - 1
                        });
                        (name.into(), *number)
                    });
                    Node::Structure(numbered.collect())
                }
            });
        }
        Self { nodes }
    }

    /// The atoms that the value at `path` may be, in alphabetical order. There are none if it is unset or a structure.
    pub fn atoms<'a>(&'a self, path: &[&str]) -> impl Iterator<Item = &'a str> + use<'a> {
        let atoms = if let Some(Node::Atoms(atoms)) = self.at(path) { &atoms[..] } else { &[] };
        atoms.iter().map(String::as_str)
    }

    /// The features of the structure at `path`, in alphabetical order. There are none if it is no structure.
    pub fn names<'a>(&'a self, path: &[&str]) -> impl Iterator<Item = &'a str> + use<'a> {
        self.at(path).map_or(&[][..], Node::features).iter().map(|(name, _)| name.as_str())
    }

    fn at(&self, path: &[&str]) -> Option<&Node> {
        path.iter().try_fold(&self.nodes[0], |node, wanted| {
            node.features().iter().find(|(name, _)| name == wanted).map(|&(_, value)| &self.nodes[value])
        })
    }
}

impl Node {
    fn features(&self) -> &[(String, usize)] {
        if let Self::Structure(features) = self { features } else { &[] }
    }
}

impl fmt::Display for Features {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut uses = vec![0_usize; self.nodes.len()];
        uses[0] = 1;
        self.nodes.iter().flat_map(Node::features).for_each(|&(_, value)| uses[value] += 1);
        let (mut tags, mut last_tag) = (vec![None; self.nodes.len()], 0);
        // The structures that are open, and how many of their features are written.
        let mut open = Vec::new();
        let mut next = Some(0);
        loop {
            if let Some(index) = next.take() {
                let node = &self.nodes[index];
                let first = tags[index].is_none();
                if uses[index] > 1 || *node == Node::Unset {
                    last_tag += usize::from(first);
                    let colon = if first && *node != Node::Unset { ":" } else { "" };
                    write!(out, "?{}{colon}", tags[index].get_or_insert(last_tag))?;
                }
                match node {
                    Node::Atoms(atoms) if first => out.write_str(&atoms.join("/"))?,
                    Node::Structure(features) if first => {
                        out.write_str("[")?;
                        open.push((features, 0));
                    }
                    _ => {}
                }
            }
            let Some((features, written)) = open.pop() else { return Ok(()) };
            if let Some((name, value)) = features.get(written) {
                write!(out, "{}{name}=", if written == 0 { "" } else { ", " })?;
                open.push((features, written + 1));
                next = Some(*value);
            } else {
                out.write_str("]")?;
            }
        }
    }
}

impl fmt::Debug for Features {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
