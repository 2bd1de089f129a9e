//! Checks a LIG, and rewrites it in plain rules.

mod doubts;
mod forms;
mod precedence;
mod sets;

use self::forms::Helpers;
use super::Scope;
use crate::cfg::{Cfg, Element};
use crate::collections::{Gather, Map, Set};
use crate::diagnostic::{Diagnostic, Place};
use crate::ids::{Id, IdVec, Interner};
use crate::model::{
    Alphabet, Body, ChildKind, Indexed, Item, LexemeId, Lig, Name, Reduction, Role, Rule, Site, SymbolId, SymbolTypes,
    Types, Written, WrittenId,
};
use crate::read::builder::intern;
use crate::read::syntax::{self, Alternative, Atom, Child, Precedence};

pub(in crate::read) fn lig(mut scope: Scope, rules: &[syntax::Rule]) -> Option<Item> {
    let mut nonterminals = Interner::default();
    for rule in rules {
        intern(&mut nonterminals, &rule.left.symbol.text);
    }
    let (header, preamble) = (scope.header, scope.preamble);
    let start = scope.declared("start", &preamble.start);
    let originals = rules.iter().filter(|rule| !rule.is_copy).flat_map(|rule| &rule.alternatives);
    scope.distinct("rule name", originals.flat_map(|alternative| &alternative.name));
    scope.distinct("type of", preamble.types.iter().map(|declaration| &declaration.symbol));

    let mut types = Types::new();
    let declared = preamble
        .types
        .iter()
        .map(|declared| (nonterminal(&mut scope, &nonterminals, &declared.symbol), declared.code.clone()));
    let declared: Vec<_> = declared.gather();
    let symbol_types = types.declare(header.value_type.as_ref(), &declared);
    let start = start.map(|name| nonterminal(&mut scope, &nonterminals, name));
    let lig = Lig {
        nonterminals: nonterminals.clone(),
        indices: Interner::default(),
        start: start.unwrap_or(SymbolId(0)),
        rules: IdVec::default(),
        written: IdVec::default(),
        helpers: IdVec::default(),
        types,
        value: start.map_or(Types::UNIT, |start| symbol_types.of(start)),
        declared,
        repetitions: Vec::new(),
        swallowed: Vec::new(),
    };
    let mut resolver = Resolver {
        alphabet: sets::alphabet(&mut scope, rules),
        scope,
        lig,
        defined: nonterminals,
        symbol_types,
        owner: WrittenId(0),
        sites: Map::default(),
        precedence: IdVec::default(),
        helpers: Helpers::default(),
        negations: Set::default(),
    };
    let mut names = syntax::rule_names(rules).into_iter();
    for rule in rules {
        resolver.scope.faults.repeating = rule.is_copy;
        for alternative in &rule.alternatives {
            resolver.rule(&rule.left, alternative, &mut names);
        }
    }
    let Resolver { scope, alphabet, mut lig, precedence, .. } = resolver;
    scope.faults.repeating = false;
    start?;
    scope.faults.report(precedence::rewrite(&mut lig, &precedence, &header.limits))?;
    mark_idle_helpers(&mut lig);
    Some(Item { header: header.clone(), alphabet, body: Body::Lig(Box::new(lig)) })
}

struct Resolver<'a> {
    scope: Scope<'a>,
    alphabet: Alphabet,
    lig: Lig,
    /// The user's nonterminals, which are the first.
    defined: Interner<SymbolId, String>,
    symbol_types: SymbolTypes,
    /// The alternative that is being rewritten.
    owner: WrittenId,
    sites: Map<Site, WrittenId>,
    precedence: IdVec<WrittenId, Option<Precedence>>,
    helpers: Helpers,
    /// The sets that have been negated.
    negations: Set<Vec<LexemeId>>,
}

fn nonterminal(scope: &mut Scope, defined: &Interner<SymbolId, String>, name: &Name) -> SymbolId {
    defined.find(&name.text).unwrap_or_else(|| {
        let hint = match scope.preamble.token {
            Some(_) => "a bare identifier is a nonterminal; a pattern needs its path, as in `Token::Plus`",
            None => "give it a rule or, if it is a terminal, put it in quotes",
        };
        let fault = Diagnostic::error(name.place, format!("the nonterminal `{}` is undefined", name.text));
        scope.undefined(fault.hint(hint), name, defined.iter().map(String::as_str));
        SymbolId(0)
    })
}

/// A new nonterminal, with that name if it is free.
fn fresh(nonterminals: &mut Interner<SymbolId, String>, name: &str) -> SymbolId {
    let mut name = name.to_owned();
    while nonterminals.find(&name).is_some() {
        name = format!("{name}_{}", nonterminals.len());
    }
    nonterminals.intern(name)
}

/// Where the first `..` in an atom stands.
fn dots(atom: &Atom) -> Option<Place> {
    let mut first = None;
    atom.walk(&mut |atom| {
        first = first.or(if let Atom::Nonterminal(indexed) = atom { indexed.inherits } else { None })
    });
    first
}

/// Finds the rules by which a repetition can go on without reading.
fn mark_idle_helpers(lig: &mut Lig) {
    let mut backbone = Cfg::new(lig.nonterminals.len());
    lig.rules.iter().for_each(|rule| backbone.add(rule.left.symbol, rule.right.iter().map(Element::from)));
    let nullable = backbone.nullable();
    for Rule { left, right, role, .. } in lig.rules.iter_mut() {
        if let Role::Helper { may_idle, .. } = role {
            let symbols = || right.iter().map(|child| child.nonterminal().map(|indexed| indexed.symbol));
            *may_idle = symbols().next() == Some(Some(left.symbol))
                && symbols().all(|symbol| symbol.is_some_and(|symbol| nullable[symbol]));
        }
    }
}

impl Resolver<'_> {
    fn indexed(&mut self, indexed: &syntax::Indexed) -> Indexed {
        Indexed {
            symbol: nonterminal(&mut self.scope, &self.defined, &indexed.symbol),
            inherits: indexed.inherits.is_some(),
            indices: indexed.indices.iter().map(|index| intern(&mut self.lig.indices, &index.text)).gather(),
        }
    }

    fn rule(&mut self, written: &syntax::Indexed, alternative: &Alternative, names: &mut impl Iterator<Item = String>) {
        let name = &written.symbol.text;
        if written.inherits.is_some() {
            let message = format!("misplaced `..`: no child inherits the list of `{name}[..]`");
            self.check_one_heir(alternative, &message, "give one child `[..]`, or drop the `..` on the left");
        } else {
            for dots in alternative.children.iter().flat_map(Child::atoms).filter_map(dots) {
                let message = format!("misplaced `..`: the left side `{name}` has no list to hand down");
                self.scope.error(dots, message, format!("write `{name}[..]` on the left, or drop the `..`"));
            }
        }
        let next = WrittenId::new(self.lig.written.len());
        self.owner = *self.sites.entry(alternative.site).or_insert(next);
        let left = self.indexed(written);
        let (right, operands) = self.sequence(alternative);
        if self.owner == next {
            let (action, result) = (alternative.action.as_ref(), self.symbol_types.of(left.symbol));
            self.lig.written.push(Written {
                name: names.next().expect("each alternative has a name"),
                is_named: alternative.name.is_some(),
                left: left.clone(),
                right: right.clone(),
                reduction: Reduction::new(operands, action, result, alternative.place, &self.lig.types),
            });
            self.precedence.push(alternative.precedence);
            self.doubt(written, alternative);
        }
        self.lig.rules.push(Rule { left, right, weight: alternative.weight, role: Role::Written(self.owner) });
    }

    /// `message` and `hint` are for the lack of an heir.
    fn check_one_heir(&mut self, alternative: &Alternative, message: &str, hint: &str) {
        let mut heirs = alternative.children.iter().flat_map(Child::atoms).filter_map(dots);
        if heirs.next().is_none() {
            self.scope.error(alternative.place, message, hint);
        }
        for dots in heirs {
            let message = "misplaced `..`: an earlier child already inherits the list";
            self.scope.error(dots, message, "in a linear indexed grammar exactly one child does");
        }
    }
}

/// `symbol[..]`, or `symbol[]`
fn plain(symbol: SymbolId, inherits: bool) -> Indexed {
    Indexed { symbol, inherits, indices: Vec::new() }
}

fn plain_child(symbol: SymbolId, inherits: bool) -> ChildKind {
    ChildKind::Nonterminal(plain(symbol, inherits))
}
