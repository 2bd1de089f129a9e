//! The Lisp expressions of XTAG's grammar and tree files, kept flat.

use crate::diagnostic::Diagnostic;
use crate::limits::{Limit, Limits};
use crate::read::sources::Text;

/// A file's expressions in preorder.
pub(super) struct Lisp<'a>(Vec<Cell<'a>>);

struct Cell<'a> {
    kind: Kind,
    /// A symbol, the inside of a string, or a list's opening parenthesis.
    text: &'a str,
    /// The cell after this expression.
    end: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Symbol,
    String,
    List,
}

#[derive(Clone, Copy)]
pub(super) struct Expression<'a> {
    cells: &'a [Cell<'a>],
    index: usize,
}

impl<'a> Lisp<'a> {
    /// Parses a part of a text.
    pub(super) fn parse(text: Text<'a>, part: &'a str, limits: &Limits) -> Result<Self, Diagnostic> {
        let mut cells = vec![Cell { kind: Kind::List, text: &part[..0], end: 0 }];
        let (mut open, mut rest) = (Vec::new(), part.trim_start());
        while let Some(first) = rest.bytes().next() {
            let end = cells.len() + 1;
            let length = match first {
                b';' => rest.find('\n').unwrap_or(rest.len()),
                b'(' => {
                    open.push(cells.len());
                    limits.check(Limit::Nesting, open.len()).map_err(|exceeded| exceeded.at(text.place(&rest[..1])))?;
                    cells.push(Cell { kind: Kind::List, text: &rest[..1], end });
                    1
                }
                b')' => {
                    let list = open.pop().ok_or_else(|| text.error(&rest[..1], "this `)` closes nothing"))?;
                    cells[list].end = cells.len();
                    1
                }
                b'"' => {
                    let mut escaped = false;
                    let length = rest[1..].bytes().position(|byte| {
                        let closes = !escaped && byte == b'"';
                        escaped = !escaped && byte == b'\\';
                        closes
                    });
                    let length = length.ok_or_else(|| text.error(&rest[..1], "this quote is never closed"))?;
                    cells.push(Cell { kind: Kind::String, text: &rest[1..=length], end });
                    length + 2
                }
                _ => {
                    let length =
                        rest.find(|next: char| next.is_whitespace() || "()\";".contains(next)).unwrap_or(rest.len());
                    cells.push(Cell { kind: Kind::Symbol, text: &rest[..length], end });
                    length
                }
            };
            rest = rest[length..].trim_start();
        }
        if let Some(list) = open.pop() {
            return Err(text.error(cells[list].text, "this `(` is never closed"));
        }
        cells[0].end = cells.len();
        Ok(Self(cells))
    }

    /// The file as one list.
    pub(super) fn top(&self) -> Expression<'_> {
        Expression { cells: &self.0, index: 0 }
    }
}

impl<'a> Expression<'a> {
    /// The slice of the file that marks its place.
    pub(super) fn text(self) -> &'a str {
        self.cells[self.index].text
    }

    /// The inside of a string, with its escapes as written.
    pub(super) fn string(self) -> Option<&'a str> {
        (self.cells[self.index].kind == Kind::String).then(|| self.text())
    }

    pub(super) fn is(self, symbol: &str) -> bool {
        self.cells[self.index].kind == Kind::Symbol && self.text().eq_ignore_ascii_case(symbol)
    }

    /// The elements of a list. Anything else has none.
    pub(super) fn elements(self) -> impl Iterator<Item = Self> {
        let Self { cells, index } = self;
        let inside = move |next: &usize| *next < cells[index].end;
        std::iter::successors(Some(index + 1).filter(inside), move |&element| Some(cells[element].end).filter(inside))
            .map(move |index| Self { cells, index })
    }

    pub(super) fn first(self) -> Option<Self> {
        self.elements().next()
    }

    /// What follows a keyword among the elements, unless that is `NIL`.
    pub(super) fn value(self, keyword: &str) -> Option<Self> {
        self.elements().skip_while(|element| !element.is(keyword)).nth(1).filter(|value| !value.is("nil"))
    }
}
