//! Tells of a choice in the user's own rules or trees.

use tag_runtime::__private::Move;

use super::Table;
use super::inputs::Example;
use crate::collections::Gather;
use crate::diagnostic::{Diagnostic, Place};
use crate::ids::IdVec;
use crate::model::{Body, ChildKind, Item, Label, Lexeme, Lig, Role, RuleId, TokenKind, TreeId, TreeKind, WrittenId};

/// What the user wrote.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Origin {
    Rule(WrittenId),
    Tree(TreeId),
    Sentence,
}

/// What an action does, and in what.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Source {
    origin: Origin,
    verb: &'static str,
}

pub(super) struct Wording<'a> {
    item: &'a Item,
    table: &'a Table,
    /// For each production, something that the user wrote and that it is or is part of.
    origins: Vec<Option<Origin>>,
}

impl<'a> Wording<'a> {
    pub(super) fn new(item: &'a Item, table: &'a Table) -> Self {
        let productions = &table.slr.grammar.productions;
        let own = |label: Option<Label>| match (&item.body, label?) {
            (Body::Lig(lig), Label(rule)) => lig.rules[RuleId(rule)].owner().map(Origin::Rule),
            (Body::Tag(tag), label) => {
                let tree = tag.variants[label.variant()?].tree;
                let is_written = tag.trees[tree].kind != TreeKind::EndOfSisters;
                is_written.then(|| Origin::Tree(tag.trees[tree].copy_of.unwrap_or(tree)))
            }
            (Body::Automaton(_), _) => None,
        };
        let mut origins: Vec<_> = productions.iter().map(|production| own(production.label)).gather();
        let mut nameless = IdVec::filled(Vec::new(), table.slr.grammar.nonterminals.len());
        let (mut pending, others): (Vec<_>, Vec<_>) =
            (0..origins.len()).rev().partition(|&number| origins[number].is_some());
        others.into_iter().for_each(|number| nameless[productions[number].left.symbol].push(number));
        while let Some(parent) = pending.pop() {
            for child in productions[parent].right.iter().filter_map(ChildKind::nonterminal) {
                for number in std::mem::take(&mut nameless[child.symbol]) {
                    origins[number] = origins[parent];
                    pending.push(number);
                }
            }
        }
        Self { item, table, origins }
    }

    /// The production that an action ends or reads for.
    fn production(&self, action: Move) -> Option<usize> {
        match action {
            Move::Reduce(rule) => Some(rule as usize),
            Move::Shift(state) | Move::Push(state) | Move::Pop(state) => {
                Some(self.table.slr.kernels[state.index()][0].0)
            }
            Move::Accept => None,
        }
    }

    fn source(&self, action: Move) -> Source {
        let production = self.production(action);
        let label = production.and_then(|number| self.table.slr.grammar.productions[number].label);
        let is_inner = match (&self.item.body, label) {
            (Body::Lig(lig), Some(Label(rule))) => !matches!(lig.rules[RuleId(rule)].role, Role::Written(_)),
            (_, label) => label.is_none_or(|label| label == Label::NO_ADJUNCTION),
        };
        let origin = production.and_then(|number| self.origins[number]).unwrap_or(Origin::Sentence);
        let verb = match action {
            Move::Shift(_) => "read on in",
            Move::Push(_) | Move::Pop(_) if matches!(origin, Origin::Tree(_)) => "take up an adjunction in",
            Move::Push(_) | Move::Pop(_) => "use an index in",
            _ if is_inner => "end a part of",
            _ => "end",
        };
        Source { origin, verb }
    }

    pub(super) fn sources(&self, pair: [Move; 2]) -> [Source; 2] {
        pair.map(|action| self.source(action))
    }

    pub(super) fn choice(&self, pair: [Move; 2], example: &Example) -> Diagnostic {
        let [(first, place), (second, _)] = pair.map(|action| self.deed(action));
        let second = if first == second { "do so in another way".to_owned() } else { second };
        let next =
            example.next.map_or_else(|| "the end".to_owned(), |sample| self.table.samples[sample].token.spelling());
        let aside = if example.heeds_lists { "" } else { " (index lists aside)" };
        let message = format!("{}{aside}, with {next} next, the parser can {first} or {second}", self.input(example));
        Diagnostic::error(place, message)
    }

    fn input(&self, Example { tokens, is_cut, .. }: &Example) -> String {
        let texts = tokens.iter().map(|&sample| self.table.samples[sample].token.text());
        let texts: Vec<_> = is_cut.then(|| "...".to_owned()).into_iter().chain(texts).gather();
        match self.item.alphabet.kind {
            _ if texts.is_empty() => "at the start".to_owned(),
            TokenKind::Chars => format!("after {:?}", texts.concat()),
            TokenKind::Words => format!("after {:?}", texts.join(" ")),
            TokenKind::Own(_) => format!("after `{}`", texts.join(" ")),
        }
    }

    /// What an action does, and where that is written.
    fn deed(&self, action: Move) -> (String, Place) {
        let Source { origin, verb } = self.source(action);
        let (subject, place) = match (&self.item.body, origin) {
            (Body::Lig(lig), Origin::Rule(id)) => (self.rule(lig, id), lig.written[id].reduction.place),
            (Body::Tag(tag), Origin::Tree(id)) => {
                (format!("the tree `{}`", tag.trees[id].name.text), tag.trees[id].name.place)
            }
            _ => return ("end the sentence".to_owned(), self.item.header.name.place),
        };
        (format!("{verb} {subject}"), place)
    }

    fn rule(&self, lig: &Lig, id: WrittenId) -> String {
        let (written, alphabet) = (&lig.written[id], &self.item.alphabet);
        let children = written.right.iter().map(|child| match child {
            ChildKind::Nonterminal(indexed) => lig.spelling(indexed),
            ChildKind::Terminal(terminal) => {
                let spellings = alphabet.terminals[*terminal].iter().map(|&(lexeme, _)| &alphabet.lexemes[lexeme]);
                match &spellings.map(Lexeme::spelling).take(3).gather::<Vec<_>>()[..] {
                    [only] => only.clone(),
                    [first, second] => format!("({first} | {second})"),
                    many => format!("({} | ...)", many[0]),
                }
            }
        });
        let right = if written.right.is_empty() { "()".to_owned() } else { children.gather::<Vec<_>>().join(" ") };
        format!("{} `{} -> {right}`", written.name, lig.spelling(&written.left))
    }
}
