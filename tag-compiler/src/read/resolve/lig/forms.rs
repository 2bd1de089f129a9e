//! Repetitions, groups and matched text, as nonterminals of their own.
//!
//! | Form | Rules |
//! |---|---|
//! | `X?` | `H -> () \| X` |
//! | `X ++ S`, and `X+` without the `S` | `H -> X \| H S X` |
//! | `X ** S`, `X*` | `H -> () \| X ++ S` |
//! | `(A \| B)`, `$(A \| B)` | `H -> A \| B` |
//!
//! Forms with the same rules share a nonterminal, so a parser need not choose between them.

use super::{Resolver, dots, fresh, plain, plain_child};
use crate::collections::{Collection, Gather, Map};
use crate::diagnostic::Place;
use crate::model::{
    self, Builtin, ChildKind, HelperId, Operand, Outcome, Reduction, Role, Rule, Site, Source, SymbolId, Type, TypeId,
    Types, Weight,
};
use crate::read::resolve::fields;
use crate::read::syntax::{Alternative, Atom, Child, Count, Repetition};

#[derive(Default)]
pub(super) struct Helpers {
    symbols: Map<Definition, SymbolId>,
    reductions: Map<(Vec<Source>, Computation, TypeId), HelperId>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Definition {
    alternatives: Vec<Plain>,
    /// A further alternative, which has the nonterminal itself before these children.
    recursion: Option<Plain>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Plain {
    right: Vec<ChildKind>,
    weight: Weight,
    id: HelperId,
}

/// What tells one [`Outcome`] from another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Computation {
    Builtin(Builtin),
    Action(Site),
}

/// One child of a plain rule, and the type of its value.
#[derive(Clone)]
struct Part {
    kind: ChildKind,
    value: TypeId,
}

impl Part {
    /// As the child at a node.
    fn source(&self, node: usize) -> Source {
        match self.kind {
            ChildKind::Terminal(_) => Source::Token { node: node as u32, optional: false },
            ChildKind::Nonterminal(_) => Source::Child(self.value),
        }
    }
}

impl Resolver<'_> {
    /// The children of an alternative, and what its action may see of them.
    pub(super) fn sequence(&mut self, alternative: &Alternative) -> (Vec<ChildKind>, Vec<Operand>) {
        self.scope.distinct_values(alternative.children.iter().flat_map(|child| &child.binding));
        let (mut right, mut operands) = (Vec::new(), Vec::new());
        for child in &alternative.children {
            let (binding, is_single) = (child.binding.clone(), child.repetition.is_none());
            if is_single && matches!(child.atom, Atom::Position) {
                operands.push(Operand { binding, ..Source::Position { node: right.len() as u32 + 1 }.into() });
            } else if let Some(characters) = self.string(&child.atom).filter(|_| is_single) {
                if let Some(binding) = binding {
                    self.scope.error(binding.place, "a string has no value to name", "`$(\"...\")` gives its text");
                }
                let nodes = (right.len() as u32 + 1..).take(characters.len());
                operands.add_all(nodes.map(|node| Operand::from(Source::Token { node, optional: false })));
                right.add_all(characters);
            } else {
                let part = self.child(child);
                let fields = if let (Atom::Terminal(terminal), true) = (&child.atom, is_single) {
                    fields(terminal)
                } else {
                    None
                };
                operands.push(Operand { source: part.source(right.len() + 1), binding, fields });
                right.push(part.kind);
            }
        }
        (right, operands)
    }

    fn child(&mut self, child: &Child) -> Part {
        let element = self.atom(child);
        let Some(Repetition { count, separator }) = &child.repetition else { return element };
        for dots in child.atoms().filter_map(dots) {
            let message = "misplaced `..`: what is repeated or optional cannot inherit the list";
            self.scope.error(dots, message, "exactly one child must inherit it; write the repetition as a rule");
        }
        let separator = separator.as_ref().map(|separator| self.atom(separator));
        match count {
            Count::Optional => self.optional(element, child),
            Count::Several => self.list(element, separator, child),
            Count::Any => self.list_or_nothing(element, separator, child),
        }
    }

    fn optional(&mut self, element: Part, child: &Child) -> Part {
        let value = self.lig.types.all.intern(Type::Optional(element.value));
        let alternatives = [&[][..], std::slice::from_ref(&element)]
            .map(|parts| self.builtin(parts, Builtin::Optional, value, child.place));
        let definition = Definition { alternatives: alternatives.into(), recursion: None };
        Part { kind: self.repetition(definition, '?', vec![element.kind], child), value }
    }

    fn list(&mut self, element: Part, separator: Option<Part>, child: &Child) -> Part {
        let value = self.lig.types.all.intern(Type::List(element.value));
        let first = self.builtin(std::slice::from_ref(&element), Builtin::List, value, child.place);
        let added: Vec<_> = separator.into_iter().chain([element]).gather();
        let sources =
            [Source::Child(value)].into_iter().chain(added.iter().zip(2..).map(|(part, node)| part.source(node)));
        let right: Vec<_> = added.iter().map(|part| part.kind.clone()).gather();
        let id = self.builtin_reduction(sources.gather(), Builtin::Append, value, child.place);
        let recursion = Some(Plain { right: right.clone(), weight: Weight::ONE, id });
        Part { kind: self.repetition(Definition { alternatives: vec![first], recursion }, '+', right, child), value }
    }

    fn list_or_nothing(&mut self, element: Part, separator: Option<Part>, child: &Child) -> Part {
        // Without a separator, the list inside is ambiguous whenever this is.
        let parts = separator.iter().map(|_| element.kind.clone()).gather();
        let list = self.list(element, separator, child);
        let value = list.value;
        let empty = self.builtin(&[], Builtin::List, value, child.place);
        let alternatives = vec![empty, self.builtin(&[list], Builtin::Operand(0), value, child.place)];
        Part { kind: self.repetition(Definition { alternatives, recursion: None }, '*', parts, child), value }
    }

    /// `parts` must not all be empty.
    fn repetition(&mut self, definition: Definition, mark: char, parts: Vec<ChildKind>, child: &Child) -> ChildKind {
        let name = match child.repetition.as_ref().and_then(|repetition| repetition.separator.as_ref()) {
            Some(separator) => format!("{} {mark}{mark} {}", child.text, separator.text),
            None => format!("{}{mark}", child.text),
        };
        let (known, is_run) = (self.lig.nonterminals.len(), definition.recursion.is_some() && parts.len() == 1);
        let symbol = self.define(definition, false, &name);
        if self.lig.nonterminals.len() > known && !parts.is_empty() {
            self.lig.repetitions.push(model::Repetition { symbol, parts, is_run, place: child.place });
        }
        plain_child(symbol, false)
    }

    /// A child without its repetition.
    fn atom(&mut self, Child { atom, binding, text, place, .. }: &Child) -> Part {
        if let Some(terminal) = self.set(atom, *place) {
            return Part { kind: ChildKind::Terminal(terminal), value: Types::TOKEN };
        }
        let inherits = dots(atom).is_some();
        let (alternatives, value) = match atom {
            Atom::Nonterminal(indexed) => {
                let indexed = self.indexed(indexed);
                return Part { value: self.symbol_types.of(indexed.symbol), kind: ChildKind::Nonterminal(indexed) };
            }
            Atom::Terminal(terminal) => {
                let id = self.builtin_reduction(Vec::new(), Builtin::Unit, Types::UNIT, *place);
                let strings = self.strings(terminal).into_iter();
                (strings.map(|(right, weight)| Plain { right, weight, id }).gather(), Types::UNIT)
            }
            Atom::Group(alternatives) => self.group(alternatives, inherits, binding.is_some()),
            Atom::Text(alternatives) => (self.text(alternatives, inherits), Types::TEXT),
            Atom::Position => {
                self.scope.faults.error(*place, "`@` matches nothing, so it can be no part of a repetition");
                (Vec::new(), Types::UNIT)
            }
            // It was no set, which has been reported.
            Atom::Negation(_) => (Vec::new(), Types::UNIT),
        };
        let symbol = self.define(Definition { alternatives, recursion: None }, inherits, text);
        Part { kind: plain_child(symbol, inherits), value }
    }

    fn inner_sequence(&mut self, alternative: &Alternative, inherits: bool) -> (Vec<ChildKind>, Vec<Operand>) {
        if inherits {
            let message = "misplaced `..`: another part of this group inherits the list, but this does not";
            self.check_one_heir(alternative, message, "a group may hold `..` only if each alternative does");
        }
        let named = alternative.children.iter().find_map(|child| child.binding.as_ref());
        if let (Some(binding), None) = (named, &alternative.action) {
            let hint = "name the group instead, or give it an action: `(a:A b:B => (a, b))`";
            self.scope.error(binding.place, "only the action of its own group can see this name", hint);
        }
        self.sequence(alternative)
    }

    fn text(&mut self, alternatives: &[Alternative], inherits: bool) -> Vec<Plain> {
        let plain = alternatives.iter().map(|alternative| {
            if alternative.action.is_some() {
                self.scope.faults.warn(alternative.place, "no action runs inside `$(...)`");
            }
            let id = self.builtin_reduction(Vec::new(), Builtin::Text, Types::TEXT, alternative.place);
            Plain { right: self.inner_sequence(alternative, inherits).0, weight: alternative.weight, id }
        });
        plain.gather()
    }

    fn group(&mut self, alternatives: &[Alternative], inherits: bool, is_named: bool) -> (Vec<Plain>, TypeId) {
        let sequences: Vec<_> =
            alternatives.iter().map(|alternative| self.inner_sequence(alternative, inherits)).gather();
        let implied: Vec<_> = sequences.iter().map(|(_, operands)| self.implied(operands)).gather();
        let first = implied[0].1;
        let has_value = |alternative: &Alternative| {
            alternative.action.as_ref().is_some_and(|action| action.code.tokens.to_string() != "()")
        };
        let all_implied = alternatives.iter().all(|alternative| alternative.action.is_none())
            && implied.iter().all(|&(_, value)| value != Types::UNIT);
        let value = if all_implied && implied.iter().all(|&(_, value)| value == first) {
            first
        } else if all_implied && is_named || alternatives.iter().any(has_value) {
            // Types that are spelt differently may yet be one.
            self.lig.types.all.intern(Type::Inferred(alternatives[0].site))
        } else {
            Types::UNIT
        };
        let plain =
            alternatives.iter().zip(sequences).zip(implied).map(|((alternative, (right, operands)), (builtin, _))| {
                let builtin = if value == Types::UNIT { Builtin::Unit } else { builtin };
                let (outcome, computation) = match &alternative.action {
                    Some(action) => (Outcome::Action(action.clone()), Computation::Action(alternative.site)),
                    None => (Outcome::Builtin(builtin), Computation::Builtin(builtin)),
                };
                let id = self
                    .reduction(Reduction { operands, outcome, result: value, place: alternative.place }, computation);
                Plain { right, weight: alternative.weight, id }
            });
        (plain.gather(), value)
    }

    /// The value of a group's alternative if it has no action, and its type.
    fn implied(&self, operands: &[Operand]) -> (Builtin, TypeId) {
        match (operands, &self.lig.types.candidates(operands)[..]) {
            ([Operand { source: Source::Token { .. }, .. }], _) => (Builtin::Operand(0), Types::TOKEN),
            (_, &[(rank, value)]) => (Builtin::Operand(rank), value),
            _ => (Builtin::Unit, Types::UNIT),
        }
    }

    fn builtin(&mut self, parts: &[Part], builtin: Builtin, value: TypeId, place: Place) -> Plain {
        let sources = parts.iter().zip(1..).map(|(part, node)| part.source(node)).gather();
        let id = self.builtin_reduction(sources, builtin, value, place);
        Plain { right: parts.iter().map(|part| part.kind.clone()).gather(), weight: Weight::ONE, id }
    }

    fn builtin_reduction(&mut self, sources: Vec<Source>, builtin: Builtin, result: TypeId, place: Place) -> HelperId {
        let operands = sources.into_iter().map(Operand::from).gather();
        self.reduction(
            Reduction { operands, outcome: Outcome::Builtin(builtin), result, place },
            Computation::Builtin(builtin),
        )
    }

    fn reduction(&mut self, reduction: Reduction, computation: Computation) -> HelperId {
        let key = (reduction.operands.iter().map(|operand| operand.source).gather(), computation, reduction.result);
        *self.helpers.reductions.entry(key).or_insert_with(|| self.lig.helpers.push(reduction))
    }

    fn define(&mut self, definition: Definition, inherits: bool, name: &str) -> SymbolId {
        *self.helpers.symbols.entry(definition).or_insert_with_key(|Definition { alternatives, recursion }| {
            let symbol = fresh(&mut self.lig.nonterminals, name);
            let mut recursion = recursion.clone();
            recursion.iter_mut().for_each(|plain| plain.right.insert(0, plain_child(symbol, false)));
            for Plain { right, weight, id } in alternatives.iter().cloned().chain(recursion) {
                let role = Role::Helper { id, owner: self.owner, may_idle: false };
                self.lig.rules.push(Rule { left: plain(symbol, inherits), right, weight, role });
            }
            symbol
        })
    }
}
