//! Warnings of rules that are sound, but likely not what was meant.

use super::Resolver;
use super::precedence::open_sides;
use crate::collections::Collection;
use crate::diagnostic::Diagnostic;
use crate::model::{Builtin, Lexeme, Outcome, Types, Written};
use crate::read::syntax::{self, Alternative, Atom, Child};

impl Resolver<'_> {
    /// Looks over the alternative that has just been rewritten.
    pub(super) fn doubt(&mut self, left: &syntax::Indexed, alternative: &Alternative) {
        let (mut alternatives, mut lists) = (vec![alternative], vec![left]);
        for atom in alternative.children.iter().flat_map(Child::atoms) {
            atom.walk(&mut |atom| match atom {
                Atom::Group(inner) | Atom::Text(inner) => alternatives.add_all(inner),
                Atom::Nonterminal(indexed) => lists.push(indexed),
                _ => {}
            });
        }
        self.lig.swallowed.add_all(alternatives.iter().filter_map(|alternative| alternative.swallowed.clone()));
        let written = &self.lig.written[self.owner];
        let doubts =
            [fixed_index(&alternatives, &lists), idle_precedence(written, alternative), self.lacking_value(written)];
        doubts.into_iter().flatten().for_each(|doubt| self.scope.faults.push(doubt));
    }

    fn lacking_value(&self, Written { left, reduction, .. }: &Written) -> Option<Diagnostic> {
        let (types, name) = (&self.lig.types, &self.lig.nonterminals[left.symbol]);
        // A type of its own may be an alias of `()`, which only the Rust compiler can tell.
        let has_item_type = reduction.result != Types::UNIT && !self.symbol_types.is_declared(left.symbol);
        if !has_item_type || !matches!(reduction.outcome, Outcome::Builtin(Builtin::Unit)) {
            return None;
        }
        let (message, hint) = match types.candidates(&reduction.operands).len() {
            0 => (
                format!("`{name}` has the item's type, but this rule has no action and no child with a value"),
                format!("if `{name}` has no value, declare `type {name} = ();`; otherwise add `=> value`"),
            ),
            _ => (
                format!("this rule for `{name}` has no action, and several children with values"),
                "add `=> value`, or declare `type Name = ();` for each nonterminal that has none".to_owned(),
            ),
        };
        Some(Diagnostic::warning(reduction.place, message).hint(hint))
    }
}

/// An index with the name of a token that can vary.
fn fixed_index(alternatives: &[&Alternative], lists: &[&syntax::Indexed]) -> Option<Diagnostic> {
    let varies = |atom: &Atom| match atom {
        Atom::Terminal(terminal) => match &terminal.members[..] {
            [only] => {
                !matches!(only.lexeme, Lexeme::Word(_))
                    && !matches!(only.lexeme, Lexeme::Chars(first, last) if first == last)
            }
            _ => true,
        },
        Atom::Negation(_) | Atom::Text(_) | Atom::Group(_) => true,
        Atom::Nonterminal(_) | Atom::Position => false,
    };
    let children =
        alternatives.iter().flat_map(|alternative| &alternative.children).filter(|child| varies(&child.atom));
    let mut names = children.flat_map(|child| &child.binding).flat_map(|binding| &binding.names);
    let index =
        names.find_map(|name| lists.iter().flat_map(|list| &list.indices).find(|index| index.text == name.text))?;
    let name = &index.text;
    let message = format!("`{name}` is one fixed index here, whichever token `{name}:` matches");
    let hint = format!("to remember the token, put the rules in `for {name} in (...) {{ ... }}`");
    Some(Diagnostic::warning(index.place, message).hint(hint))
}

fn idle_precedence(written: &Written, alternative: &Alternative) -> Option<Diagnostic> {
    let mark = alternative.precedence.filter(|_| open_sides(written.left.symbol, &written.right) == [false; 2])?;
    let hint = "it applies to an alternative that starts or ends with its own nonterminal, outside any group";
    Some(Diagnostic::warning(mark.place, "this precedence has no effect").hint(hint))
}
