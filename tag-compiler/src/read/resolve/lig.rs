//! Checks a LIG.

use super::Scope;
use crate::diagnostic::Diagnostic;
use crate::ids::{IdVec, Interner};
use crate::model::{Alphabet, Body, Child, ChildKind, IndexId, Indexed, Item, Lig, Name, Rule, SymbolId};
use crate::read::builder::intern;
use crate::read::syntax;

pub(in crate::read) fn lig(mut scope: Scope, rules: &[syntax::Rule]) -> Option<Item> {
    let mut nonterminals = Interner::default();
    for rule in rules {
        intern(&mut nonterminals, &rule.left.symbol.text);
    }
    let preamble = scope.preamble;
    let start = scope.declared("start", &preamble.start);
    scope.distinct("rule name", rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|rule| &rule.name));
    scope.distinct("type of", preamble.types.iter().map(|declaration| &declaration.symbol));

    let alphabet = Alphabet { kind: scope.token_kind(), ..Alphabet::default() };
    let mut resolver = Resolver { scope, alphabet, nonterminals, indices: Interner::default() };
    let start = start.map(|name| resolver.nonterminal(name));
    let types =
        preamble.types.iter().map(|declared| (resolver.nonterminal(&declared.symbol), declared.code.clone())).collect();
    let mut checked = IdVec::default();
    for rule in rules {
        for alternative in &rule.alternatives {
            checked.push(resolver.rule(&rule.left, alternative));
        }
    }
    let Resolver { scope, alphabet, nonterminals, indices } = resolver;
    let body = Body::Lig(Lig { nonterminals, indices, start: start?, rules: checked, types });
    Some(Item { header: scope.header.clone(), alphabet, body })
}

struct Resolver<'a> {
    scope: Scope<'a>,
    alphabet: Alphabet,
    nonterminals: Interner<SymbolId, String>,
    indices: Interner<IndexId, String>,
}

impl Resolver<'_> {
    fn nonterminal(&mut self, name: &Name) -> SymbolId {
        self.nonterminals.find(&name.text).unwrap_or_else(|| {
            let hint = match self.scope.preamble.token {
                Some(_) => "a bare identifier is a nonterminal; a pattern needs its path, as in `Token::Plus`",
                None => "give it a rule or, if it is a terminal, put it in quotes",
            };
            let fault = Diagnostic::error(name.place, format!("the nonterminal `{}` is undefined", name.text));
            self.scope.undefined(fault.hint(hint), name, self.nonterminals.iter().map(String::as_str));
            SymbolId(0)
        })
    }

    fn indexed(&mut self, indexed: &syntax::Indexed) -> Indexed {
        Indexed {
            symbol: self.nonterminal(&indexed.symbol),
            inherits: indexed.inherits.is_some(),
            indices: indexed.indices.iter().map(|index| intern(&mut self.indices, &index.text)).collect(),
        }
    }

    fn rule(&mut self, left: &syntax::Indexed, alternative: &syntax::Alternative) -> Rule {
        self.check_inheritance(left, alternative);
        self.scope.distinct("name", alternative.children.iter().flat_map(|(binding, _)| binding));
        let left = self.indexed(left);
        let right = alternative.children.iter().map(|(binding, child)| {
            let kind = match child {
                syntax::Child::Terminal(terminal) => {
                    ChildKind::Terminal(self.scope.terminal(&mut self.alphabet, terminal))
                }
                syntax::Child::Nonterminal(indexed) => ChildKind::Nonterminal(self.indexed(indexed)),
            };
            Child { kind, binding: binding.clone() }
        });
        let syntax::Alternative { name, weight, action, place, .. } = alternative;
        Rule {
            left,
            right: right.collect(),
            name: name.clone(),
            weight: *weight,
            action: action.clone(),
            place: *place,
        }
    }

    fn check_inheritance(&mut self, left: &syntax::Indexed, alternative: &syntax::Alternative) {
        let name = &left.symbol.text;
        let mut heirs = alternative.children.iter().filter_map(|(_, child)| match child {
            syntax::Child::Nonterminal(indexed) => indexed.inherits,
            syntax::Child::Terminal(_) => None,
        });
        if left.inherits.is_none() {
            for dots in heirs {
                let message = format!("misplaced `..`: the left side `{name}` has no list to hand down");
                self.scope.error(dots, message, format!("write `{name}[..]` on the left, or drop the `..`"));
            }
        } else if heirs.next().is_none() {
            let message = format!("misplaced `..`: no child inherits the list of `{name}[..]`");
            self.scope.error(alternative.place, message, "give one child `[..]`, or drop the `..` on the left");
        } else {
            for dots in heirs {
                let message = "misplaced `..`: an earlier child already inherits the list";
                self.scope.error(dots, message, "in a linear indexed grammar exactly one child does");
            }
        }
    }
}
