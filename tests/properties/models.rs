//! The transitions of the four models of automaton, as they act on real stacks.

use std::hash::Hash;

use crate::dice::Dice;

/// Runs start with this symbol.
pub const START: char = 'I';

/// Draws the parts of a transition.
pub struct Draw<'a, 'b> {
    pub dice: &'a mut Dice<'b>,
    pub symbols: &'static [char],
}

impl Draw<'_, '_> {
    fn symbol(&mut self) -> char {
        self.dice.pick(self.symbols)
    }

    fn index(&mut self) -> char {
        self.dice.pick(&['p', 'q'])
    }

    fn maybe_index(&mut self) -> Option<char> {
        self.dice.chance(40).then(|| self.index())
    }
}

/// A transition, without what it reads.
pub trait Model: Clone {
    type Stacks: Clone + Eq + Hash;
    const KEYWORD: &str;

    fn initial() -> Self::Stacks;
    /// The symbol, if a run may end like this.
    fn ending(stacks: &Self::Stacks) -> Option<char>;
    /// It falls on the way to an ending.
    fn size(stacks: &Self::Stacks) -> usize;
    /// A transition that looks for the symbols on top of these stacks. It may still not apply.
    fn random(draw: &mut Draw, stacks: &Self::Stacks) -> Self;
    /// From one ending to another.
    fn finish(from: char, to: char) -> Self;
    fn apply(&self, stacks: &Self::Stacks) -> Option<Self::Stacks>;
    /// The text before the arrow and after it.
    fn sides(&self) -> [String; 2];
}

#[derive(Clone, Copy, PartialEq)]
enum List {
    /// `[]`
    Empty,
    /// `[..]` or `[.. p]`
    Rest(Option<char>),
}

const REST: List = List::Rest(None);

/// A transition of an L-LIA or an R-LIA: the top cells before it and after it.
#[derive(Clone)]
pub struct Lia<const LEFT: bool>([Vec<(char, List)>; 2]);

impl<const LEFT: bool> Model for Lia<LEFT> {
    type Stacks = Vec<(char, String)>;
    const KEYWORD: &str = if LEFT { "l_lia" } else { "r_lia" };

    fn initial() -> Self::Stacks {
        vec![(START, String::new())]
    }

    fn ending(cells: &Self::Stacks) -> Option<char> {
        (Self::size(cells) == 1).then(|| cells[0].0)
    }

    fn size(cells: &Self::Stacks) -> usize {
        cells.iter().map(|(_, list)| 1 + list.len()).sum()
    }

    fn random(draw: &mut Draw, cells: &Self::Stacks) -> Self {
        let (top, under) = (cells[cells.len() - 1].0, cells[cells.len().saturating_sub(2)].0);
        let (one, other) = (draw.symbol(), draw.symbol());
        let [take, put] = [draw.maybe_index(), draw.maybe_index()].map(List::Rest);
        Self(match (draw.dice.below(8), LEFT) {
            (0, _) => [vec![(top, take)], vec![(one, REST)]],
            (1, _) => [vec![(top, REST)], vec![(one, List::Rest(Some(draw.index())))]],
            (2, true) => [vec![(top, List::Rest(Some(draw.index())))], vec![(one, REST)]],
            (2, false) => [vec![(top, take)], vec![(one, put)]],
            (3, _) | (4, false) => [vec![(top, REST)], vec![(one, REST), (other, List::Empty)]],
            (4 | 5, true) => [vec![(top, REST)], vec![(one, List::Empty), (other, REST)]],
            (_, true) => [vec![(under, REST), (top, List::Empty)], vec![(one, REST)]],
            (5, false) => [vec![(under, take), (top, List::Empty)], vec![(one, put)]],
            (_, false) => [vec![(under, List::Empty), (top, take)], vec![(one, put)]],
        })
    }

    fn finish(from: char, to: char) -> Self {
        Self([vec![(from, REST)], vec![(to, REST)]])
    }

    fn apply(&self, cells: &Self::Stacks) -> Option<Self::Stacks> {
        let [from, to] = &self.0;
        let (kept, replaced) = cells.split_at(cells.len().checked_sub(from.len())?);
        let mut rest = "";
        for ((symbol, list), (wanted, pattern)) in replaced.iter().zip(from) {
            match *pattern {
                _ if symbol != wanted => return None,
                List::Empty if !list.is_empty() => return None,
                List::Empty => {}
                List::Rest(None) => rest = list,
                List::Rest(Some(index)) => rest = list.strip_suffix(index)?,
            }
        }
        let added = to.iter().map(|&(symbol, list)| match list {
            List::Empty => (symbol, String::new()),
            List::Rest(top) => (symbol, rest.chars().chain(top).collect()),
        });
        Some(kept.iter().cloned().chain(added).collect())
    }

    fn sides(&self) -> [String; 2] {
        let text = |&(symbol, list): &(char, List)| match list {
            List::Empty => format!("{symbol}[]"),
            List::Rest(None) => format!("{symbol}[..]"),
            List::Rest(Some(index)) => format!("{symbol}[.. {index}]"),
        };
        self.0.each_ref().map(|cells| cells.iter().map(text).collect::<Vec<_>>().join(" "))
    }
}

#[derive(Clone, Copy)]
pub enum Epda {
    Swap(char, char),
    Push(char, char),
    Pop(char, char, char),
    WrapAbove(char, char),
    WrapBelow(char, char),
    Unwrap(char, char, char),
}

impl Model for Epda {
    /// Each stack starts with `[`.
    type Stacks = String;
    const KEYWORD: &str = "epda";

    fn initial() -> String {
        format!("[{START}")
    }

    fn ending(stacks: &String) -> Option<char> {
        stacks.chars().last().filter(|_| stacks.len() == 2)
    }

    fn size(stacks: &String) -> usize {
        stacks.len()
    }

    fn random(draw: &mut Draw, stacks: &String) -> Self {
        let mut symbols = stacks.chars().rev().filter(|&symbol| symbol != '[');
        let (top, under, new) = (symbols.next().unwrap(), symbols.next().unwrap_or(START), draw.symbol());
        let removals = [Self::Pop(under, top, new), Self::Unwrap(under, top, new)];
        let others = [Self::Swap, Self::Push, Self::Push, Self::WrapAbove, Self::WrapBelow].map(|form| form(top, new));
        draw.dice.pick(&[&removals[..], &removals, &others].concat())
    }

    fn finish(from: char, to: char) -> Self {
        Self::Swap(from, to)
    }

    fn apply(&self, stacks: &String) -> Option<String> {
        let (Self::Swap(top, _)
        | Self::Push(top, _)
        | Self::Pop(_, top, _)
        | Self::WrapAbove(top, _)
        | Self::WrapBelow(top, _)
        | Self::Unwrap(_, top, _)) = *self;
        let below = stacks.strip_suffix(top)?;
        Some(match *self {
            Self::Swap(_, new) => format!("{below}{new}"),
            Self::Push(_, new) => format!("{stacks}{new}"),
            Self::Pop(under, _, new) => format!("{}{new}", below.strip_suffix(under)?),
            Self::WrapAbove(_, new) => format!("{stacks}[{new}"),
            Self::WrapBelow(_, new) => {
                let (lower, rest) = below.rsplit_once('[')?;
                format!("{lower}[{top}[{rest}{new}")
            }
            Self::Unwrap(under, _, new) => format!("{}{new}", below.strip_suffix('[')?.strip_suffix(under)?),
        })
    }

    fn sides(&self) -> [String; 2] {
        match *self {
            Self::Swap(top, new) => [format!("{top}"), format!("{new}")],
            Self::Push(top, new) => [format!("{top}"), format!("{top} {new}")],
            Self::Pop(under, top, new) => [format!("{under} {top}"), format!("{new}")],
            Self::WrapAbove(top, new) => [format!("{top}"), format!("{top} [{new}]")],
            Self::WrapBelow(top, new) => [format!("{top}"), format!("[{top}] {new}")],
            Self::Unwrap(under, top, new) => [format!("{under} [{top}]"), format!("{new}")],
        }
    }
}

/// The mode, and the tops of the master stack and of the auxiliary stack; or the mode and both stacks.
///
/// The marks on the master stack are `|` for new, `-` for hor, `/` for up and `\` for down. On the auxiliary stack,
/// `w` or `e` starts a session that was opened in that mode. In a transition, `#` matches either.
type Tops = (char, String, String);

#[derive(Clone)]
pub struct Sd2sa([Tops; 2]);

impl Model for Sd2sa {
    type Stacks = Tops;
    const KEYWORD: &str = "sd2sa";

    fn initial() -> Tops {
        ('w', START.into(), "w".into())
    }

    fn ending((mode, master, auxiliary): &Tops) -> Option<char> {
        master.chars().next().filter(|_| (*mode, master.len(), auxiliary.as_str()) == ('e', 1, "w"))
    }

    fn size((mode, master, _): &Tops) -> usize {
        master.len() + usize::from(*mode == 'w')
    }

    fn random(draw: &mut Draw, (_, master, _): &Tops) -> Self {
        let (top, new, mode) = (&master[master.len() - 1..], draw.symbol().to_string(), draw.dice.pick(&['w', 'e']));
        let (index, none) = (draw.index().to_string(), String::new());
        let (form, under) = (draw.dice.below(8), master.chars().nth_back(2).unwrap_or(START));
        if form < 2 {
            let (from, to) = draw.dice.pick(&[('w', 'w'), ('w', 'e'), ('w', 'e'), ('e', 'e')]);
            let check = draw.dice.pick(&["", "#"]);
            return Self([(from, top.into(), check.into()), (to, new, check.into())]);
        }
        // What the auxiliary stack shows without the mark and with it.
        let (mark, without, with) = match draw.dice.below(7) {
            0 => ('|', none, mode.to_string()),
            1 => ('-', none.clone(), none),
            2 | 3 => ('/', none, index),
            _ => ('\\', index, none),
        };
        let outer = |usual| if mark == '|' { mode } else { usual };
        Self(match form {
            2..=5 => [(outer('w'), top.into(), without), ('w', format!("{top}{mark}{new}"), with)],
            _ => [('e', format!("{under}{mark}{top}"), with), (outer('e'), new, without)],
        })
    }

    fn finish(from: char, to: char) -> Self {
        Self([from, to].map(|symbol| ('e', symbol.into(), String::new())))
    }

    fn apply(&self, (mode, master, auxiliary): &Tops) -> Option<Tops> {
        let [from, to] = &self.0;
        let master = master.strip_suffix(&from.1).filter(|_| *mode == from.0)?;
        let auxiliary = match from.2.as_str() {
            "#" => auxiliary.ends_with(['w', 'e']).then(|| auxiliary.clone())?,
            top => format!("{}{}", auxiliary.strip_suffix(top)?, to.2),
        };
        Some((to.0, format!("{master}{}", to.1), auxiliary))
    }

    fn sides(&self) -> [String; 2] {
        self.0.each_ref().map(|(mode, master, auxiliary)| {
            let master =
                master.replace('|', " new ").replace('-', " hor ").replace('/', " up ").replace('\\', " down ");
            match auxiliary.as_str() {
                "" | "w" | "e" => format!("({mode}, {master})"),
                "#" => format!("({mode}, {master}, [])"),
                index => format!("({mode}, {master}, {index})"),
            }
        })
    }
}
