//! A line of XTAG's lexicon, and the trees that it selects.

use super::Catalog;
use super::index::FAMILY_ALIASES;
use super::trees::tree_name;
use crate::collections::{Gather, Map, Order, Set};
use crate::diagnostic::{Diagnostic, listed};
use crate::model::{NodeNameId, SelectionId, Tree, TreeId};
use crate::read::builder::{TagBuilder, unmatchable};
use crate::read::faults::Faults;
use crate::read::sources::Text;
use crate::read::trees::anchors;

/// One line of the lexicon or of the defaults.
#[derive(Default)]
pub(super) struct Line<'a> {
    /// Stems with their parts of speech, such as `P2`.
    pub(super) words: Vec<(&'a str, &'a str)>,
    pub(super) trees: &'a str,
    pub(super) families: &'a str,
    pub(super) templates: &'a str,
}

impl<'a> Line<'a> {
    pub(super) fn parse(text: Text, written: &'a str) -> Result<Self, Diagnostic> {
        let (mut line, mut stem) = (Self::default(), None);
        let malformed =
            |part| text.error(part, "expected `<<ENTRY>>stem<<POS>>category` and then `<<TREES>>` or `<<FAMILY>>`");
        for field in written.strip_prefix("<<").ok_or_else(|| malformed(written))?.split("<<") {
            let (key, value) = field.split_once(">>").ok_or_else(|| malformed(field))?;
            match (key, stem.take()) {
                ("ENTRY", None) => stem = Some(word(text, value)?),
                ("POS", Some(stem)) => line.words.push((stem, value.trim())),
                ("TREES", None) if line.trees.is_empty() => line.trees = value.trim(),
                ("FAMILY", None) if line.families.is_empty() => line.families = value.trim(),
                ("FEATURES", None) if line.templates.is_empty() => line.templates = value.trim(),
                ("INDEX" | "EXAMPLES" | "COMMENTS", None) => {}
                _ => return Err(malformed(key)),
            }
        }
        let is_whole = stem.is_none() && !line.words.is_empty() && line.trees.len() + line.families.len() > 0;
        if is_whole { Ok(line) } else { Err(malformed(written)) }
    }
}

fn word<'a>(text: Text, written: &'a str) -> Result<&'a str, Diagnostic> {
    unmatchable(written.trim()).map_or(Ok(written.trim()), |message| Err(text.error(written, message)))
}

/// `P2` is of the category `P`, and fills the anchor `P_2`.
pub(super) fn split_subscript(part_of_speech: &str) -> (&str, &str) {
    let has_digit = part_of_speech.ends_with(|last: char| last.is_ascii_digit());
    part_of_speech.split_at(part_of_speech.len() - usize::from(has_digit))
}

/// The name of an anchor, and its word.
pub(super) type Coanchor<'a> = (&'a str, &'a str);

/// Trees in which the words of a line, and then its coanchors, fill the same anchors.
#[derive(Clone)]
pub(super) struct Group<'a> {
    pub(super) trees: SelectionId,
    pub(super) anchors: Vec<NodeNameId>,
    pub(super) coanchors: Vec<Coanchor<'a>>,
}

/// `Tnx0V`, or `Tnx0N1V[N_1 = word]`.
struct Target<'a> {
    name: &'a str,
    coanchors: Vec<Coanchor<'a>>,
}

/// Takes the first target off a list.
fn next_target<'a>(text: Text, rest: &mut &'a str) -> Result<Target<'a>, Diagnostic> {
    let (name, tail) = rest.split_at(rest.find(|next: char| next.is_whitespace() || next == '[').unwrap_or(rest.len()));
    *rest = tail.trim_start();
    let Some(opened) = rest.strip_prefix('[') else { return Ok(Target { name, coanchors: Vec::new() }) };
    let malformed = text.error(rest, "expected `[anchor = word]`");
    let halves = opened.split_once(']');
    *rest = halves.map_or("", |(_, after)| after.trim_start());
    let pairs: Option<Vec<_>> =
        halves.and_then(|(inside, _)| inside.split(',').map(|pair| pair.split_once('=')).collect());
    let coanchors =
        pairs.ok_or(malformed)?.into_iter().map(|(anchor, written)| Ok((anchor.trim(), word(text, written)?)));
    Ok(Target { name, coanchors: coanchors.try_gather()? })
}

pub(super) struct Selector<'a> {
    catalog: &'a Catalog,
    /// The names that have been taken for others, with a warning.
    guessed: Set<&'a str>,
}

impl<'a> Selector<'a> {
    pub(super) fn new(catalog: &'a Catalog) -> Self {
        Self { catalog, guessed: Set::default() }
    }

    /// The trees that a line selects, and why others that it names are left out.
    pub(super) fn select(
        &mut self,
        tag: &mut TagBuilder,
        text: Text,
        line: &Line<'a>,
        faults: &mut Faults,
    ) -> (Vec<Group<'a>>, Vec<Diagnostic>) {
        let (mut groups, mut flaws) = (Map::<_, Vec<TreeId>>::default(), Vec::new());
        for (mut rest, is_family) in [(line.trees, false), (line.families, true)] {
            while !rest.is_empty() {
                let find = if is_family { Self::family } else { Self::trees };
                let named = next_target(text, &mut rest)
                    .and_then(|target| Ok((find(self, text, target.name, faults)?, target)));
                let Ok((trees, target)) = named.map_err(|flaw| flaws.push(flaw)) else { continue };
                let mut unfit = Vec::new();
                for &tree in &trees {
                    match fill(tag, &tag.trees[tree], line, &target.coanchors) {
                        Some(anchors) => groups.entry((anchors, target.coanchors.clone())).or_default().push(tree),
                        None => unfit.push(tag.trees[tree].name.text.as_str()),
                    }
                }
                if !unfit.is_empty() {
                    let message =
                        format!("the entry's words do not fit the anchors of {}", listed(unfit.into_iter(), 3));
                    flaws.push(text.error(target.name, message));
                }
            }
        }
        let groups = groups.into_iter().map(|((anchors, coanchors), mut trees)| {
            trees.order();
            trees.dedup();
            Group { trees: tag.lexicon.selections.intern(trees), anchors, coanchors }
        });
        (groups.gather(), flaws)
    }

    /// A name may lack the `alpha` or `beta` of its tree.
    fn trees(&mut self, text: Text, written: &'a str, faults: &mut Faults) -> Result<Vec<TreeId>, Diagnostic> {
        let (name, Catalog { trees, skipped, .. }) = (tree_name(written), self.catalog);
        if let Some(&tree) = trees.get(&name) {
            return Ok(vec![tree]);
        }
        let longer = ["alpha", "beta"].map(|prefix| format!("{prefix}{name}"));
        let found: Vec<_> = longer.iter().filter_map(|name| trees.get(name)).copied().gather();
        if found.len() > 1 && self.guessed.insert(written) {
            faults.guess(text.error(written, format!("`{name}` is read as both `alpha{name}` and `beta{name}`")));
        }
        if !found.is_empty() {
            Ok(found)
        } else if longer.iter().chain([&name]).any(|name| skipped.contains(name)) {
            Err(text.error(written, format!("the tree `{name}` has a flaw")))
        } else {
            let fault = text.error(written, format!("the tree `{name}` is undefined"));
            Err(faults.suggest(fault, &name, trees.keys().map(String::as_str)))
        }
    }

    fn family(&mut self, text: Text, name: &'a str, faults: &mut Faults) -> Result<Vec<TreeId>, Diagnostic> {
        let families = &self.catalog.families;
        let alias = FAMILY_ALIASES.iter().find(|(alias, _)| *alias == name).map(|&(_, real)| real);
        let Some((real, trees)) = families.get_key_value(name).or_else(|| families.get_key_value(alias?)) else {
            let fault = text.error(name, format!("the family `{name}` is undefined"));
            return Err(faults.suggest(fault, name, families.keys().map(String::as_str)));
        };
        if real != name && self.guessed.insert(name) {
            faults.guess(text.error(name, format!("no file has the family `{name}`, so it is read as `{real}`")));
        }
        match trees.is_empty() {
            true => Err(text.error(name, format!("the family `{name}` has no tree"))),
            false => Ok(trees.clone()),
        }
    }
}

/// The anchor of each word and then of each coanchor, if they fill all the anchors of a tree.
///
/// A word goes to the anchor of its name. Failing that, one without a subscript takes the last left of its category.
fn fill(tag: &TagBuilder, tree: &Tree, line: &Line, coanchors: &[Coanchor]) -> Option<Vec<NodeNameId>> {
    let mut free: Vec<_> = anchors(tree).filter_map(|anchor| anchor.name.zip(anchor.kind.label())).gather();
    let names = line.words.iter().map(|&(_, part)| match split_subscript(part) {
        (category, "") => category.to_owned(),
        (category, digit) => format!("{category}_{digit}"),
    });
    let mut take = |name: String| {
        let rank = free.iter().position(|&(anchor, _)| tag.node_names[anchor] == name);
        rank.map(|rank| free.remove(rank).0)
    };
    let mut filled: Vec<_> = names.chain(coanchors.iter().map(|&(name, _)| name.to_owned())).map(&mut take).gather();
    for (anchor, &(_, part)) in filled.iter_mut().zip(&line.words).filter(|(anchor, _)| anchor.is_none()) {
        let alike: Vec<_> = free.extract_if(.., |&mut (_, label)| tag.labels[label] == part).gather();
        let [(only, _)] = alike[..] else { return None };
        *anchor = Some(only);
    }
    filled.into_iter().collect::<Option<_>>().filter(|_| free.is_empty())
}
