//! The terminals of a LIG: sets, their complements, and strings among characters.

use super::Resolver;
use crate::collections::{Collection, Gather, Order};
use crate::diagnostic::{Diagnostic, Place};
use crate::limits::Limit;
use crate::model::{Alphabet, ChildKind, Lexeme, LexemeId, Pattern, TerminalId, TokenKind, Weight};
use crate::read::resolve::{Scope, register};
use crate::read::syntax::{self, Alternative, Atom, Child, Member, Terminal};
use crate::read::variants::heaviest;

type Members = Vec<(LexemeId, Weight)>;

/// An alphabet that knows its kind and, unless it has characters, all its lexemes, which a complement needs.
pub(super) fn alphabet(scope: &mut Scope, rules: &[syntax::Rule]) -> Alphabet {
    let mut members: Vec<&Member> = Vec::new();
    let children = rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|alternative| &alternative.children);
    for atom in children.flat_map(Child::atoms) {
        atom.walk(&mut |atom| {
            members.add_all(if let Atom::Terminal(terminal) = atom { &terminal.members[..] } else { &[] })
        });
    }
    let mut alphabet = Alphabet { kind: scope.token_kind(), ..Alphabet::default() };
    let mut all = members.iter().copied().chain(&scope.preamble.loop_tokens);
    if all.any(|member| matches!(member.lexeme, Lexeme::Chars(..))) {
        alphabet.kind = TokenKind::Chars;
    } else {
        members.iter().for_each(|member| _ = register(&mut alphabet, member));
    }
    scope.loop_tokens(&mut alphabet);
    alphabet
}

impl Resolver<'_> {
    /// The text of a string that stands among characters.
    fn characters<'m>(&self, member: &'m Member) -> Option<&'m str> {
        match (&member.lexeme, &self.alphabet.kind) {
            (Lexeme::Word(text), TokenKind::Chars) => Some(text),
            _ => None,
        }
    }

    fn is_one_token(&self, member: &Member) -> bool {
        self.characters(member).is_none_or(|text| text.chars().count() == 1)
    }

    /// The children for a lone string of several characters.
    pub(super) fn string(&mut self, atom: &Atom) -> Option<Vec<ChildKind>> {
        let Atom::Terminal(Terminal { members }) = atom else { return None };
        let [only] = &members[..] else { return None };
        (only.weight == Weight::ONE && !self.is_one_token(only)).then(|| self.spell(only))
    }

    /// The alternatives of a set that holds strings. Its single characters remain a set.
    pub(super) fn strings(&mut self, terminal: &Terminal) -> Vec<(Vec<ChildKind>, Weight)> {
        let (single, longer): (Vec<_>, Vec<_>) = terminal.members.iter().partition(|member| self.is_one_token(member));
        let single: Members = single.into_iter().map(|member| self.member(member)).gather();
        let set = (!single.is_empty()).then(|| (vec![ChildKind::Terminal(self.terminal(single))], Weight::ONE));
        set.into_iter().chain(longer.into_iter().map(|member| (self.spell(member), member.weight))).gather()
    }

    fn spell(&mut self, string: &Member) -> Vec<ChildKind> {
        let text = self.characters(string).unwrap_or_default();
        if text.is_empty() {
            self.scope.error(string.place, "a string needs at least one character", "the empty string is `()`");
        }
        let terminals = text.chars().map(|character| {
            let lexeme = self.alphabet.lexemes.intern(Lexeme::Chars(character, character));
            ChildKind::Terminal(self.terminal(vec![(lexeme, Weight::ONE)]))
        });
        terminals.gather()
    }

    fn terminal(&mut self, members: Members) -> TerminalId {
        self.alphabet.terminals.intern(heaviest(members))
    }

    fn member(&mut self, member: &Member) -> (LexemeId, Weight) {
        let lexeme = match self.characters(member).and_then(|text| text.chars().next()) {
            Some(only) => self.alphabet.lexemes.intern(Lexeme::Chars(only, only)),
            None => self.scope.lexeme(&mut self.alphabet, member),
        };
        (lexeme, member.weight)
    }

    /// The terminal that an atom is, if it always matches one token.
    pub(super) fn set(&mut self, atom: &Atom, place: Place) -> Option<TerminalId> {
        let members = self.is_set(atom).then(|| self.members(atom, place))?;
        (!members.is_empty()).then(|| self.terminal(members))
    }

    fn is_set(&self, atom: &Atom) -> bool {
        let is_single = |alternative: &Alternative| match &alternative.children[..] {
            [Child { binding: None, repetition: None, atom, .. }] => alternative.action.is_none() && self.is_set(atom),
            _ => false,
        };
        match atom {
            Atom::Terminal(terminal) => terminal.members.iter().all(|member| self.is_one_token(member)),
            Atom::Group(alternatives) => alternatives.iter().all(is_single),
            Atom::Negation(_) => true,
            Atom::Nonterminal(_) | Atom::Text(_) | Atom::Position => false,
        }
    }

    /// There are none only after a fault.
    fn members(&mut self, set: &Atom, place: Place) -> Members {
        match set {
            Atom::Terminal(terminal) => terminal.members.iter().map(|member| self.member(member)).gather(),
            Atom::Group(alternatives) => {
                alternatives.iter().flat_map(|alternative| self.weighted_members(alternative)).gather()
            }
            Atom::Negation(inner) if self.is_set(inner) => {
                let excluded: Vec<_> =
                    heaviest(self.members(inner, place)).into_iter().map(|(lexeme, _)| lexeme).gather();
                let others = self.complement(&excluded, place);
                self.scope.faults.report(others).into_iter().flatten().map(|lexeme| (lexeme, Weight::ONE)).gather()
            }
            _ => {
                let hint = "it matches one token outside a set, and cannot look ahead for a string or a nonterminal";
                self.scope.error(place, "`!` takes a terminal or a set of terminals", hint);
                Vec::new()
            }
        }
    }

    fn weighted_members(&mut self, alternative: &Alternative) -> Members {
        let mut members = self.members(&alternative.children[0].atom, alternative.place);
        for (_, weight) in &mut members {
            match Weight::new(weight.factor() * alternative.weight.factor()) {
                Some(product) => *weight = product,
                None => self.scope.faults.error(alternative.place, "these weights multiply to a number out of range"),
            }
        }
        members
    }

    /// `excluded` is sorted.
    fn complement(&mut self, excluded: &[LexemeId], place: Place) -> Result<Vec<LexemeId>, Diagnostic> {
        /// What it counts for that a negation may match a lexeme, with all that is made of that later.
        const WORK_PER_PAIR: usize = 8;
        let alphabet = &mut self.alphabet;
        self.negations.insert(excluded.to_vec());
        let work = WORK_PER_PAIR.saturating_mul(self.negations.len() * alphabet.lexemes.len());
        self.scope.header.limits.check(Limit::Expansion, work).map_err(|exceeded| exceeded.at(place))?;
        let others = match alphabet.kind {
            TokenKind::Chars => other_characters(alphabet, excluded),
            TokenKind::Words => {
                alphabet.lexemes.intern(Lexeme::UnknownWord);
                alphabet.lexemes.enumerate().map(|(id, _)| id).filter(|id| excluded.binary_search(id).is_err()).gather()
            }
            TokenKind::Own(_) => {
                if alphabet.patterns.iter().any(|(id, pattern)| pattern.negated && excluded.contains(id)) {
                    return Err(Diagnostic::error(place, "a negated pattern cannot be negated again"));
                }
                other_patterns(alphabet, excluded)
            }
        };
        if others.is_empty() {
            Err(Diagnostic::error(place, "this negation leaves no token to match"))
        } else {
            Ok(others)
        }
    }
}

fn other_characters(alphabet: &mut Alphabet, excluded: &[LexemeId]) -> Vec<LexemeId> {
    let range =
        |&id: &LexemeId| if let Lexeme::Chars(first, last) = alphabet.lexemes[id] { Some((first, last)) } else { None };
    let mut ranges: Vec<_> = excluded.iter().filter_map(range).gather();
    ranges.order();
    let (mut gaps, mut free) = (Vec::new(), Some('\0'));
    for (first, last) in ranges {
        let Some(start) = free else { break };
        gaps.add_all((start..first).next_back().map(|end| Lexeme::Chars(start, end)));
        free = (last..=char::MAX).nth(1).map(|next| next.max(start));
    }
    gaps.add_all(free.map(|start| Lexeme::Chars(start, char::MAX)));
    gaps.into_iter().map(|gap| alphabet.lexemes.intern(gap)).gather()
}

/// A lexeme for the negation, and the patterns that plainly fall under it. Tables in memory need those, since there a
/// token is only the name of a pattern.
fn other_patterns(alphabet: &mut Alphabet, excluded: &[LexemeId]) -> Vec<LexemeId> {
    let patterns = alphabet.patterns.iter().filter(|(id, _)| excluded.contains(id));
    let inner = Pattern::any_of(patterns.flat_map(|(_, pattern)| pattern.choices.clone()).gather());
    let outline = inner.outline();
    let is_apart = |pattern: &Pattern| {
        !pattern.negated
            && !pattern.may_name_constant()
            && !inner.may_name_constant()
            && !outline.may_meet(&pattern.outline())
    };
    let mut others: Vec<_> =
        alphabet.patterns.iter().filter(|(_, pattern)| is_apart(pattern)).map(|&(id, _)| id).gather();

    let texts: Vec<_> = excluded.iter().map(|&id| alphabet.lexemes[id].text()).gather();
    let text = if let [only] = &texts[..] { format!("!{only}") } else { format!("!({})", texts.join(" | ")) };
    let known = alphabet.lexemes.len();
    let negation = alphabet.lexemes.intern(Lexeme::Pattern(text));
    if alphabet.lexemes.len() > known {
        alphabet.patterns.push((negation, Pattern { negated: true, ..inner }));
    }
    others.push(negation);
    others
}
