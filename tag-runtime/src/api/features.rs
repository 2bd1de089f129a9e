//! A feature structure for people to read.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use crate::tables::FeatureTables;
use crate::unify::{Cell, Heap, Value};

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
struct Node {
    content: Content,
    /// Its number, if it is shared.
    number: Option<usize>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Content {
    Unset,
    Atoms(Vec<String>),
    Structure(Vec<(String, usize)>),
}

impl Features {
    pub(super) fn empty() -> Self {
        Self { nodes: vec![Node { content: Content::Structure(Vec::new()), number: None }] }
    }

    /// The first root of a graph.
    pub(super) fn new(tables: &FeatureTables, graph: &[u32]) -> Self {
        let mut heap = Heap::default();
        let root = [heap.load(graph.iter().copied()).get(0)];
        Self::of_tables(tables, &heap, &root).next().expect("there is a root")
    }

    pub(super) fn of_tables(tables: &FeatureTables, heap: &Heap, roots: &[Cell]) -> impl Iterator<Item = Self> {
        Self::of_cells(heap, roots, |name| tables.names.get(name as usize), |atom| tables.atoms.get(atom as usize))
    }

    /// The structure at each root. The values that they share are numbered throughout, in the order of their display.
    #[doc(hidden)]
    pub fn of_cells<'a>(
        heap: &Heap,
        roots: &[Cell],
        name: impl Fn(u32) -> &'a str,
        atom: impl Fn(u32) -> &'a str,
    ) -> impl Iterator<Item = Self> {
        let sorted = move |cell| {
            let mut features: Vec<_> = heap.features(cell).map(|(feature, value)| (name(feature), value)).collect();
            features.sort_unstable_by_key(|&(name, _)| name);
            features
        };
        let (mut uses, mut order) = (vec![0_usize; heap.size()], Vec::new());
        let mut pending: Vec<_> = roots.iter().rev().map(|&root| heap.resolve(root)).collect();
        while let Some(cell) = pending.pop() {
            uses[cell.index()] += 1;
            if uses[cell.index()] == 1 {
                order.push(cell);
                pending.extend(sorted(cell).into_iter().rev().map(|(_, value)| value));
            }
        }
        let numbers: HashMap<Cell, usize, FxBuildHasher> =
            order.into_iter().filter(|cell| uses[cell.index()] > 1).zip(1..).collect();
        roots.iter().map(move |&root| {
            let (mut cells, mut nodes) = (vec![heap.resolve(root)], Vec::new());
            let mut indices = HashMap::<_, _, FxBuildHasher>::from_iter([(cells[0], 0)]);
            while let Some(&cell) = cells.get(nodes.len()) {
                let content = match heap.value(cell) {
                    Value::Unset => Content::Unset,
                    Value::Atoms(atoms) => {
                        let mut atoms: Vec<_> = atoms.into_iter().map(|id| String::from(atom(id))).collect();
                        atoms.sort_unstable();
                        Content::Atoms(atoms)
                    }
                    Value::Structure => {
                        let is_known =
                            |&(_, value): &(_, Cell)| numbers.contains_key(&value) || heap.value(value) != Value::Unset;
                        let features = sorted(cell).into_iter().filter(is_known).map(|(name, value)| {
                            let index = indices.entry(value).or_insert_with(|| {
                                cells.push(value);
                                cells.len() - 1
                            });
                            (name.into(), *index)
                        });
                        Content::Structure(features.collect())
                    }
                };
                nodes.push(Node { content, number: numbers.get(&cell).copied() });
            }
            Self { nodes }
        })
    }

    /// How many values it holds.
    pub(super) fn size(&self) -> usize {
        self.nodes.len()
    }

    /// The number, from 1, of the value at `path` if another place shares it: in this structure, or at another node of its tree.
    pub fn shared(&self, path: &[&str]) -> Option<usize> {
        self.at(path)?.number
    }

    /// The atoms that the value at `path` may be, in alphabetical order. There are none if it is unset or a structure.
    pub fn atoms<'a>(&'a self, path: &[&str]) -> impl Iterator<Item = &'a str> + use<'a> {
        let atoms =
            if let Some(Content::Atoms(atoms)) = self.at(path).map(|node| &node.content) { &atoms[..] } else { &[] };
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
        if let Content::Structure(features) = &self.content { features } else { &[] }
    }
}

impl fmt::Display for Features {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut is_written = vec![false; self.nodes.len()];
        // The structures that are open, and how many of their features are written.
        let mut open = Vec::new();
        let mut next = Some(0);
        loop {
            if let Some(index) = next.take() {
                let (Node { content, number }, first) =
                    (&self.nodes[index], !core::mem::replace(&mut is_written[index], true));
                if let Some(number) = number {
                    write!(out, "?{number}{}", if first && *content != Content::Unset { ":" } else { "" })?;
                }
                match content {
                    Content::Atoms(atoms) if first => out.write_str(&atoms.join("/"))?,
                    Content::Structure(features) if first => {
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
