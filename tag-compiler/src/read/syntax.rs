//! The syntax tree of `.tg` and tulipac text. Only the groups in rules nest, and the parser bounds their depth.

use proc_macro2::TokenStream;

use crate::collections::{Gather, Set};
use crate::diagnostic::{Diagnostic, Place};
use crate::limits::Limits;
use crate::model::{Action, Binding, Code, Context, Header, Lexeme, Mode, Name, Site, Strategy, Weight};
use crate::names;

pub(super) enum Declaration {
    Include { settings: Box<Settings>, path: Name },
    Item(Box<Item>),
}

/// What attributes and the reading's options ask of an item.
#[derive(Clone, Default)]
pub(super) struct Settings {
    /// With its place, if it was written in the grammar.
    pub(super) strategy: Option<(Strategy, Option<Place>)>,
    pub(super) limits: Limits,
    pub(super) runtime: Option<Code>,
    pub(super) allow_warnings: bool,
    pub(super) no_features: bool,
    pub(super) deterministic: bool,
    pub(super) supertags: bool,
    pub(super) passed: TokenStream,
}

impl Settings {
    /// These settings, with those of `inner` where they say nothing.
    pub(super) fn over(&self, inner: Self) -> Self {
        Self {
            strategy: self.strategy.or(inner.strategy),
            limits: self.limits.or(inner.limits),
            runtime: self.runtime.clone().or(inner.runtime),
            allow_warnings: self.allow_warnings || inner.allow_warnings,
            no_features: self.no_features || inner.no_features,
            deterministic: self.deterministic || inner.deterministic,
            supertags: self.supertags || inner.supertags,
            passed: self.passed.clone().into_iter().chain(inner.passed).collect(),
        }
    }
}

pub(super) struct Item {
    pub(super) name: Name,
    pub(super) settings: Settings,
    pub(super) visibility: TokenStream,
    pub(super) value_type: Option<Code>,
    pub(super) context: Option<Context>,
    /// `None` if it could not be parsed at all.
    pub(super) body: Option<Body>,
    pub(super) has_syntax_errors: bool,
    pub(super) may_fail: bool,
}

impl Item {
    /// A public item that is not written in the macro's notation.
    pub(super) fn bare(name: Name, settings: Settings) -> Self {
        let visibility = quote::quote!(pub);
        Self {
            name,
            settings,
            visibility,
            value_type: None,
            context: None,
            body: None,
            has_syntax_errors: false,
            may_fail: false,
        }
    }

    pub(super) fn header(&self) -> Header {
        Header {
            name: self.name.clone(),
            attributes: self.settings.passed.clone(),
            visibility: self.visibility.clone(),
            strategy: self.settings.strategy.map(|(strategy, _)| strategy),
            limits: self.settings.limits,
            allow_warnings: self.settings.allow_warnings,
            deterministic: self.settings.deterministic,
            supertags: self.settings.supertags,
            runtime: self.settings.runtime.clone(),
            value_type: self.value_type.clone(),
            context: self.context.clone(),
            may_fail: self.may_fail,
        }
    }
}

pub(super) enum Body {
    Lig(Preamble, Vec<Rule>),
    Tag(Preamble, Vec<TagStatement>),
    Automaton(Preamble, Machine, Vec<Transition>),
    Foreign(Foreign),
}

impl Body {
    /// The names of the rules, trees or transitions that are written here.
    pub(super) fn rule_names(&self) -> Vec<String> {
        match self {
            Self::Lig(_, rules) => rule_names(rules),
            Self::Tag(_, statements) => {
                let trees = statements.iter().filter_map(|statement| match statement {
                    TagStatement::Tree(tree) if !tree.is_copy => Some(tree.name.text.clone()),
                    _ => None,
                });
                trees.gather()
            }
            Self::Automaton(_, _, transitions) => names::of_transitions(transitions.len()),
            Self::Foreign(_) => Vec::new(),
        }
    }
}

/// The name of each alternative that the user wrote.
pub(super) fn rule_names(rules: &[Rule]) -> Vec<String> {
    names::of_rules(rules.iter().filter(|rule| !rule.is_copy).flat_map(|rule| {
        let given = rule.alternatives.iter().map(|alternative| alternative.name.as_ref());
        given.map(|name| (&*rule.left.symbol.text, name.map(|name| &*name.text)))
    }))
}

/// `from "path" { ... }`
pub(super) struct Foreign {
    pub(super) path: Name,
    pub(super) start: Option<Name>,
    pub(super) lemmas: Option<Name>,
    pub(super) morphs: Option<Name>,
}

/// The statements that several kinds of item share.
#[derive(Default)]
pub(super) struct Preamble {
    pub(super) start: Option<Name>,
    pub(super) start_features: Structure,
    pub(super) end: Option<Name>,
    pub(super) token: Option<Code>,
    pub(super) types: Vec<TypeDeclaration>,
    pub(super) context: Option<Context>,
    /// The tokens that `for` goes over.
    pub(super) loop_tokens: Vec<Member>,
    /// The names in statements that could not be parsed. These may have defined them, so they are not called undefined.
    pub(super) excused: Set<String>,
    /// The trees and families of a tulipac file that could not be parsed.
    pub(super) skipped: Set<String>,
}

pub(super) struct TypeDeclaration {
    pub(super) symbol: Name,
    pub(super) auxiliary: bool,
    pub(super) code: Code,
}

/// A lexeme, or a set of them.
pub(super) struct Terminal {
    pub(super) members: Vec<Member>,
}

#[derive(Clone)]
pub(super) struct Member {
    pub(super) lexeme: Lexeme,
    pub(super) pattern: Option<Code>,
    pub(super) weight: Weight,
    pub(super) place: Place,
}

/// `A[.. p q]`
pub(super) struct Indexed {
    pub(super) symbol: Name,
    /// Where `..` stands.
    pub(super) inherits: Option<Place>,
    pub(super) indices: Vec<Name>,
}

/// One pass through the body of a `for`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Turn(pub(super) u32);

pub(super) struct Rule {
    pub(super) left: Indexed,
    pub(super) alternatives: Vec<Alternative>,
    /// Whether a `for` has made a rule of the same text before.
    pub(super) is_copy: bool,
}

/// One of a rule, or of a group.
pub(super) struct Alternative {
    pub(super) children: Vec<Child>,
    pub(super) name: Option<Name>,
    pub(super) weight: Weight,
    pub(super) precedence: Option<Precedence>,
    pub(super) action: Option<Action>,
    /// A warning, if the action seems to hold the next alternative.
    pub(super) swallowed: Option<Diagnostic>,
    pub(super) place: Place,
    pub(super) site: Site,
}

/// `#[left(1)]`
#[derive(Clone, Copy)]
pub(super) struct Precedence {
    pub(super) level: u32,
    pub(super) associativity: Associativity,
    pub(super) place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Associativity {
    Left,
    Right,
    Neither,
}

pub(super) struct Child {
    pub(super) binding: Option<Binding>,
    pub(super) atom: Atom,
    /// How the atom is written.
    pub(super) text: String,
    pub(super) repetition: Option<Repetition>,
    pub(super) place: Place,
}

pub(super) enum Atom {
    Terminal(Terminal),
    Nonterminal(Indexed),
    Group(Vec<Alternative>),
    /// `!X`
    Negation(Box<Atom>),
    /// `$(...)`
    Text(Vec<Alternative>),
    /// `@`
    Position,
}

pub(super) struct Repetition {
    pub(super) count: Count,
    pub(super) separator: Option<Box<Child>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Count {
    /// `?`
    Optional,
    /// `*` and `**`
    Any,
    /// `+` and `++`
    Several,
}

impl Child {
    /// What it repeats, and any separator.
    pub(super) fn atoms(&self) -> impl Iterator<Item = &Atom> {
        let separator = self.repetition.iter().flat_map(|repetition| &repetition.separator);
        std::iter::once(&self.atom).chain(separator.map(|separator| &separator.atom))
    }
}

impl Atom {
    /// Calls `visit` on itself and each atom within it, from left to right.
    pub(super) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match self {
            Self::Group(alternatives) | Self::Text(alternatives) => {
                let children = alternatives.iter().flat_map(|alternative| &alternative.children);
                children.flat_map(Child::atoms).for_each(|atom| atom.walk(visit));
            }
            Self::Negation(inner) => inner.walk(visit),
            Self::Terminal(_) | Self::Nonterminal(_) | Self::Position => {}
        }
    }
}

pub(super) enum TagStatement {
    Tree(Tree),
    Family {
        name: Name,
        trees: Vec<Name>,
    },
    Entry(Entry),
    /// tulipac's `#include`.
    Include(Name),
}

pub(super) struct Tree {
    pub(super) name: Name,
    pub(super) is_sister: bool,
    /// In preorder.
    pub(super) nodes: Vec<Node>,
    pub(super) weight: Weight,
    pub(super) action: Option<Action>,
    pub(super) site: Site,
    /// The turns of the loops around it, the innermost last.
    pub(super) turns: Vec<Turn>,
    pub(super) is_copy: bool,
}

pub(super) struct Node {
    pub(super) parent: Option<usize>,
    pub(super) binding: Option<Binding>,
    pub(super) kind: NodeKind,
    pub(super) place: Place,
}

pub(super) enum NodeKind {
    Labelled(Box<Labelled>),
    Terminal(Terminal),
    Empty,
}

pub(super) struct Labelled {
    pub(super) label: Name,
    pub(super) name: Option<Name>,
    pub(super) mark: Option<NodeMark>,
    pub(super) constraint: Option<Constraint>,
    pub(super) features: NodeFeatures,
    /// `as name`
    pub(super) adjoined: Option<Binding>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NodeMark {
    Substitution,
    Foot,
    Anchor,
}

pub(super) struct Constraint {
    pub(super) kind: ConstraintKind,
    pub(super) trees: Option<Vec<Name>>,
    pub(super) place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ConstraintKind {
    Null,
    Selective,
    Obligatory,
}

pub(super) struct NodeFeatures {
    pub(super) top: Structure,
    pub(super) bottom: Structure,
}

/// A feature structure, as the value at the end of each path.
pub(super) type Structure = Vec<(Vec<String>, FeatureValue)>;

pub(super) enum FeatureValue {
    Atoms(Vec<String>),
    Variable(String),
}

/// `word ...` or `lemma ... { ... }`
pub(super) struct Entry {
    /// One for each anchor; `None` leaves it empty.
    pub(super) words: Vec<Option<Terminal>>,
    pub(super) target: Name,
    pub(super) is_family: bool,
    pub(super) features: Structure,
    /// `where name [top] [bottom], ...`
    pub(super) nodes: Vec<(Name, NodeFeatures)>,
    /// Those of a lemma.
    pub(super) forms: Option<Vec<Form>>,
    pub(super) weight: Weight,
    /// The turns of the loops around it, the innermost last.
    pub(super) turns: Vec<Turn>,
}

pub(super) struct Form {
    pub(super) words: Vec<Option<Terminal>>,
    pub(super) features: Structure,
    pub(super) weight: Weight,
    pub(super) place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Machine {
    LLia,
    RLia,
    Epda,
    Sd2sa,
}

pub(super) struct Transition {
    pub(super) sides: Sides,
    pub(super) read: Option<Terminal>,
    pub(super) place: Place,
}

/// What stands before and after a transition's arrow.
pub(super) enum Sides {
    Lia(Vec<Indexed>, Vec<Indexed>),
    Epda(Vec<EpdaCell>, Vec<EpdaCell>),
    Sd2sa(Box<(Configuration, Configuration)>),
}

pub(super) struct EpdaCell {
    pub(super) symbol: Name,
    pub(super) bracketed: bool,
}

/// `(w, A up B, b)`
pub(super) struct Configuration {
    pub(super) mode: Mode,
    pub(super) lower: Name,
    pub(super) upper: Option<(MarkKind, Name)>,
    pub(super) auxiliary: Auxiliary,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MarkKind {
    New,
    Horizontal,
    Up,
    Down,
}

/// What a configuration says of the auxiliary stack.
pub(super) enum Auxiliary {
    Any,
    /// `[]`
    Bottom,
    Top(Name),
}
