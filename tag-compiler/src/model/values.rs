//! What the rules and trees of a grammar compute.

use super::{Code, Name, Pattern, SymbolId};
use crate::collections::{Gather, Map};
use crate::diagnostic::Place;
use crate::ids::{Interner, ids};

ids! {
    /// A type of values.
    TypeId;
    /// The rank of the token at which something is written. All its copies in a `for` share it.
    Site;
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Unit,
    /// The user's, by its spelling.
    Declared(String),
    Token,
    /// What `$(...)` gives.
    Text,
    /// What `@` gives.
    Position,
    Optional(TypeId),
    List(TypeId),
    /// That of a group, which the Rust compiler finds.
    Inferred(Site),
}

/// The distinct types of a grammar's values.
#[derive(Clone, Debug)]
pub(crate) struct Types {
    pub(crate) all: Interner<TypeId, Type>,
    /// The Rust of each [`Type::Declared`], where it first stood.
    pub(crate) code: Map<TypeId, Code>,
}

/// How readily a value is taken for that of a rule without an action.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Interest {
    None,
    /// Tokens that are only repeated or optional, as white space is.
    Tokens,
    Value,
}

impl Types {
    pub(crate) const UNIT: TypeId = TypeId(0);
    pub(crate) const TOKEN: TypeId = TypeId(1);
    pub(crate) const TEXT: TypeId = TypeId(2);
    pub(crate) const POSITION: TypeId = TypeId(3);

    pub(crate) fn new() -> Self {
        let mut all = Interner::default();
        [Type::Unit, Type::Token, Type::Text, Type::Position].into_iter().for_each(|known| _ = all.intern(known));
        Self { all, code: Map::default() }
    }

    fn add(&mut self, code: &Code) -> TypeId {
        let spelling = code.tokens.to_string();
        if spelling == "()" {
            return Self::UNIT;
        }
        let id = self.all.intern(Type::Declared(spelling));
        self.code.entry(id).or_insert_with(|| code.clone());
        id
    }

    /// The type of each symbol, given the item's own and those that symbols declare.
    pub(crate) fn declare(&mut self, default: Option<&Code>, declared: &[(SymbolId, Code)]) -> SymbolTypes {
        let default = default.map_or(Self::UNIT, |code| self.add(code));
        SymbolTypes { default, own: declared.iter().map(|(symbol, code)| (*symbol, self.add(code))).gather() }
    }

    pub(crate) fn interest(&self, id: TypeId) -> Interest {
        match self.all[id] {
            Type::Unit => Interest::None,
            Type::Token => Interest::Tokens,
            Type::Optional(inner) | Type::List(inner) => self.interest(inner),
            Type::Declared(_) | Type::Text | Type::Position | Type::Inferred(_) => Interest::Value,
        }
    }

    /// The ranks and types of the operands among which a rule without an action finds its value.
    pub(crate) fn candidates(&self, operands: &[Operand]) -> Vec<(usize, TypeId)> {
        let typed = operands.iter().enumerate().filter_map(|(rank, operand)| match operand.source {
            Source::Child(id) => Some((rank, id)),
            Source::Position { .. } => Some((rank, Self::POSITION)),
            Source::Token { .. } | Source::Adjoined { .. } => None,
        });
        let mut typed: Vec<_> = typed.gather();
        let most = typed.iter().map(|&(_, id)| self.interest(id)).max().filter(|&most| most > Interest::None);
        typed.retain(|&(_, id)| Some(self.interest(id)) == most);
        typed
    }
}

pub(crate) struct SymbolTypes {
    default: TypeId,
    own: Map<SymbolId, TypeId>,
}

impl SymbolTypes {
    pub(crate) fn is_declared(&self, symbol: SymbolId) -> bool {
        self.own.contains_key(&symbol)
    }

    pub(crate) fn of(&self, symbol: SymbolId) -> TypeId {
        self.own.get(&symbol).copied().unwrap_or(self.default)
    }
}

/// `name:`, `mut name:` or `(a, b):`
#[derive(Clone, Debug)]
pub(crate) struct Binding {
    pub(crate) pattern: Code,
    pub(crate) names: Vec<Name>,
    pub(crate) place: Place,
}

/// `=> expression` or `=>? expression`
#[derive(Clone, Debug)]
pub(crate) struct Action {
    pub(crate) code: Code,
    pub(crate) may_fail: bool,
}

/// `context name: Type;`
#[derive(Clone, Debug)]
pub(crate) struct Context {
    pub(crate) name: Name,
    pub(crate) code: Code,
}

/// How a rule or tree makes its value from those of its parts.
#[derive(Clone, Debug)]
pub(crate) struct Reduction {
    /// In the order of the derivation.
    pub(crate) operands: Vec<Operand>,
    pub(crate) outcome: Outcome,
    pub(crate) result: TypeId,
    pub(crate) place: Place,
}

impl Reduction {
    /// That of a rule, tree or alternative that the user wrote.
    pub(crate) fn new(
        operands: Vec<Operand>,
        action: Option<&Action>,
        result: TypeId,
        place: Place,
        types: &Types,
    ) -> Self {
        let outcome = match (action, &types.candidates(&operands)[..]) {
            (Some(action), _) => Outcome::Action(action.clone()),
            (None, &[(rank, _)]) if result != Types::UNIT => Outcome::Builtin(Builtin::Operand(rank)),
            (None, _) => Outcome::Builtin(Builtin::Unit),
        };
        Self { operands, outcome, result, place }
    }

    pub(crate) fn action(&self) -> Option<&Action> {
        match &self.outcome {
            Outcome::Action(action) => Some(action),
            Outcome::Builtin(_) => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Operand {
    pub(crate) source: Source,
    pub(crate) binding: Option<Binding>,
    /// The pattern of a token, if it binds names.
    pub(crate) fields: Option<Pattern>,
}

impl From<Source> for Operand {
    fn from(source: Source) -> Self {
        Self { source, binding: None, fields: None }
    }
}

/// Where an operand comes from. Nodes are counted in preorder, so a rule's first child is node 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Source {
    /// The token at this node, which only an anchor that some entry leaves empty can lack.
    Token {
        node: u32,
        optional: bool,
    },
    Child(TypeId),
    /// The tree that may adjoin at this node.
    Adjoined {
        node: u32,
        value: TypeId,
    },
    /// The place before this node, or at the rule's end if it has no such node.
    Position {
        node: u32,
    },
}

impl Source {
    /// The type of the value that a step below has made for it.
    pub(crate) fn child_type(self) -> Option<TypeId> {
        match self {
            Self::Child(value) | Self::Adjoined { value, .. } => Some(value),
            Self::Token { .. } | Self::Position { .. } => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Outcome {
    Action(Action),
    Builtin(Builtin),
}

/// A value that needs none of the user's code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Builtin {
    Unit,
    /// The operand of this rank.
    Operand(usize),
    /// What the rule matches. Nothing below it is evaluated.
    Text,
    /// `None`, or `Some` of the one operand.
    Optional,
    /// A list of no operand, or of the one.
    List,
    /// The list that is the first operand, with the last operand added.
    Append,
}
