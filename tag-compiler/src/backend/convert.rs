//! Conversions between grammars and automata, each of which keeps the language and the number of derivations.

use rustc_hash::FxHashMap;

use super::choose::Made;
use super::grammar::{Grammar, Production, bare, heir};
use super::lower::left::epda_as_l_lia;
use super::passes::{Passes, Source, Trimmed};
use super::strategy::lr::write_out;
use super::trim;
use crate::diagnostic::Diagnostic;
use crate::ids::{Id, IdVec, Interner};
use crate::limits::{Exceeded, Limit, Limits};
use crate::model::{
    Automaton, Body, ChildKind, Header, Heir, IndexId, Indexed, Item, Label, LeftForm, Lig, ListOp, Reduction,
    RightForm, Role, Rule, RuleId, SymbolId, TerminalId, Transition, Transitions, Types, VariantId, Weight, Written,
    WrittenId,
};
use crate::names;

/// What [`convert`] makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// A trimmed LIG: of a TAG, or of any automaton but an SD-2SA.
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
            Source::Automaton(automaton) => Trimmed { grammar: self.grammar_of(automaton)?, trees: None },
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

    fn grammar_of(&self, automaton: &Automaton) -> Result<Grammar, Diagnostic> {
        let header = &self.item.header;
        let pairs = Pairs::new(automaton, &header.limits);
        let converted = match &automaton.transitions {
            Transitions::LLia(transitions) => pairs.of_left(transitions, automaton.indices.clone()),
            Transitions::Epda(transitions) => {
                pairs.of_left(&epda_as_l_lia(transitions), automaton.symbols.iter().cloned().collect())
            }
            Transitions::RLia(transitions) => pairs.of_right(transitions),
            Transitions::Sd2sa(_) => {
                let hint = "an `l_lia`, `r_lia` or `epda` has one";
                return Err(
                    Diagnostic::error(header.name.place, "an `sd2sa` has no conversion to a grammar").hint(hint)
                );
            }
        };
        let trim = |mut grammar: Grammar| {
            grammar.keep(grammar.backbone().useful_rules(grammar.start));
            grammar.keep(trim::useful_productions(&grammar, &header.limits)?);
            Ok(grammar)
        };
        let grammar = converted.and_then(trim).map_err(|limit| self.exceeded(limit))?;
        if grammar.productions.is_empty() { Err(trim::empty_language(header)) } else { Ok(grammar) }
    }

    fn lig_of(&self, grammar: Grammar) -> Lig {
        let weight = |label: Option<Label>| match (&self.item.body, label) {
            (Body::Lig(lig), Some(Label(rule))) => Some(lig.rules[RuleId(rule)].weight),
            (Body::Tag(tag), Some(Label(label @ 1..))) => {
                let variant = &tag.variants[VariantId(label - 1)];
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

/// A grammar whose nonterminal `(X, Y)` derives what a stack cell reads on its way from `X` to `Y`.
struct Pairs<'a> {
    automaton: &'a Automaton,
    limits: &'a Limits,
    pairs: Interner<SymbolId, [SymbolId; 2]>,
    productions: Vec<Production>,
}

/// Transitions, by one of their symbols.
type Groups<'a, Form> = FxHashMap<SymbolId, Vec<&'a Transition<Form>>>;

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

impl<'a> Pairs<'a> {
    fn new(automaton: &'a Automaton, limits: &'a Limits) -> Self {
        let mut pairs = Interner::default();
        pairs.intern([automaton.start, automaton.end]);
        Self { automaton, limits, pairs, productions: Vec::new() }
    }

    /// `(X, Y)[.. top]`, or with `inherits` false `(X, Y)[]`.
    fn child(&mut self, pair: [SymbolId; 2], inherits: bool, top: Option<IndexId>) -> Option<ChildKind> {
        let symbol = self.pairs.intern(pair);
        Some(ChildKind::Nonterminal(if inherits { heir(symbol, top) } else { bare(symbol) }))
    }

    fn add<const N: usize>(&mut self, left: Indexed, right: [Option<ChildKind>; N]) {
        self.productions.push(Production { left, right: right.into_iter().flatten().collect(), label: Some(Label(0)) });
    }

    /// Calls `expand` on each pair that the start reaches.
    fn finish(
        mut self,
        indices: IdVec<IndexId, String>,
        mut expand: impl FnMut(&mut Self, SymbolId, [SymbolId; 2]),
    ) -> Result<Grammar, Exceeded> {
        let mut left = SymbolId(0);
        while left.index() < self.pairs.len() {
            let pair @ [first, last] = self.pairs[left];
            if first == last {
                self.add(bare(left), []);
            }
            expand(&mut self, left, pair);
            self.limits.check(Limit::Transitions, self.productions.len())?;
            left.0 += 1;
        }
        let names = &self.automaton.symbols;
        let nonterminals =
            self.pairs.iter().map(|&[first, last]| format!("{}_to_{}", names[first], names[last])).collect();
        Ok(Grammar { nonterminals, indices, start: SymbolId(0), productions: self.productions })
    }

    /// By the first transition of the cell; the list is the one that it starts with (Alonso et al. 2000).
    fn of_left(
        self,
        transitions: &[Transition<LeftForm>],
        indices: IdVec<IndexId, String>,
    ) -> Result<Grammar, Exceeded> {
        let by_source = group(transitions, |form| match *form {
            LeftForm::Swap { from, .. } | LeftForm::Call { from, .. } => Some(from),
            LeftForm::Return { .. } => None,
        });
        let returns =
            group(transitions, |form| if let LeftForm::Return { lower, .. } = *form { Some(lower) } else { None });
        self.finish(indices, |grammar, left, [first, last]| {
            for transition in by_source.get(&first).into_iter().flatten() {
                match transition.form {
                    LeftForm::Swap { op, to, .. } => {
                        let (popped, pushed) = match op {
                            ListOp::Keep => (None, None),
                            ListOp::Push(index) => (None, Some(index)),
                            ListOp::Pop(index) => (Some(index), None),
                        };
                        let rest = grammar.child([to, last], true, pushed);
                        grammar.add(heir(left, popped), [reading(transition.read), rest]);
                    }
                    LeftForm::Call { lower, upper: entry, heir: side, .. } => {
                        for back in returns.get(&lower).into_iter().flatten() {
                            let LeftForm::Return { upper: exit, to, .. } = back.form else { continue };
                            let above = grammar.child([entry, exit], side == Heir::Upper, None);
                            let rest = grammar.child([to, last], side == Heir::Lower, None);
                            grammar.add(heir(left, None), [reading(transition.read), above, reading(back.read), rest]);
                        }
                    }
                    LeftForm::Return { .. } => {}
                }
            }
        })
    }

    /// By the last transition of the cell; the list is the one that it ends with (Nederhof 1999).
    fn of_right(self, transitions: &[Transition<RightForm>]) -> Result<Grammar, Exceeded> {
        let by_target = group(transitions, |form| match *form {
            RightForm::Swap { to, .. } | RightForm::Pop { to, .. } => Some(to),
            RightForm::Push { .. } => None,
        });
        let pushes =
            group(transitions, |form| if let RightForm::Push { lower, .. } = *form { Some(lower) } else { None });
        let indices = self.automaton.indices.clone();
        self.finish(indices, |grammar, left, [first, last]| {
            for transition in by_target.get(&last).into_iter().flatten() {
                match transition.form {
                    RightForm::Swap { from, take, put, .. } => {
                        let before = grammar.child([first, from], true, take);
                        grammar.add(heir(left, put), [before, reading(transition.read)]);
                    }
                    RightForm::Pop { lower, upper: exit, heir: side, take, put, .. } => {
                        for push in pushes.get(&lower).into_iter().flatten() {
                            let RightForm::Push { from, upper: entry, .. } = push.form else { continue };
                            let before = grammar.child([first, from], side == Heir::Lower, take);
                            let above = grammar.child([entry, exit], side == Heir::Upper, take);
                            grammar.add(heir(left, put), [before, reading(push.read), above, reading(transition.read)]);
                        }
                    }
                    RightForm::Push { .. } => {}
                }
            }
        })
    }
}
