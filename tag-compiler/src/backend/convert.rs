//! Conversions between grammars and automata, each of which keeps the language and the number of derivations.

use super::choose::Made;
use super::grammar::{Grammar, Production};
use super::passes::{Passes, Source, Trimmed};
use super::runs;
use super::strategy::lr::write_out;
use crate::diagnostic::Diagnostic;
use crate::ids::{Id, IdVec, Interner};
use crate::limits::Exceeded;
use crate::model::{
    Automaton, Body, Header, Item, Label, Lig, Reduction, Role, Rule, RuleId, Transition, Transitions, Types, Weight,
    Written, WrittenId,
};
use crate::names;

/// What [`convert`] makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// A trimmed LIG: of a TAG, or of an automaton.
    Lig,
    /// That LIG in normal form, after the purity transform.
    Pure,
    /// The automaton of the item's strategy.
    Automaton,
}

/// Makes an item with the same language and the same number of derivations for each sentence, features aside.
///
/// A LIG keeps the weights; actions are lost. There is no result only if one of the diagnostics is an error.
pub fn convert(item: &Item, target: Target) -> (Option<Item>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    if matches!(&item.body, Body::Tag(tag) if tag.features.is_some()) {
        diagnostics
            .push(Diagnostic::warning(item.header.name.place, "the conversion leaves out the feature structures"));
    }
    let body = Passes::new(item, &mut diagnostics).convert(target);
    let header = Header {
        strategy: None,
        value_type: None,
        context: None,
        deterministic: false,
        supertags: false,
        ..item.header.clone()
    };
    let converted = body.map(|body| Item { header, alphabet: item.alphabet.clone(), body });
    let converted = converted.map_err(|error| diagnostics.push(error)).ok();
    diagnostics.retain(|diagnostic| diagnostic.is_error() || !item.header.allow_warnings);
    (converted, diagnostics)
}

impl<'a> Passes<'a> {
    fn convert(&mut self, target: Target) -> Result<Body, Diagnostic> {
        let trimmed = match self.source()? {
            source if target == Target::Automaton => {
                return self.automaton(source).map(Body::Automaton).map_err(|limit| self.exceeded(limit));
            }
            Source::Automaton(automaton) => {
                Trimmed { grammar: runs::grammar_of(automaton, &self.item.header)?, trees: None }
            }
            Source::Grammar(trimmed) => *trimmed,
        };
        let grammar = match target {
            Target::Pure => self.pure(&trimmed).map_err(|limit| self.exceeded(limit))?.to_grammar(),
            _ => trimmed.grammar,
        };
        Ok(Body::Lig(Box::new(self.lig_of(grammar))))
    }

    /// The automaton as if written by hand.
    fn automaton(&mut self, source: Source<'a>) -> Result<Automaton, Exceeded> {
        let mut automaton = match self.make(source)? {
            Made::Automaton(automaton) => automaton.into_owned(),
            table @ Made::Lr(_) => write_out(&self.lower(table, None).0, &self.item.header.limits)?,
        };
        fn label_by_rank<Form>(transitions: &mut [Transition<Form>]) {
            transitions.iter_mut().enumerate().for_each(|(rank, transition)| transition.label = Some(Label::new(rank)));
        }
        match &mut automaton.transitions {
            Transitions::LLia(transitions) => label_by_rank(transitions),
            Transitions::RLia(transitions) => label_by_rank(transitions),
            Transitions::Epda(transitions) => label_by_rank(transitions),
            Transitions::Sd2sa(transitions) => label_by_rank(transitions),
        }
        Ok(automaton)
    }

    fn lig_of(&self, grammar: Grammar) -> Lig {
        let weight = |label: Option<Label>| match (&self.item.body, label) {
            (Body::Lig(lig), Some(Label(rule))) => Some(lig.rules[RuleId(rule)].weight),
            (Body::Tag(tag), Some(label)) => {
                let variant = &tag.variants[label.variant()?];
                let product = variant.weight.factor() * tag.trees[variant.tree].weight.factor();
                Weight::new(product.clamp(f64::MIN_POSITIVE, f64::MAX))
            }
            _ => None,
        };
        let (nonterminals, types) = (distinct(&grammar.nonterminals), Types::new());
        let names = names::of_rules(grammar.productions.iter().map(|rule| (&*nonterminals[rule.left.symbol], None)));
        let reduction = Reduction::new(Vec::new(), None, Types::UNIT, self.item.header.name.place, &types);
        let (mut rules, mut written) = (IdVec::default(), IdVec::<WrittenId, _>::default());
        for (Production { left, right, label }, name) in grammar.productions.into_iter().zip(names) {
            let own = Written {
                name,
                is_named: false,
                left: left.clone(),
                right: right.clone(),
                reduction: reduction.clone(),
            };
            rules.push(Rule {
                left,
                right,
                weight: weight(label).unwrap_or(Weight::ONE),
                role: Role::Written(written.push(own)),
            });
        }
        Lig {
            nonterminals,
            indices: distinct(&grammar.indices),
            start: grammar.start,
            rules,
            written,
            helpers: IdVec::default(),
            types,
            value: Types::UNIT,
            declared: Vec::new(),
            repetitions: Vec::new(),
            swallowed: Vec::new(),
        }
    }
}

fn distinct<I: Id>(names: &IdVec<I, String>) -> Interner<I, String> {
    let mut distinct = Interner::default();
    for (id, name) in names.enumerate() {
        let mut name = name.clone();
        while distinct.find(&name).is_some() {
            name = format!("{name}_{}", id.index());
        }
        distinct.intern(name);
    }
    distinct
}
