//! From path equations to feature structures.

use tag_runtime::__private::{Cell, Conflict, Heap, Side, Value as Held};

use crate::collections::{Gather, Map};
use crate::model::{Equation, Origin, Path, Value, VariableId};

/// A path at which equations demand two values that do not unify.
pub(super) struct Contradiction {
    pub(super) side: Side,
    pub(super) path: Vec<u32>,
    pub(super) values: [Held; 2],
}

impl Contradiction {
    /// A lexical graph that clashes in this way wherever it is used.
    pub(super) fn graph(&self) -> Vec<u32> {
        let mut heap = Heap::default();
        let roots = self.values.each_ref().map(|value| {
            let end = match value {
                Held::Atoms(atoms) => heap.atoms(atoms.iter().copied()),
                Held::Structure | Held::Unset => heap.structure(&[]),
            };
            let features = self.path.iter().rev().chain([&self.side.0]);
            features.fold(end, |value, &feature| heap.structure(&[(feature, value)]))
        });
        write(&mut heap, &roots)
    }
}

pub(super) fn write(heap: &mut Heap, roots: &[Cell]) -> Vec<u32> {
    let mut graph = Vec::new();
    heap.write(roots.iter().copied(), &mut graph);
    graph
}

/// The structures that some equations describe.
#[derive(Clone, Default)]
pub(super) struct Solution {
    pub(super) heap: Heap,
    sides: Map<Side, Cell>,
    variables: Map<VariableId, Cell>,
}

impl Solution {
    /// Solves equations whose origins `locate` turns into sides. One that speaks of no side there is dropped.
    pub(super) fn new(equations: &[Equation], locate: impl Fn(Origin) -> Option<Side>) -> Result<Self, Contradiction> {
        let mut solution = Self::default();
        for equation in equations {
            if origins(equation).all(|origin| locate(origin).is_some()) {
                solution.add(equation, &locate).map_err(|conflict| solution.explain(conflict))?;
            }
        }
        Ok(solution)
    }

    /// Solves all the equations but those that contradict earlier ones.
    pub(super) fn as_far_as_possible(
        equations: &[Equation],
        locate: impl Fn(Origin) -> Option<Side>,
    ) -> (Self, Vec<Contradiction>) {
        if let Ok(solution) = Self::new(equations, &locate) {
            return (solution, Vec::new());
        }
        let (mut solution, mut contradictions) = (Self::default(), Vec::new());
        for equation in equations {
            let mut further = solution.clone();
            match further.add(equation, &locate) {
                Ok(()) => solution = further,
                Err(conflict) => contradictions.push(further.explain(conflict)),
            }
        }
        (solution, contradictions)
    }

    fn add(&mut self, equation: &Equation, locate: &impl Fn(Origin) -> Option<Side>) -> Result<(), Conflict> {
        let left = self.follow(&equation.path, locate)?;
        let right = match &equation.value {
            Value::Atoms(atoms) => self.heap.atoms(atoms.iter().map(|atom| atom.0)),
            Value::Path(path) => self.follow(path, locate)?,
        };
        self.heap.unify(left, right)
    }

    /// The cell at the end of a path, which is made if need be.
    fn follow(&mut self, path: &Path, locate: &impl Fn(Origin) -> Option<Side>) -> Result<Cell, Conflict> {
        let mut cell = match path.origin {
            Origin::Variable(variable) => *self.variables.entry(variable).or_insert_with(|| self.heap.variable()),
            origin => self.side(locate(origin).expect("the equation was not dropped")),
        };
        for feature in &path.features {
            let known = self.heap.features(cell).find(|&(name, _)| name == feature.0);
            cell = if let Some((_, value)) = known {
                value
            } else {
                let value = self.heap.variable();
                let structure = self.heap.structure(&[(feature.0, value)]);
                self.heap.unify(cell, structure)?;
                value
            };
        }
        Ok(cell)
    }

    pub(super) fn side(&mut self, side: Side) -> Cell {
        *self.sides.entry(side).or_insert_with(|| self.heap.structure(&[]))
    }

    pub(super) fn equate(&mut self, sides: [Side; 2]) -> Result<(), Contradiction> {
        let [left, right] = sides.map(|side| self.side(side));
        self.heap.unify(left, right).map_err(|conflict| self.explain(conflict))
    }

    fn explain(&self, conflict: Conflict) -> Contradiction {
        let (sides, cells): (Vec<Side>, Vec<Cell>) = self.sides.clone().into_sorted().into_iter().unzip();
        // Variables alone can contradict each other, out of reach of every node.
        let (side, path) = match self.heap.path(&cells, conflict) {
            Some((side, path)) => (sides[side], path),
            None => (Side::TREE, Vec::new()),
        };
        Contradiction { side, path, values: conflict.0.map(|end| self.heap.value(end)) }
    }

    /// A structure whose features are sides: each pair is a feature and the side that it leads to.
    pub(super) fn port(&mut self, sides: Vec<(Side, Side)>) -> Cell {
        let features: Vec<_> = sides.into_iter().map(|(feature, side)| (feature.0, self.side(side))).gather();
        self.heap.structure(&features)
    }

    /// All its sides, as a lexical graph.
    pub(super) fn graph(&mut self) -> Vec<u32> {
        let root = self.port(self.sides.keys().map(|&side| (side, side)).distinct());
        write(&mut self.heap, &[root])
    }
}

/// The origins of an equation, other than variables.
pub(super) fn origins(equation: &Equation) -> impl Iterator<Item = Origin> {
    let other = if let Value::Path(path) = &equation.value { Some(path.origin) } else { None };
    [equation.path.origin].into_iter().chain(other).filter(|origin| !matches!(origin, Origin::Variable(_)))
}

/// The lexical graph of an entry's or a form's equations.
pub(super) fn lexical_graph(equations: &[Equation], locate: impl Fn(Origin) -> Option<Side>) -> Vec<u32> {
    Solution::new(equations, locate).map_or_else(|contradiction| contradiction.graph(), |mut solution| solution.graph())
}
