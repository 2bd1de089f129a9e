//! Lists every derivation of a small TAG and unifies each in the plainest way. It shares no code with the product.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

pub type Structure = Vec<(&'static str, Value)>;
pub type Word = &'static str;

#[derive(Clone)]
pub enum Value {
    Atoms(BTreeSet<&'static str>),
    Variable(u8),
    Structure(Structure),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Inner,
    Substitution,
    Foot,
    Anchor,
    Word(Word),
}

pub struct Node {
    pub kind: Kind,
    pub label: &'static str,
    pub adjoinable: bool,
    pub sides: [Structure; 2],
    pub children: Vec<usize>,
}

/// Its nodes are in preorder. Every use of a tree reads a word, so there are finitely many derivations.
pub struct Tree {
    pub nodes: Vec<Node>,
    pub entries: Vec<Entry>,
}

/// An entry, with one of the forms of its first word.
pub struct Entry {
    pub words: Vec<Option<Word>>,
    pub first_anchor: Structure,
    pub node: (usize, [Structure; 2]),
    pub form: Structure,
}

pub struct Grammar {
    pub start: Structure,
    pub trees: Vec<Tree>,
}

#[derive(Clone)]
pub struct Derivation {
    tree: usize,
    anchors: Vec<Option<Word>>,
    /// What is substituted or adjoined at each node.
    attached: BTreeMap<usize, Rc<Derivation>>,
    length: usize,
}

impl Tree {
    pub fn foot(&self) -> Option<usize> {
        self.nodes.iter().position(|node| node.kind == Kind::Foot)
    }

    pub fn anchors(&self) -> Vec<usize> {
        (0..self.nodes.len()).filter(|&node| self.nodes[node].kind == Kind::Anchor).collect()
    }
}

impl Grammar {
    /// The derivations with at most `room` words.
    pub fn derivations(&self, label: &str, auxiliary: bool, room: usize) -> Vec<Derivation> {
        let mut all = Vec::new();
        for (index, tree) in self.trees.iter().enumerate() {
            if tree.nodes[0].label != label || tree.foot().is_some() != auxiliary {
                continue;
            }
            let mut fillings: BTreeSet<_> = tree.entries.iter().map(|entry| entry.words.clone()).collect();
            fillings.extend(tree.anchors().is_empty().then(Vec::new));
            let leaves = tree.nodes.iter().filter(|node| matches!(node.kind, Kind::Word(_))).count();
            for anchors in fillings {
                let length = leaves + anchors.iter().flatten().count();
                let bare = Derivation { tree: index, anchors, attached: BTreeMap::new(), length };
                let mut partial: Vec<_> = (length <= room).then_some(bare).into_iter().collect();
                for (site, node) in tree.nodes.iter().enumerate() {
                    if node.kind != Kind::Substitution && !node.adjoinable || partial.is_empty() {
                        continue;
                    }
                    let mut longer = if node.adjoinable { partial.clone() } else { Vec::new() };
                    for child in self.derivations(node.label, node.adjoinable, room - length).into_iter().map(Rc::new) {
                        for mut parent in partial.iter().filter(|parent| parent.length + child.length <= room).cloned()
                        {
                            parent.length += child.length;
                            parent.attached.insert(site, child.clone());
                            longer.push(parent);
                        }
                    }
                    partial = longer;
                }
                all.extend(partial);
            }
        }
        all
    }

    /// The words of a node and all below it. `gap` stands below the foot.
    pub fn words(&self, derivation: &Derivation, index: usize, gap: &[Word]) -> Vec<Word> {
        let tree = &self.trees[derivation.tree];
        let node = &tree.nodes[index];
        let own = match node.kind {
            Kind::Word(word) => vec![word],
            Kind::Foot => gap.to_vec(),
            Kind::Anchor => {
                let rank = tree.anchors().iter().position(|&anchor| anchor == index).unwrap();
                derivation.anchors[rank].into_iter().collect()
            }
            _ => node.children.iter().flat_map(|&child| self.words(derivation, child, gap)).collect(),
        };
        match derivation.attached.get(&index) {
            Some(child) => self.words(child, 0, &own),
            None => own,
        }
    }

    /// For each choice of entries that unifies, the atoms that the root has at each of these paths.
    pub fn results(&self, derivation: &Derivation, paths: &[&[&str]]) -> BTreeSet<Vec<Vec<String>>> {
        let mut store = Store::default();
        let interface = [store.fresh(), store.fresh()];
        if store.describe(interface[0], &self.start, &mut BTreeMap::new()).is_none() {
            return BTreeSet::new();
        }
        let stores = self.solve(derivation, interface, store);
        stores.iter().map(|store| paths.iter().map(|path| store.atoms(interface[0], path)).collect()).collect()
    }

    /// Every way to extend a store with a derivation whose root's top and foot's bottom are `interface`.
    fn solve(&self, derivation: &Derivation, interface: [usize; 2], mut store: Store) -> Vec<Store> {
        let tree = &self.trees[derivation.tree];
        let sides: Vec<[usize; 2]> = tree.nodes.iter().map(|_| [store.fresh(), store.fresh()]).collect();
        let mut own = || {
            let mut variables = BTreeMap::new();
            for (index, (node, [top, bottom])) in tree.nodes.iter().zip(sides.iter().copied()).enumerate() {
                store.describe(top, &node.sides[0], &mut variables)?;
                store.describe(bottom, &node.sides[1], &mut variables)?;
                if node.kind == Kind::Substitution || !derivation.attached.contains_key(&index) {
                    store.unify(top, bottom)?;
                }
            }
            store.unify(interface[0], sides[0][0])?;
            tree.foot().map_or(Some(()), |foot| store.unify(interface[1], sides[foot][1]))
        };
        if own().is_none() {
            return Vec::new();
        }
        let anchors = tree.anchors();
        let with_entry = |entry: &Entry| {
            let (mut store, mut variables) = (store.clone(), BTreeMap::new());
            store.describe(sides[anchors[0]][1], &entry.first_anchor, &mut variables)?;
            for (side, structure) in sides[entry.node.0].iter().zip(&entry.node.1) {
                store.describe(*side, structure, &mut variables)?;
            }
            if let Some(head) = entry.words.iter().position(Option::is_some) {
                store.describe(sides[anchors[head]][1], &entry.form, &mut BTreeMap::new())?;
            }
            Some(store)
        };
        let entries = tree.entries.iter().filter(|entry| entry.words == derivation.anchors);
        let mut stores =
            if anchors.is_empty() { vec![store.clone()] } else { entries.filter_map(with_entry).collect() };
        for (&site, child) in &derivation.attached {
            stores = stores.into_iter().flat_map(|store| self.solve(child, sides[site], store)).collect();
        }
        stores
    }
}

#[derive(Clone)]
enum Cell {
    Unset,
    Same(usize),
    Atoms(BTreeSet<&'static str>),
    Structure(BTreeMap<&'static str, usize>),
}

#[derive(Clone, Default)]
struct Store(Vec<Cell>);

impl Store {
    fn add(&mut self, cell: Cell) -> usize {
        self.0.push(cell);
        self.0.len() - 1
    }

    fn fresh(&mut self) -> usize {
        self.add(Cell::Unset)
    }

    fn find(&self, cell: usize) -> usize {
        if let Cell::Same(other) = self.0[cell] { self.find(other) } else { cell }
    }

    fn describe(&mut self, cell: usize, structure: &Structure, variables: &mut BTreeMap<u8, usize>) -> Option<()> {
        for (name, value) in structure {
            let inner = match value {
                Value::Atoms(atoms) => self.add(Cell::Atoms(atoms.clone())),
                Value::Variable(variable) => *variables.entry(*variable).or_insert_with(|| self.fresh()),
                Value::Structure(structure) => {
                    let inner = self.fresh();
                    self.describe(inner, structure, variables)?;
                    inner
                }
            };
            let outer = self.add(Cell::Structure([(*name, inner)].into()));
            self.unify(cell, outer)?;
        }
        Some(())
    }

    fn unify(&mut self, left: usize, right: usize) -> Option<()> {
        let (left, right) = (self.find(left), self.find(right));
        if left == right {
            return Some(());
        }
        let mut pairs = Vec::new();
        self.0[right] = match (std::mem::replace(&mut self.0[left], Cell::Same(right)), self.0[right].clone()) {
            (Cell::Unset, other) | (other, Cell::Unset) => other,
            (Cell::Atoms(left), Cell::Atoms(right)) if !left.is_disjoint(&right) => Cell::Atoms(&left & &right),
            (Cell::Structure(left), Cell::Structure(mut both)) => {
                pairs.extend(left.into_iter().map(|(name, value)| (value, *both.entry(name).or_insert(value))));
                Cell::Structure(both)
            }
            _ => return None,
        };
        pairs.into_iter().try_for_each(|(left, right)| self.unify(left, right))
    }

    fn atoms(&self, cell: usize, path: &[&str]) -> Vec<String> {
        match (&self.0[self.find(cell)], path) {
            (Cell::Atoms(atoms), []) => atoms.iter().map(|atom| atom.to_string()).collect(),
            (Cell::Structure(features), [name, rest @ ..]) if features.contains_key(name) => {
                self.atoms(features[name], rest)
            }
            _ => Vec::new(),
        }
    }
}
