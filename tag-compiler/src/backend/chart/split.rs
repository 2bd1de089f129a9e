//! Splits each term by where its strings have tokens: nowhere, on one side of the foot, or on both.
//!
//! Only the last kind needs a gap. A string on one side of its foot is an ordinary span, and one without tokens is the
//! same everywhere. So the chart is cubic where nothing wraps, and has no rules for empty strings.

use tag_runtime::__private::{Form, Join, Phrase, PhraseKind, Spelling};

use super::phrases::Phrases;
use super::terms::{Leaf, Rule, TermId, Terms};
use crate::collections::{Collection, Gather, Map, Order};
use crate::ids::{Id, IdVec};
use crate::numbering::{runtime_label, runtime_terminal};

/// Where a string has tokens. Without a foot, they count as on the left.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Extent {
    foot: bool,
    left: bool,
    right: bool,
}

impl Extent {
    fn of_leaf(leaf: Leaf) -> Self {
        Self { foot: matches!(leaf, Leaf::Foot { .. }), left: matches!(leaf, Leaf::Terminal(_)), right: false }
    }

    fn is_silent(self) -> bool {
        !self.left && !self.right
    }

    fn wraps(self) -> bool {
        self.left && self.right
    }

    fn of_rule(rule: Rule, first: Self, second: Self) -> Self {
        let Self { left, right, .. } = first;
        match (rule.wraps, first.foot, second.foot) {
            (true, _, false) => Self { foot: false, left: left || right || second.left, right: false },
            (false, true, _) => Self { foot: true, left, right: right || second.left },
            (_, _, foot) => Self { foot, left: left || second.left, right: right || second.right },
        }
    }
}

/// The extents that the strings of each term have. They are sorted, so that no other term bears on their order.
fn extents(terms: &Terms) -> IdVec<TermId, Vec<Extent>> {
    let mut users = IdVec::filled(Vec::new(), terms.all.len());
    for (target, term) in terms.all.enumerate() {
        term.rules
            .iter()
            .for_each(|&rule| [rule.left, rule.right].into_iter().for_each(|part| users[part].push((target, rule))));
    }
    let mut extents = IdVec::filled(Vec::new(), terms.all.len());
    let mut found: Vec<_> =
        terms.all.enumerate().filter_map(|(id, term)| Some((id, Extent::of_leaf(term.leaf?)))).gather();
    while let Some((term, extent)) = found.pop() {
        if extents[term].contains(&extent) {
            continue;
        }
        extents[term].push(extent);
        for &(target, rule) in &users[term] {
            let made = pairs(&extents, rule).map(|(first, second)| Extent::of_rule(rule, first, second));
            found.add_all(made.filter(|made| !extents[target].contains(made)).map(|made| (target, made)));
        }
    }
    extents.iter_mut().for_each(|extents| extents.order());
    extents
}

fn pairs(extents: &IdVec<TermId, Vec<Extent>>, rule: Rule) -> impl Iterator<Item = (Extent, Extent)> {
    extents[rule.left].iter().flat_map(move |&first| extents[rule.right].iter().map(move |&second| (first, second)))
}

/// The strings of a term that have one extent.
#[derive(Clone, Copy)]
struct Part {
    phrase: Phrase,
    extent: Extent,
}

struct Splitter<'a> {
    terms: &'a Terms,
    phrases: Phrases,
    known: Map<(TermId, Extent), Phrase>,
    pending: Vec<(TermId, Part)>,
}

/// The phrases that some derivation uses. Each that has a gap still names itself as its approach.
pub(super) fn phrases(terms: &Terms) -> Phrases {
    let extents = extents(terms);
    let mut splitter = Splitter { terms, phrases: Phrases::default(), known: Map::default(), pending: Vec::new() };
    for &extent in &extents[Terms::START] {
        let phrase = Some(splitter.part(Terms::START, extent).phrase);
        *if extent.is_silent() { &mut splitter.phrases.empty } else { &mut splitter.phrases.start } = phrase;
    }
    for &root in &terms.roots {
        extents[root].iter().for_each(|&extent| _ = splitter.part(root, extent));
    }
    while let Some((term, target)) = splitter.pending.pop() {
        for &rule in &terms.all[term].rules {
            for (first, second) in pairs(&extents, rule) {
                if Extent::of_rule(rule, first, second) == target.extent {
                    let (first, second) = (splitter.part(rule.left, first), splitter.part(rule.right, second));
                    let join = splitter.join(target, rule, first, second);
                    splitter.phrases.all[target.phrase].joins.push(join);
                }
            }
        }
    }
    splitter.phrases.guards = terms.guards.clone();
    splitter.phrases
}

impl Splitter<'_> {
    fn part(&mut self, id: TermId, extent: Extent) -> Part {
        let (term, phrases) = (&self.terms.all[id], &mut self.phrases);
        let phrase = match term.leaf {
            Some(Leaf::Nothing | Leaf::Foot { hole: false }) => phrases.leaf(PhraseKind::Nothing),
            Some(Leaf::Foot { hole: true }) => phrases.leaf(PhraseKind::Hole),
            Some(Leaf::Label(label)) => phrases.leaf(PhraseKind::Label(runtime_label(label))),
            Some(Leaf::Terminal(terminal)) => phrases.leaf(PhraseKind::Terminal(runtime_terminal(terminal))),
            None => *self.known.entry((id, extent)).or_insert_with(|| {
                let kind = match (extent.left, extent.right) {
                    (false, false) => PhraseKind::Silent,
                    (true, true) => PhraseKind::Gapped { approach: Phrase::new(phrases.all.len()) },
                    _ => PhraseKind::Solid,
                };
                let phrase = phrases.fresh(kind, term.guard);
                phrases.all[phrase].term = Some(id);
                self.pending.push((id, Part { phrase, extent }));
                phrase
            }),
        };
        Part { phrase, extent }
    }

    /// A part as the operand of a join that needs its gap, if it has a foot.
    fn with_gap(&mut self, Part { phrase, extent }: Part) -> Phrase {
        match extent {
            Extent { foot: true, left: true, right: false } => self.phrases.leaf(PhraseKind::BeforeGap(phrase)),
            Extent { foot: true, left: false, right: true } => self.phrases.leaf(PhraseKind::AfterGap(phrase)),
            _ => phrase,
        }
    }

    fn join(&mut self, target: Part, Rule { wraps, spelling, .. }: Rule, first: Part, second: Part) -> Join {
        let join = |form, left, right, spelling| Join { target: target.phrase, form, left, right, spelling };
        match (first.extent.is_silent(), second.extent.is_silent()) {
            (true, true) => return join(Form::Silent, first.phrase, second.phrase, spelling),
            (true, false) => return join(Form::Unit, second.phrase, first.phrase, flipped(spelling)),
            (false, true) => {
                let form = if first.extent.wraps() && !target.extent.foot { Form::WrapSilent } else { Form::Unit };
                return join(form, first.phrase, second.phrase, spelling);
            }
            (false, false) => {}
        }
        // What stands on one side of its foot does not wrap, but goes beside the other part.
        let beside = Part { extent: Extent { foot: false, left: true, right: false }, ..first };
        let (left, right, spelling) = match (wraps, first.extent.left, first.extent.right) {
            (false, ..) => (first, second, spelling),
            (true, true, true) => return join(Form::Wrap, first.phrase, self.with_gap(second), spelling),
            (true, true, false) => (beside, second, spelling),
            (true, false, _) => (second, beside, flipped(spelling)),
        };
        match (target.extent.wraps(), left.extent.foot) {
            (false, _) => join(Form::Pair, left.phrase, right.phrase, spelling),
            (true, false) => join(Form::Prefix, left.phrase, self.with_gap(right), spelling),
            (true, true) => join(Form::Suffix, self.with_gap(left), right.phrase, spelling),
        }
    }
}

/// The spelling of the same edge, once its operands have changed places.
fn flipped(spelling: Spelling) -> Spelling {
    match spelling {
        Spelling::InOrder => Spelling::Reversed,
        Spelling::Reversed => Spelling::InOrder,
        Spelling::RightFills => Spelling::LeftFills,
        Spelling::LeftFills => Spelling::RightFills,
    }
}
