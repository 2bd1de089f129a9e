//! Precedence, as a nonterminal for each level.
//!
//! An alternative is *open* on a side where it has its own nonterminal. Precedence only chooses among readings: an
//! operator must bind tighter than its parent if it is open towards the parent's operator. So a loose prefix operator
//! may follow a tight infix one, as in `2 ^ -3`.

use super::{fresh, plain, plain_child};
use crate::collections::Map;
use crate::diagnostic::Diagnostic;
use crate::ids::{IdVec, Interner, ids};
use crate::limits::{Limit, Limits};
use crate::model::{ChildKind, Lig, Role, Rule, SymbolId, Weight, WrittenId};
use crate::read::syntax::{Associativity, Precedence};

ids! {
    /// A nonterminal that stands for some [`Floors`].
    FloorsId;
}

/// Wider than the number in a mark, so that there are levels above them all.
type Level = u64;

/// That of an alternative without a mark.
const TIGHTEST: Level = 1 << 32;
const NO_LEVEL: Level = Level::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fixity {
    Infix,
    Prefix,
    Postfix,
}

struct Operator {
    rule: Rule,
    fixity: Fixity,
    level: Level,
    /// The least levels that its left and right operands may have.
    operands: [Level; 2],
}

/// The least level that an operator of each fixity may have.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Floors {
    infix: Level,
    prefix: Level,
    postfix: Level,
}

/// Whether a rule starts, and whether it ends, with its own nonterminal.
pub(super) fn open_sides(symbol: SymbolId, right: &[ChildKind]) -> [bool; 2] {
    let is_own =
        |child: Option<&ChildKind>| child.and_then(ChildKind::nonterminal).is_some_and(|child| child.symbol == symbol);
    [right.len() > 1 && is_own(right.first()), is_own(right.last())]
}

pub(super) fn rewrite(
    lig: &mut Lig,
    marks: &IdVec<WrittenId, Option<Precedence>>,
    limits: &Limits,
) -> Result<(), Diagnostic> {
    let mut ladders = Map::<SymbolId, (Precedence, Vec<Rule>)>::default();
    let mut levels = Map::default();
    for (written, &mark) in lig.written.iter().zip(marks.iter()) {
        let Some(mark) = mark else { continue };
        ladders.entry(written.left.symbol).or_insert((mark, Vec::new()));
        if *levels.entry((written.left.symbol, mark.level)).or_insert(mark.associativity) != mark.associativity {
            let fault =
                Diagnostic::error(mark.place, format!("level {} has another associativity already", mark.level));
            return Err(fault.hint("the operators of one level are all `left`, all `right` or all `nonassoc`"));
        }
    }
    for rule in std::mem::take(&mut lig.rules).iter().cloned() {
        match ladders.get_mut(&rule.left.symbol) {
            Some((_, rules)) => rules.push(rule),
            None => _ = lig.rules.push(rule),
        }
    }
    let others = lig.rules.len();
    for (symbol, (first, rules)) in ladders.into_sorted() {
        let mut ladder = Ladder::new(lig, symbol, rules, marks);
        let mut done = 0;
        while done < ladder.symbols.len() {
            ladder.expand(FloorsId(done as u32));
            done += 1;
            limits
                .check(Limit::Copies, ladder.lig.rules.len() - others)
                .map_err(|exceeded| exceeded.at(first.place))?;
        }
    }
    Ok(())
}

/// The levels of one nonterminal.
struct Ladder<'a> {
    lig: &'a mut Lig,
    operators: Vec<Operator>,
    /// The nonterminal of the alternatives that are open on neither side.
    closed: SymbolId,
    floors: Interner<FloorsId, Floors>,
    /// The first is the user's.
    symbols: IdVec<FloorsId, SymbolId>,
}

impl<'a> Ladder<'a> {
    fn new(lig: &'a mut Lig, symbol: SymbolId, rules: Vec<Rule>, marks: &IdVec<WrittenId, Option<Precedence>>) -> Self {
        let name = format!("{}_operand", lig.nonterminals[symbol]);
        let (closed, mut operators) = (fresh(&mut lig.nonterminals, &name), Vec::new());
        for mut rule in rules {
            let fixity = match open_sides(symbol, &rule.right) {
                [true, true] => Fixity::Infix,
                [false, true] => Fixity::Prefix,
                [true, false] => Fixity::Postfix,
                [false, false] => {
                    rule.left.symbol = closed;
                    lig.rules.push(rule);
                    continue;
                }
            };
            let mark = if let Role::Written(id) = rule.role { marks[id] } else { None };
            let level = mark.map_or(TIGHTEST, |mark| mark.level.into());
            let operands = [Associativity::Left, Associativity::Right]
                .map(|side| level + Level::from(mark.is_some_and(|mark| mark.associativity != side)));
            operators.push(Operator { rule, fixity, level, operands });
        }
        let mut ladder = Self { lig, operators, closed, floors: Interner::default(), symbols: IdVec::default() };
        ladder.floors.intern(ladder.tightened(Floors { infix: 0, prefix: 0, postfix: 0 }));
        ladder.symbols.push(symbol);
        ladder
    }

    /// Raises each floor to a level that some operator has, so that floors which admit the same are equal.
    fn tightened(&self, Floors { infix, prefix, postfix }: Floors) -> Floors {
        let least = |fixity, floor| {
            let admitted =
                self.operators.iter().filter(|operator| operator.fixity == fixity && operator.level >= floor);
            admitted.map(|operator| operator.level).min().unwrap_or(NO_LEVEL)
        };
        Floors {
            infix: least(Fixity::Infix, infix),
            prefix: least(Fixity::Prefix, prefix),
            postfix: least(Fixity::Postfix, postfix),
        }
    }

    fn symbol(&mut self, floors: Floors) -> SymbolId {
        let floors = self.tightened(floors);
        if floors == (Floors { infix: NO_LEVEL, prefix: NO_LEVEL, postfix: NO_LEVEL }) {
            return self.closed;
        }
        let id = self.floors.intern(floors);
        if self.floors.len() > self.symbols.len() {
            let name = format!("{}_level{}", self.lig.nonterminals[self.symbols[FloorsId(0)]], id.0);
            self.symbols.push(fresh(&mut self.lig.nonterminals, &name));
        }
        self.symbols[id]
    }

    /// Adds the infix operators of the lowest level or, once there are none, all the others; and a link to the rest.
    fn expand(&mut self, id: FloorsId) {
        let (floors, left) = (self.floors[id], self.symbols[id]);
        for rank in 0..self.operators.len() {
            let Operator { ref rule, fixity, level, operands: [before, after] } = self.operators[rank];
            let stands_here = match fixity {
                Fixity::Infix => level == floors.infix,
                Fixity::Prefix => floors.infix == NO_LEVEL && level >= floors.prefix,
                Fixity::Postfix => floors.infix == NO_LEVEL && level >= floors.postfix,
            };
            let Some(mut rule) = stands_here.then(|| rule.clone()) else { continue };
            rule.left.symbol = left;
            if let (Fixity::Infix | Fixity::Postfix, Some(ChildKind::Nonterminal(first))) =
                (fixity, rule.right.first_mut())
            {
                first.symbol = self.symbol(Floors { infix: before, prefix: before, ..floors });
            }
            if let (Fixity::Infix | Fixity::Prefix, Some(ChildKind::Nonterminal(last))) =
                (fixity, rule.right.last_mut())
            {
                last.symbol = self.symbol(Floors { infix: after, postfix: after, ..floors });
            }
            self.lig.rules.push(rule);
        }
        let rest = match floors.infix {
            NO_LEVEL => self.closed,
            level => self.symbol(Floors { infix: level + 1, ..floors }),
        };
        let right = vec![plain_child(rest, true)];
        self.lig.rules.push(Rule { left: plain(left, true), right, weight: Weight::ONE, role: Role::Link });
    }
}
