//! XMG's feature structures, as equations.

use rustc_hash::{FxHashMap, FxHashSet};

use super::xml::Element;
use crate::ids::Interner;
use crate::model::{Equation, EquationsId, Origin, Path, Value, VariableId};
use crate::read::builder::{TagBuilder, intern};

/// The names and values in an `fs`. Of a repeated feature, the first counts.
pub(super) fn features(structure: Option<Element<'_>>) -> Vec<(&str, Element<'_>)> {
    let mut seen = FxHashSet::default();
    let all = structure.into_iter().flat_map(|structure| structure.children("f")).filter_map(|feature| {
        Some((
            feature.attribute("name")?,
            feature.elements().find(|value| matches!(value.name(), "sym" | "vAlt" | "fs"))?,
        ))
    });
    all.filter(|&(name, _)| seen.insert(name)).collect()
}

pub(super) fn feature<'a>(structure: Option<Element<'a>>, name: &str) -> Option<Element<'a>> {
    features(structure).into_iter().find(|&(found, _)| found == name).map(|(_, value)| value)
}

/// The constants that a value may be. A variable or a structure has none.
pub(super) fn constants(value: Element<'_>) -> Vec<&str> {
    let symbols = std::iter::once(value).chain(value.children("sym")).filter(|symbol| symbol.name() == "sym");
    symbols.filter_map(|symbol| symbol.attribute("value")).collect()
}

/// Equations whose variables and `coref`s share one name space.
#[derive(Default)]
pub(super) struct Equations {
    list: Vec<Equation>,
    variables: Interner<VariableId, String>,
}

impl Equations {
    /// Says that `value` stands at the end of a path.
    pub(super) fn add<'a>(&mut self, tag: &mut TagBuilder, origin: Origin, path: &[&'a str], value: Element<'a>) {
        let mut pending = vec![(tag.path(origin, path), value)];
        while let Some((path, value)) = pending.pop() {
            if let Some(name) = value.attribute("varname").or(value.attribute("coref")) {
                let origin = Origin::Variable(intern(&mut self.variables, name));
                self.list
                    .push(Equation { path: path.clone(), value: Value::Path(Path { origin, features: Vec::new() }) });
            }
            for (name, value) in features(Some(value)).into_iter().rev() {
                let mut longer = path.clone();
                longer.features.push(intern(&mut tag.features.names, name));
                pending.push((longer, value));
            }
            let atoms = constants(value);
            if !atoms.is_empty() {
                self.list.push(Equation { path, value: tag.atoms(atoms) });
            }
        }
    }

    /// Says that the structure at `origin` has what an `fs` has.
    pub(super) fn add_structure(&mut self, tag: &mut TagBuilder, origin: Origin, structure: Option<Element>) {
        if let Some(structure) = structure {
            self.add(tag, origin, &[], structure);
        }
    }

    /// XMG names every structure. A name that stands once says nothing, and is dropped.
    pub(super) fn finish(mut self, tag: &mut TagBuilder) -> EquationsId {
        fn variable(equation: &mut Equation) -> Option<&mut VariableId> {
            match &mut equation.value {
                Value::Path(Path { origin: Origin::Variable(variable), .. }) => Some(variable),
                _ => None,
            }
        }
        let mut uses = FxHashMap::<VariableId, usize>::default();
        self.list.iter_mut().filter_map(variable).for_each(|variable| *uses.entry(*variable).or_default() += 1);
        self.list.retain_mut(|equation| variable(equation).is_none_or(|variable| uses[variable] > 1));
        let mut kept = Interner::<VariableId, VariableId>::default();
        self.list.iter_mut().filter_map(variable).for_each(|variable| *variable = kept.intern(*variable));
        tag.equations(self.list)
    }
}
