//! Warns of repetitions that can divide the same input in several ways.

use super::grammar::Grammar;
use crate::cfg::{Cfg, Element};
use crate::collections::{Collection, Gather, Map, Order, Set};
use crate::diagnostic::Diagnostic;
use crate::ids::{Id, IdVec};
use crate::model::{Alphabet, Lexeme, Lig, Rule, RuleId, SymbolId, TerminalId};

/// `grammar` is what is left of `lig` after trimming.
pub(super) fn warnings(lig: &Lig, grammar: &Grammar, alphabet: &Alphabet) -> Vec<Diagnostic> {
    let cfg = grammar.backbone();
    let nullable = cfg.nullable();
    let mut by_left = IdVec::filled(Vec::new(), cfg.nonterminals);
    cfg.rules.iter().for_each(|(left, right)| by_left[*left].push(&right[..]));
    let analysis = Analysis { lig, grammar, cfg: &cfg, by_left, nullable };

    let used = lig.repetitions.iter().filter(|repetition| !analysis.by_left[repetition.symbol].is_empty());
    let empty = used.filter(|repetition| repetition.parts.iter().all(|part| analysis.is_nullable(part.into())));
    let mut warnings: Vec<_> = (empty.map(|repetition| {
        Diagnostic::warning(repetition.place, "what is repeated or optional here can be empty, so input is ambiguous")
            .hint("make it match at least one token, as `X+` does in place of `X*`")
    }))
    .gather();
    warnings.add_all(analysis.meetings(alphabet));
    // The copies that `for` makes have the same faults.
    let mut seen = Set::default();
    warnings.retain(|warning| seen.insert(format!("{:?}", warning.place)));
    warnings
}

fn is_white_space(lexeme: &Lexeme) -> bool {
    matches!(*lexeme, Lexeme::Chars(first, last) if (first..=last).all(char::is_whitespace))
}

struct Analysis<'a> {
    lig: &'a Lig,
    grammar: &'a Grammar,
    cfg: &'a Cfg,
    by_left: IdVec<SymbolId, Vec<&'a [Element]>>,
    nullable: IdVec<SymbolId, bool>,
}

impl Analysis<'_> {
    fn is_nullable(&self, element: Element) -> bool {
        matches!(element, Element::Nonterminal(symbol) if self.nullable[symbol])
    }

    /// The terminals that an element derives with nothing beside them.
    fn lone_terminals(&self, element: Element) -> Vec<TerminalId> {
        let (mut seen, mut pending, mut terminals) = (Set::from([element]), vec![element], Vec::new());
        while let Some(element) = pending.pop() {
            let symbol = match element {
                Element::Nonterminal(symbol) => symbol,
                Element::Terminal(terminal) => {
                    terminals.push(terminal);
                    continue;
                }
            };
            for &right in &self.by_left[symbol] {
                let solid: Vec<_> = right.iter().copied().filter(|&part| !self.is_nullable(part)).take(2).gather();
                let alone = match solid.len() {
                    0 => right,
                    1 => &solid,
                    _ => &[],
                };
                pending.add_all(alone.iter().filter(|&&part| seen.insert(part)).copied());
            }
        }
        terminals
    }

    /// For each terminal, the nonterminals that can take any number of it: `X*` and `X+`, and rules that do the same
    /// for white space. Other recursive rules are often ambiguous by design.
    fn runs(&self, alphabet: &Alphabet) -> Map<TerminalId, Vec<SymbolId>> {
        let is_blank = |terminal: TerminalId| {
            alphabet.terminals[terminal].iter().all(|&(id, _)| is_white_space(&alphabet.lexemes[id]))
        };
        let mut runs = Map::<_, Vec<_>>::default();
        for repetition in self.lig.repetitions.iter().filter(|repetition| repetition.is_run) {
            for terminal in self.lone_terminals((&repetition.parts[0]).into()) {
                runs.entry(terminal).or_default().push(repetition.symbol);
            }
        }
        for ((left, right), production) in self.cfg.rules.iter().zip(&self.grammar.productions) {
            if let [Element::Nonterminal(own), Element::Terminal(terminal)]
            | [Element::Terminal(terminal), Element::Nonterminal(own)] = right[..]
                && own == *left
                && !production.left.inherits
                && is_blank(terminal)
            {
                runs.entry(terminal).or_default().push(own);
            }
        }
        runs
    }

    /// Finds the rules in which a run of some token can end where another begins.
    fn meetings(&self, alphabet: &Alphabet) -> Vec<Diagnostic> {
        let runs = self.runs(alphabet);
        if runs.is_empty() {
            return Vec::new();
        }
        let mut seen = Set::default();
        let tokens = alphabet.samples().into_iter().filter_map(|sample| {
            let symbols: Vec<_> =
                sample.terminals.iter().filter_map(|terminal| runs.get(terminal)).flatten().copied().gather();
            (!symbols.is_empty() && seen.insert(symbols.clone())).then_some((sample.token, symbols))
        });
        let (tokens, mut found) = (tokens.gather::<Vec<_>>(), Vec::new());
        for tokens in tokens.chunks(u64::BITS as usize) {
            let [starts, ends] = [false, true].map(|backwards| self.edges(tokens, alphabet.terminals.len(), backwards));
            for ((_, right), production) in self.cfg.rules.iter().zip(&self.grammar.productions) {
                let (mut open, mut met) = (0, 0);
                for &element in right {
                    let bits = |edges: &IdVec<SymbolId, u64>| {
                        if let Element::Nonterminal(symbol) = element { edges[symbol] } else { 0 }
                    };
                    met |= open & bits(&starts);
                    open = bits(&ends) | if self.is_nullable(element) { open } else { 0 };
                }
                let rule = production.label.filter(|_| met != 0).map(|label| &self.lig.rules[RuleId(label.0)]);
                if let Some(id) = rule.and_then(Rule::owner) {
                    found.push((id, &tokens[met.trailing_zeros() as usize].0));
                }
            }
        }
        found.order_by(|&(id, _)| id);
        found.dedup_by_key(|&mut (id, _)| id);
        let warn = |(id, token): (_, &Lexeme)| {
            let message =
                format!("two repetitions of {} can meet in this rule, so input is ambiguous", token.spelling());
            let hint =
                "let only one of them take it; white space is best taken after each token, and once at the start";
            Diagnostic::warning(self.lig.written[id].reduction.place, message).hint(hint)
        };
        found.into_iter().map(warn).gather()
    }

    /// For each nonterminal, a bit for each token with a run of which it can start or, `backwards`, end.
    ///
    /// They are the first terminals of a grammar in which each run may also be a marker for its token.
    fn edges(&self, tokens: &[(Lexeme, Vec<SymbolId>)], terminals: usize, backwards: bool) -> IdVec<SymbolId, u64> {
        let mut marked = Cfg { nonterminals: self.cfg.nonterminals, rules: self.cfg.rules.clone() };
        marked.rules.iter_mut().filter(|_| backwards).for_each(|(_, right)| right.reverse());
        for (rank, (_, runs)) in tokens.iter().enumerate() {
            runs.iter().for_each(|&run| marked.add(run, [Element::Terminal(TerminalId::new(terminals + rank))]));
        }
        marked.lookahead(&[], 0, |terminal| terminal.index().checked_sub(terminals).map_or(0, |rank| 1 << rank)).first
    }
}
