//! One of the user's rules or trees.

use core::fmt;
use core::hash::{Hash, Hasher};

use crate::tables::{Definition, Label};

/// A rule of a LIG, an elementary tree of a TAG, or a transition of an automaton. It displays as its name.
///
/// To `match` on it, pass it to the `rule` function of the generated grammar, which gives a variant of an enum.
#[derive(Clone, Copy)]
pub struct Rule<'a> {
    definition: &'a Definition,
    index: usize,
}

impl<'a> Rule<'a> {
    pub(crate) fn of(definition: &'a Definition, label: Label) -> Self {
        Self { definition, index: definition.rules.origin(label).number as usize }
    }

    /// The name of the tree, or the one that `#[name(...)]` gave the rule.
    ///
    /// Without one, the second rule for `S` is `S_2`. The transitions of an automaton are `t1`, `t2` and so on, and
    /// the root of its derivations is `run`.
    pub fn name(self) -> &'a str {
        self.definition.rules.names.get(self.index)
    }

    /// Its rank in the grammar, from zero.
    pub fn index(self) -> usize {
        self.index
    }
}

/// The index of a rule that must be of this grammar.
#[track_caller]
pub fn rule_index(rule: Rule<'_>, definition: &Definition) -> usize {
    assert!(core::ptr::eq(rule.definition, definition), "`{rule}` belongs to another grammar");
    rule.index
}

impl PartialEq for Rule<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.definition, other.definition) && self.index == other.index
    }
}

impl Eq for Rule<'_> {}

impl Hash for Rule<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

impl fmt::Display for Rule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name().fmt(f)
    }
}

impl fmt::Debug for Rule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Rule").field(&self.name()).finish()
    }
}
