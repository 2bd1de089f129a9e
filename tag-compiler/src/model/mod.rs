//! A grammar or automaton whose names are resolved and whose form is checked.
//!
//! Every reader ends here, and every later pass starts here.

mod alphabet;
mod automaton;
mod features;
mod lig;
mod outward;
mod pattern;
mod slots;
mod strategy;
mod tag;
mod values;

pub(crate) use alphabet::*;
pub(crate) use automaton::*;
pub(crate) use features::*;
pub(crate) use lig::*;
pub(crate) use outward::*;
pub(crate) use pattern::*;
use proc_macro2::TokenStream;
pub(crate) use slots::Slot;
pub use strategy::Strategy;
pub(crate) use tag::*;
pub(crate) use values::*;

use crate::diagnostic::Place;
use crate::limits::Limits;

/// One grammar or automaton, which becomes one parser.
#[derive(Clone, Debug)]
pub struct Item {
    pub(crate) header: Header,
    pub(crate) alphabet: Alphabet,
    pub(crate) body: Body,
}

impl Item {
    /// The name of its parser.
    pub fn name(&self) -> &str {
        &self.header.name.text
    }

    /// The same item, with the choice of strategy left to the compiler.
    #[doc(hidden)]
    pub fn without_strategy(&self) -> Self {
        Self { header: Header { strategy: None, ..self.header.clone() }, ..self.clone() }
    }
}

/// What stands before an item's braces.
#[derive(Clone, Debug)]
pub(crate) struct Header {
    pub(crate) name: Name,
    /// Doc comments and the attributes that are not ours, each with its `#[...]`.
    pub(crate) attributes: TokenStream,
    pub(crate) visibility: TokenStream,
    /// `None` leaves the choice to the compiler.
    pub(crate) strategy: Option<Strategy>,
    pub(crate) limits: Limits,
    pub(crate) allow_warnings: bool,
    /// `#[deterministic]`
    pub(crate) deterministic: bool,
    /// `#[supertags]`
    pub(crate) supertags: bool,
    /// The path of `tag_runtime`, from `#[runtime(path)]`.
    pub(crate) runtime: Option<Code>,
    /// The type after `->`: the value of every symbol that declares no other.
    pub(crate) value_type: Option<Code>,
    pub(crate) context: Option<Context>,
    /// Whether any action is written with `=>?`.
    pub(crate) may_fail: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Body {
    Lig(Box<Lig>),
    Tag(Box<Tag>),
    Automaton(Automaton),
}

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub(crate) text: String,
    pub(crate) place: Place,
}

/// The user's Rust: a type, pattern, path or expression.
#[derive(Clone, Debug)]
pub(crate) struct Code {
    pub(crate) tokens: TokenStream,
}

/// A finite factor above zero. A derivation weighs the product of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Weight(u64);

impl Weight {
    pub(crate) const ONE: Self = Self(1f64.to_bits());

    pub(crate) fn new(factor: f64) -> Option<Self> {
        (factor.is_finite() && factor > 0.0).then(|| Self(factor.to_bits()))
    }

    pub(crate) fn factor(self) -> f64 {
        f64::from_bits(self.0)
    }
}
