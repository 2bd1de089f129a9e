//! From an automaton to a LIG with one derivation for each accepting run, and what that shows of its transitions.

mod pairs;
mod two_stacks;

use self::pairs::Pairs;
use super::grammar::{Grammar, Production};
use super::lower::left::epda_as_l_lia;
use super::trim;
use crate::collections::{Collection, Gather, Map, Set};
use crate::diagnostic::Diagnostic;
use crate::ids::Id;
use crate::limits::{Exceeded, Limit, Limits};
use crate::model::{Automaton, ChildKind, Header, Indexed, Label, SymbolId, TerminalId, Transition, Transitions};

/// The productions of a grammar in the making. The label of each is its number.
#[derive(Default)]
struct Productions {
    all: Vec<Production>,
    /// The labels of the transitions that each stands for.
    uses: Vec<[Option<Label>; 2]>,
}

impl Productions {
    fn add<const N: usize>(&mut self, left: Indexed, right: [Option<ChildKind>; N], uses: [Option<Label>; 2]) {
        let label = Some(Label::new(self.all.len()));
        self.all.push(Production { left, right: right.into_iter().flatten().gather(), label });
        self.uses.push(uses);
    }
}

/// A grammar, and what [`Productions`] knows of its labels.
type Converted = (Grammar, Vec<[Option<Label>; 2]>);

/// Transitions, by one of their symbols.
type Groups<'a, Form> = Map<SymbolId, Vec<&'a Transition<Form>>>;

fn group<Form>(transitions: &[Transition<Form>], key: impl Fn(&Form) -> Option<SymbolId>) -> Groups<'_, Form> {
    let mut groups = Groups::default();
    for transition in transitions {
        if let Some(key) = key(&transition.form) {
            groups.entry(key).or_default().push(transition);
        }
    }
    groups
}

fn reading(read: Option<TerminalId>) -> Option<ChildKind> {
    read.map(ChildKind::Terminal)
}

/// The trimmed grammar, which may have no productions.
fn convert(automaton: &Automaton, limits: &Limits) -> Result<Converted, Exceeded> {
    let pairs = Pairs::new(automaton, limits);
    let (mut grammar, uses) = match &automaton.transitions {
        Transitions::LLia(transitions) => pairs.of_left(transitions),
        Transitions::Epda(transitions) => pairs.of_left(&epda_as_l_lia(transitions)),
        Transitions::RLia(transitions) => pairs.of_right(transitions),
        Transitions::Sd2sa(transitions) => two_stacks::convert(automaton, transitions, limits),
    }?;
    grammar.keep(grammar.backbone().useful_rules(grammar.start));
    grammar.keep(trim::useful_productions(&grammar, limits)?);
    Ok((grammar, uses))
}

pub(super) fn grammar_of(automaton: &Automaton, header: &Header) -> Result<Grammar, Diagnostic> {
    let (grammar, _) = convert(automaton, &header.limits).map_err(|limit| limit.at(header.name.place))?;
    if grammar.productions.is_empty() { Err(empty_language(header)) } else { Ok(grammar) }
}

fn empty_language(header: &Header) -> Diagnostic {
    trim::empty_language(header).hint("no run leads from the start symbol to the final one, and leaves no index")
}

/// The check is given up beyond so many rules, since their number can be cubic and the automaton runs without it.
const MOST_RULES: usize = 50_000;

/// Refuses a hand-written automaton that accepts nothing, and warns of each transition that no accepting run takes.
pub(super) fn check(automaton: &Automaton, header: &Header, warnings: &mut Vec<Diagnostic>) -> Result<(), Diagnostic> {
    let mut limits = header.limits;
    limits.set(Limit::Transitions, MOST_RULES.min(limits.get(Limit::Transitions)));
    let Ok((grammar, uses)) = convert(automaton, &limits) else { return Ok(()) };
    if grammar.productions.is_empty() {
        return Err(empty_language(header));
    }
    let productions = grammar.productions.iter().filter_map(|production| production.label);
    let used: Set<_> = productions.flat_map(|label| uses[label.index()]).flatten().gather();
    let useless =
        automaton.written.iter().filter(|(_, labels)| !labels.clone().any(|label| used.contains(&Label::new(label))));
    let message = "this transition is useless: no accepting run takes it";
    warnings.add_all(useless.map(|&(place, _)| Diagnostic::warning(place, message)));
    Ok(())
}
