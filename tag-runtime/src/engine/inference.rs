//! What a tabulator logs of each inference when it is traced.

use crate::forest::{Edge, Node};

/// The rules that a trace tells apart.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Inference {
    #[default]
    Start,
    Swap,
    Keep,
    Call,
    Pass,
    Return,
    Push,
    Pop,
    EndOfPush,
    EndOfPop,
    Put,
    Take,
}

impl Inference {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Start => "start",
            Self::Swap => "swap",
            Self::Keep => "keep",
            Self::Call => "call",
            Self::Pass => "pass",
            Self::Return => "return",
            Self::Push => "push",
            Self::Pop => "pop",
            Self::EndOfPush => "end of push",
            Self::EndOfPop => "end of pop",
            Self::Put => "put",
            Self::Take => "take",
        }
    }
}

/// A rule and the item that set it off. Only traces keep it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cause {
    pub(super) rule: Inference,
    pub(super) trigger: Option<Node>,
}

#[derive(Clone)]
pub(super) struct Inferred<Item> {
    pub(super) item: Item,
    pub(super) end: u32,
    pub(super) node: Node,
    pub(super) edge: Edge,
    pub(super) cause: Cause,
}
