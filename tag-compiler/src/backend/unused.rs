//! Says which of a LIG's rules are in no derivation, and why.

use crate::collections::{Gather, Set};
use crate::diagnostic::{Diagnostic, Severity, nearest};
use crate::ids::IdVec;
use crate::model::{ChildKind, IndexId, Lig, Role, WrittenId};

/// `useful` has an entry for each plain rule. One of the user's is unused if all its copies are.
pub(super) fn rules(lig: &Lig, useful: &[bool]) -> Vec<Diagnostic> {
    let mut is_used = IdVec::<WrittenId, _>::filled(false, lig.written.len());
    for (rule, _) in lig.rules.iter().zip(useful).filter(|(_, useful)| **useful) {
        if let Role::Written(id) = rule.role {
            is_used[id] = true;
        }
    }
    let (indices, mut warnings) = (Indices::of(lig), Vec::new());
    for ((id, written), fault) in lig.written.enumerate().zip(indices.faults().iter()) {
        let part = if is_used[id] { "part of " } else { "" };
        let message = format!("{part}this rule for `{}` is in no derivation", lig.nonterminals[written.left.symbol]);
        let hint = match *fault {
            Some(fault) => indices.explain(fault),
            None if is_used[id] => continue,
            None => "the start symbol does not reach it with a list that lets all its children end".to_owned(),
        };
        warnings.push(Diagnostic::warning(written.reduction.place, message).hint(hint));
    }
    warnings
}

/// Improves on the error of an empty language, if it has a likely cause.
pub(super) fn explain_emptiness(lig: &Lig, empty: Diagnostic) -> Diagnostic {
    if let Some(swallowed) = lig.swallowed.first() {
        return Diagnostic { severity: Severity::Error, ..swallowed.clone() };
    }
    let indices = Indices::of(lig);
    let faults = indices.faults();
    match faults.enumerate().filter_map(|(id, fault)| Some((id, (*fault)?))).min_by_key(|(_, fault)| fault.is_pushed) {
        Some((id, fault)) => {
            Diagnostic { place: lig.written[id].reduction.place, ..empty }.hint(indices.explain(fault))
        }
        None => empty,
    }
}

/// An index that is only ever pushed, or only ever popped.
#[derive(Clone, Copy)]
struct Lone {
    index: IndexId,
    is_pushed: bool,
}

fn pushed(right: &[ChildKind]) -> impl Iterator<Item = IndexId> {
    right.iter().filter_map(ChildKind::nonterminal).flat_map(|child| child.indices.iter().copied())
}

/// The indices that some rule pushes, and those that some rule pops.
struct Indices<'a> {
    lig: &'a Lig,
    pushed: Set<IndexId>,
    popped: Set<IndexId>,
}

impl<'a> Indices<'a> {
    fn of(lig: &'a Lig) -> Self {
        let popped = lig.rules.iter().flat_map(|rule| rule.left.indices.iter().copied()).gather();
        Self { lig, pushed: lig.rules.iter().flat_map(|rule| pushed(&rule.right)).gather(), popped }
    }

    fn faults(&self) -> IdVec<WrittenId, Option<Lone>> {
        let mut faults = IdVec::filled(None, self.lig.written.len());
        for rule in self.lig.rules.iter() {
            let Some(id) = rule.owner() else { continue };
            let never_pushed = rule.left.indices.iter().find(|index| !self.pushed.contains(index));
            let never_popped = pushed(&rule.right).find(|index| !self.popped.contains(index));
            let lone = never_pushed.map(|&index| Lone { index, is_pushed: false });
            faults[id] = faults[id].or(lone).or(never_popped.map(|index| Lone { index, is_pushed: true }));
        }
        faults
    }

    fn explain(&self, Lone { index, is_pushed }: Lone) -> String {
        let (lacking, partners, own) =
            if is_pushed { ("popped", &self.popped, &self.pushed) } else { ("pushed", &self.pushed, &self.popped) };
        let name = |index: &IndexId| self.lig.indices[*index].as_str();
        // A short name is near to none by its spelling, but the only other that lacks a partner is a fair guess.
        let lone: Vec<_> = partners.iter().filter(|other| partners.len() == 1 || !own.contains(other)).take(2).gather();
        let guess = if let [only] = lone[..] { Some(name(only)) } else { None };
        let cure = match nearest(name(&index), partners.iter().map(name)).or(guess) {
            Some(near) if !near.starts_with('\'') => format!("did you mean `{near}`?"),
            _ => "a rule pushes on its right side, and pops on its left".to_owned(),
        };
        format!("the index `{}` is never {lacking}; {cure}", name(&index))
    }
}
