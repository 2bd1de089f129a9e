//! `Serialize` for results. Trees are flat lists in preorder, so that no serializer recurses on their depth.

use alloc::vec::Vec;
use core::fmt::Display;

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::{Address, Derivation, DerivedNode, DerivedTree, Error, ErrorKind, Expected, Operation, Rule, Step, Token};
use crate::forest::{Count, Weight};

/// Writes a struct with these fields.
macro_rules! fields {
    ($serializer:ident, $name:literal, $($field:ident: $value:expr),* $(,)?) => {{
        let mut fields = $serializer.serialize_struct($name, [$(stringify!($field)),*].len())?;
        $(fields.serialize_field(stringify!($field), &$value)?;)*
        fields.end()
    }};
}

/// Writes each type as the string that it displays.
macro_rules! as_text {
    ($($type:ty),*) => {$(
        /// As the string that it displays.
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }
    )*};
}

as_text!(Address, Count, Expected<'_>, Rule<'_>, Weight, Text<'_>);

struct Text<'a>(&'a dyn Display);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.0.fmt(f)
    }
}

/// As `syntax`, `unknown_word`, `feature_clash`, `limit`, `ambiguous`, `cycle`, `action` or `bad_tags`.
impl Serialize for ErrorKind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(match self {
            Self::Syntax => "syntax",
            Self::UnknownWord => "unknown_word",
            Self::FeatureClash => "feature_clash",
            Self::Limit(_) => "limit",
            Self::Ambiguous => "ambiguous",
            Self::Cycle => "cycle",
            Self::Action => "action",
            Self::BadTags => "bad_tags",
        })
    }
}

/// As `substitution`, `adjunction` or `sister_adjunction`.
impl Serialize for Operation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(match self {
            Self::Substitution => "substitution",
            Self::Adjunction => "adjunction",
            Self::SisterAdjunction => "sister_adjunction",
        })
    }
}

/// As `kind`, `message`, `position`, `found`, `expected`, `can_end`, `span`, `line` and `column`.
///
/// `expected` lists each token, so where a negated set of characters can stand it has over a million.
impl Serialize for Error {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (line, column) = self.line_column().unzip();
        fields!(serializer, "Error",
            kind: self.kind(),
            message: Text(&self.message()),
            position: self.position(),
            found: self.found(),
            expected: self.expected().collect::<Vec<_>>(),
            can_end: self.can_end(),
            span: self.span(),
            line: line,
            column: column,
        )
    }
}

/// As `position` and `text`.
impl Serialize for Token<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        fields!(serializer, "Token", position: self.position(), text: self.text())
    }
}

/// As `rule`, `operation`, `address`, `span`, `gap`, `tokens`, and the number of its `children`.
impl Serialize for Step<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let attachment = self.attachment();
        fields!(serializer, "Step",
            rule: self.rule(),
            operation: attachment.as_ref().map(|attachment| attachment.operation()),
            address: attachment.as_ref().map(|attachment| attachment.address()),
            span: self.span(),
            gap: self.gap(),
            tokens: self.tokens().collect::<Vec<_>>(),
            children: self.children().count(),
        )
    }
}

/// As the list of its [`steps`](Derivation::steps).
impl Serialize for Derivation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.steps().collect::<Vec<_>>().serialize(serializer)
    }
}

/// As `label`, whether it is a `token`, `span`, and the number of its `children`.
impl Serialize for DerivedNode<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        fields!(serializer, "DerivedNode",
            label: self.label(),
            token: self.token().is_some(),
            span: self.span(),
            children: self.children().count(),
        )
    }
}

/// As the list of its [`nodes`](DerivedTree::nodes).
impl Serialize for DerivedTree {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.nodes())
    }
}
