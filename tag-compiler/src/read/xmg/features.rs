//! XMG's feature structures, as equations.

use super::xml::{Document, Element};
use crate::collections::{Gather, Map, Set};
use crate::diagnostic::Diagnostic;
use crate::ids::Interner;
use crate::model::{Equation, EquationsId, Origin, Path, Value, VariableId};
use crate::read::builder::{TagBuilder, intern};
use crate::read::faults::{Faults, Part};

/// The parts of an entry that are not read.
pub(super) const MEANINGS: &[&str] = &["frame", "semantics"];

fn name_and_value(feature: Element<'_>) -> Option<(&str, Element<'_>)> {
    Some((feature.attribute("name")?, feature.elements().find(|value| matches!(value.name(), "sym" | "vAlt" | "fs"))?))
}

/// The names and values in an `fs`. Of a repeated feature, the first counts.
pub(super) fn features(structure: Option<Element<'_>>) -> Vec<(&str, Element<'_>)> {
    let mut seen = Set::default();
    let all = structure.into_iter().flat_map(|structure| structure.children("f")).filter_map(name_and_value);
    all.filter(|&(name, _)| seen.insert(name)).gather()
}

pub(super) fn feature<'a>(structure: Option<Element<'a>>, name: &str) -> Option<Element<'a>> {
    features(structure).into_iter().find(|&(found, _)| found == name).map(|(_, value)| value)
}

/// The `value`s that a `sym` or a choice has. A choice that holds a variable says nothing.
fn written_atoms(value: Element<'_>) -> Vec<&str> {
    let symbols = std::iter::once(value).chain(value.children("sym")).filter(|symbol| symbol.name() == "sym");
    symbols.map(|symbol| symbol.attribute("value")).collect::<Option<_>>().unwrap_or_default()
}

/// Converters from XTAG leave its choices as `nom/acc`. A category or a word keeps its slashes.
fn alternatives<'a>(value: Element, atom: &'a str) -> Vec<&'a str> {
    let feature = std::iter::successors(value.parent(), |holder| holder.parent()).find(|holder| holder.name() == "f");
    let is_label = matches!(feature.and_then(|feature| feature.attribute("name")), Some("cat" | "lex" | "phon"));
    if is_label || atom.split('/').any(str::is_empty) { vec![atom] } else { atom.split('/').gather() }
}

/// Warns once of all the values of a file that hold a choice in one atom.
pub(super) fn check_slashes(document: &Document, faults: &mut Faults) {
    let is_in_meaning = |value: Element| {
        std::iter::successors(value.parent(), |holder| holder.parent()).any(|holder| MEANINGS.contains(&holder.name()))
    };
    let mut values = document.all("sym").filter_map(|value| Some((value, value.attribute("value")?)));
    if let Some((value, atom)) =
        values.find(|&(value, atom)| alternatives(value, atom).len() > 1 && !is_in_meaning(value))
    {
        let message = format!("`{atom}`, like every value with a `/` in this file, is read as a choice");
        faults.guess(Diagnostic::warning(value.place(), message));
    }
}

fn own_name(value: Element<'_>) -> Option<&str> {
    value.attribute("varname").or(value.attribute("coref"))
}

/// The variables and `coref`s of one entry, which share a name space, each with the atoms that it is known to be.
#[derive(Clone)]
pub(super) struct Scope<'a>(Map<&'a str, Vec<&'a str>>);

impl<'a> Scope<'a> {
    /// Warns of all in the entry's features that is not read as it stands.
    pub(super) fn of(entry: Element<'a>, faults: &mut Faults) -> Self {
        let mut scope = Self(Map::default());
        for (name, value) in entry.descendants(&[]).filter_map(|value| Some((own_name(value)?, value))) {
            let (known, atoms) = (scope.0.entry(name).or_default(), written_atoms(value));
            if known.is_empty() {
                *known = atoms;
            }
        }
        entry.descendants(MEANINGS).for_each(|element| scope.check(element, faults));
        scope
    }

    fn check(&self, element: Element<'a>, faults: &mut Faults) {
        let fault = |element: Element, message: &str| Diagnostic::warning(element.place(), message);
        let mut seen = Map::default();
        for feature in element.children("f") {
            let Some((name, value)) = name_and_value(feature) else {
                faults.skip(Part::Feature, feature.attribute("name"), fault(feature, "it lacks a name or a value"));
                continue;
            };
            let content = (value.name() != "fs").then(|| (own_name(value), written_atoms(value)));
            if let Some(first) = seen.insert(name, content.clone())
                && (first.is_none() || first != content)
            {
                faults.skip(Part::Feature, Some(name), fault(feature, "it is repeated, and the first counts"));
            }
        }
        match (element.name(), element.attribute("value")) {
            ("vAlt", _) if self.atoms(element).is_empty() => {
                faults.skip(Part::Feature, None, fault(element, "its choice is empty or holds a variable"));
            }
            ("sym", Some(value)) if value.len() > 1 && value.starts_with('@') && self.name(element).is_none() => {
                faults.guess(fault(
                    element,
                    &format!("`{value}` refers to nothing in this entry, and is read as an atom"),
                ));
            }
            ("ctype", _) => faults.skip(Part::Feature, None, fault(element, "the types of frames are not read")),
            _ => {}
        }
    }

    /// The name of a value. Old grammars refer to a choice by `value="@name"`.
    pub(super) fn name(&self, value: Element<'a>) -> Option<&'a str> {
        own_name(value).or(value.attribute("value").filter(|name| name.starts_with('@') && self.0.contains_key(name)))
    }

    /// The atoms that a value may be. A structure or a free variable has none.
    pub(super) fn atoms(&self, value: Element<'a>) -> Vec<&'a str> {
        let referent =
            |atom: &'a str| self.0.get(atom).filter(|_| atom.starts_with('@')).cloned().unwrap_or(vec![atom]);
        let own: Vec<_> = written_atoms(value).into_iter().flat_map(referent).gather();
        // What is known of its name may narrow it.
        let narrows =
            |named: &&Vec<_>| !named.is_empty() && (own.is_empty() || named.iter().all(|atom| own.contains(atom)));
        self.name(value).and_then(|name| self.0.get(name)).filter(narrows).cloned().unwrap_or(own)
    }

    /// Makes a name stand for one atom.
    pub(super) fn bind(&mut self, name: &'a str, atom: &'a str) {
        self.0.insert(name, vec![atom]);
    }
}

/// The equations of one entry.
pub(super) struct Equations<'a> {
    pub(super) scope: Scope<'a>,
    list: Vec<Equation>,
    variables: Interner<VariableId, String>,
}

impl<'a> Equations<'a> {
    pub(super) fn new(scope: Scope<'a>) -> Self {
        Self { scope, list: Vec::new(), variables: Interner::default() }
    }

    /// Says that `value` stands at the end of a path.
    pub(super) fn add(&mut self, tag: &mut TagBuilder, origin: Origin, path: &[&str], value: Element<'a>) {
        let mut pending = vec![(tag.path(origin, path), value)];
        while let Some((path, value)) = pending.pop() {
            if let Some(name) = self.scope.name(value) {
                let origin = Origin::Variable(intern(&mut self.variables, name));
                self.list
                    .push(Equation { path: path.clone(), value: Value::Path(Path { origin, features: Vec::new() }) });
            }
            for (name, value) in features(Some(value)).into_iter().rev() {
                let mut longer = path.clone();
                longer.features.push(intern(&mut tag.features.names, name));
                pending.push((longer, value));
            }
            let atoms = self.scope.atoms(value).into_iter().flat_map(|atom| alternatives(value, atom));
            self.add_atoms(tag, path, &atoms.gather::<Vec<_>>());
        }
    }

    /// Says that one of some atoms, if there are any, stands at the end of a path.
    pub(super) fn add_atoms(&mut self, tag: &mut TagBuilder, path: Path, atoms: &[&str]) {
        if !atoms.is_empty() {
            self.list.push(Equation { path, value: tag.atoms(atoms) });
        }
    }

    /// Says that the structure at `origin` has what an `fs` has.
    pub(super) fn add_structure(&mut self, tag: &mut TagBuilder, origin: Origin, structure: Option<Element<'a>>) {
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
        let mut uses = Map::<VariableId, usize>::default();
        self.list.iter_mut().filter_map(variable).for_each(|variable| *uses.entry(*variable).or_default() += 1);
        self.list.retain_mut(|equation| variable(equation).is_none_or(|variable| uses[variable] > 1));
        let mut kept = Interner::<VariableId, VariableId>::default();
        self.list.iter_mut().filter_map(variable).for_each(|variable| *variable = kept.intern(*variable));
        tag.equations(self.list)
    }
}
