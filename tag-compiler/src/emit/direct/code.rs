//! The code of a state, before it is Rust, and how many pieces that differ only in their numbers become one.

use crate::collections::{Collection, Gather, Map, Order};
use crate::emit::recipes::RecipeId;

/// What a piece of code can branch on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key {
    State,
    /// The sort of the next token.
    Next,
    /// The sort of the token so many after it.
    Peek(usize),
    /// The index on top.
    Top,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Number {
    Is(u32),
    /// The number for each value that the key has when the state is reached.
    By(Key, Vec<(u32, u32)>),
}

/// A call of the method of `Run` that has this name.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Call {
    Place,
    Shift(Number),
    Push(Number),
    Pop,
    Reduce(Number),
    Record(RecipeId),
    Enter(Number),
    Replace(usize, Number),
    /// Replaces so many levels by the state after a nonterminal.
    Goto {
        levels: usize,
        nonterminal: u32,
    },
    /// Leaves the stack as it is.
    Stay,
}

/// Any value of a key that has no arm is left to the table.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Code {
    /// The last call gives the new state.
    Calls(Vec<Call>),
    Match(Key, Vec<(Vec<u32>, Code)>),
    If(Key, Number, Box<Code>),
}

/// Fewer pieces than this keep their own code, which is easier to read and needs no lookups.
const FAMILY: usize = 12;

impl Code {
    /// Gives `None` if there are no arms.
    pub(super) fn choose(key: Key, arms: impl IntoIterator<Item = (u32, Self)>) -> Option<Self> {
        let mut distinct = Map::<_, Vec<_>>::default();
        arms.into_iter().for_each(|(value, code)| distinct.entry(code).or_default().push(value));
        let arms = distinct.into_iter().map(|(code, values)| (values, code));
        let mut arms = if let Key::Peek(_) = key { arms.gather() } else { families(key, arms) };
        Some(match &arms[..] {
            [] => return None,
            [(values, _)] if values.len() == 1 => Self::If(key, Number::Is(values[0]), Box::new(arms.pop()?.1)),
            _ => Self::Match(key, arms),
        })
    }

    /// All its calls.
    pub(super) fn calls(&self) -> Vec<&Call> {
        match self {
            Self::Calls(calls) => calls.iter().gather(),
            Self::Match(_, arms) => arms.iter().flat_map(|(_, code)| code.calls()).gather(),
            Self::If(_, _, code) => code.calls(),
        }
    }

    fn numbers<'a>(&'a mut self, numbers: &mut Vec<&'a mut Number>) {
        match self {
            Self::Calls(calls) => numbers.add_all(calls.iter_mut().filter_map(|call| match call {
                Call::Shift(number) | Call::Push(number) | Call::Reduce(number) => Some(number),
                Call::Enter(number) | Call::Replace(_, number) => Some(number),
                Call::Place | Call::Pop | Call::Record(_) | Call::Goto { .. } | Call::Stay => None,
            })),
            Self::Match(_, arms) => arms.iter_mut().for_each(|(_, code)| code.numbers(numbers)),
            Self::If(_, number, code) => {
                numbers.push(number);
                code.numbers(numbers);
            }
        }
    }

    /// Changes each plain number in turn.
    fn renumber(mut self, mut change: impl FnMut(u32) -> Number) -> Self {
        let mut numbers = Vec::new();
        self.numbers(&mut numbers);
        for number in numbers {
            if let Number::Is(plain) = *number {
                *number = change(plain);
            }
        }
        self
    }
}

/// Makes one piece of each large family, which looks its numbers up by the key. The copies of a `for` give such
/// families, and would otherwise make code in proportion to the square of their number.
pub(super) fn families(key: Key, pieces: impl Iterator<Item = (Vec<u32>, Code)>) -> Vec<(Vec<u32>, Code)> {
    let mut families = Map::<_, Vec<_>>::default();
    for (values, code) in pieces {
        let mut numbers = Vec::new();
        let outline = code.renumber(|number| {
            numbers.push(number);
            Number::Is(0)
        });
        families.entry(outline).or_default().push((values, numbers));
    }
    let mut merged = Vec::new();
    for (outline, members) in families {
        for members in members.chunks(if members.len() < FAMILY { 1 } else { members.len() }) {
            let mut holes = 0..;
            let code = outline.clone().renumber(|_| {
                let hole = holes.next().expect("the range has no end");
                let all = members
                    .iter()
                    .flat_map(|(values, numbers)| values.iter().map(move |&value| (value, numbers[hole])));
                let first = members[0].1[hole];
                if all.clone().all(|(_, number)| number == first) {
                    Number::Is(first)
                } else {
                    Number::By(key, all.gather())
                }
            });
            merged.push((members.iter().flat_map(|(values, _)| values).copied().gather::<Vec<_>>(), code));
        }
    }
    merged.order_by(|(values, _)| values[0]);
    merged
}
