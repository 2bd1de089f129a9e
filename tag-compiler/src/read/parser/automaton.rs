//! The transitions of hand-written automata.

use super::item::ItemKind;
use super::{Parsed, Parser};
use crate::model::Mode;
use crate::read::syntax::{Auxiliary, Body, Configuration, EpdaCell, Machine, MarkKind, Sides, Terminal, Transition};

impl Parser<'_> {
    pub(super) fn automaton(&mut self, machine: Machine) -> Body {
        let (preamble, transitions) = self.preamble_and(ItemKind::Automaton(machine), |parser| match machine {
            Machine::LLia | Machine::RLia => {
                parser.transition(|parser| parser.cells(|parser| parser.indexed("a stack symbol")), Sides::Lia)
            }
            Machine::Epda => parser.transition(|parser| parser.cells(Self::epda_cell), Sides::Epda),
            Machine::Sd2sa => parser.transition(Self::configuration, |from, to| Sides::Sd2sa(Box::new((from, to)))),
        });
        Body::Automaton(preamble, machine, transitions)
    }

    fn transition<T>(&mut self, side: fn(&mut Self) -> Parsed<T>, sides: fn(T, T) -> Sides) -> Parsed<Transition> {
        let start = self.position;
        let from = side(self)?;
        let read = self.arrow()?;
        let sides = sides(from, side(self)?);
        let place = self.since(start);
        self.expect(";")?;
        Ok(Transition { sides, read, place })
    }

    /// `->` or `-"a"->`
    fn arrow(&mut self) -> Parsed<Option<Terminal>> {
        if self.eat("->") {
            return Ok(None);
        }
        if !self.eat("-") {
            return Err(self.expected("`->` or `-\"word\"->`"));
        }
        let read = if self.eat_unit() { None } else { Some(self.terminal()?) };
        self.expect("->")?;
        Ok(read)
    }

    fn cells<T>(&mut self, cell: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut cells = vec![cell(self)?];
        while self.is_name_at(self.position) || self.opens('[') {
            cells.push(cell(self)?);
        }
        Ok(cells)
    }

    fn epda_cell(&mut self) -> Parsed<EpdaCell> {
        let symbol = |parser: &mut Self| parser.name("a stack symbol");
        let bracketed = self.opens('[');
        if bracketed && self.is_at(self.position + 1, "..") {
            self.position += 1;
            return Err(self
                .expected("a stack symbol")
                .hint("an EPDA has no index lists; brackets mark a second stack"));
        }
        Ok(EpdaCell { symbol: if bracketed { self.group('[', symbol)? } else { symbol(self)? }, bracketed })
    }

    fn configuration(&mut self) -> Parsed<Configuration> {
        const MARKS: &[(&str, MarkKind)] =
            &[("new", MarkKind::New), ("hor", MarkKind::Horizontal), ("up", MarkKind::Up), ("down", MarkKind::Down)];
        self.group('(', |parser| {
            let mode = parser.choice(&[("w", Mode::Write), ("e", Mode::Erase)]);
            let mode = mode.ok_or_else(|| parser.expected("the mode `w` or `e`"))?;
            parser.expect(",")?;
            let lower = parser.name("a stack symbol")?;
            let upper = match parser.choice(MARKS) {
                Some(mark) => Some((mark, parser.name("a stack symbol")?)),
                None if parser.at_end() || parser.is(",") => None,
                None => return Err(parser.expected("the mark `new`, `hor`, `up` or `down`")),
            };
            let auxiliary = match parser.eat(",") {
                false => Auxiliary::Any,
                true if parser.opens('[') => parser.group('[', |_| Ok(Auxiliary::Bottom))?,
                true => Auxiliary::Top(parser.name("an index, or `[]` for the bottom")?),
            };
            Ok(Configuration { mode, lower, upper, auxiliary })
        })
    }
}
