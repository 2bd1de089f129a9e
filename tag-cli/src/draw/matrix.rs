//! Feature structures as attribute-value matrices, and where their parts stand.

use std::collections::HashMap;

use tag_runtime::Features;

use crate::report::visible;

/// Deeper structures are cut off, which also bounds all recursion over a matrix.
const DEEPEST: usize = 12;

pub struct Value {
    /// The number in a box that marks it as shared.
    pub tag: Option<usize>,
    pub content: Content,
}

pub enum Content {
    /// Nothing is known, or the structure stands at an earlier place with the same tag.
    Nothing,
    Atoms(String),
    /// At least one.
    Rows(Vec<(String, Value)>),
}

/// Makes the matrices of the structures of one tree. With any `wanted` names, it shows only those features.
pub fn matrices(structures: &[&Features], wanted: &[String]) -> Vec<Option<Value>> {
    let mut reader = Reader { wanted, uses: HashMap::new(), tags: HashMap::new() };
    let values: Vec<_> = structures.iter().map(|features| reader.read(features, &mut Vec::new())).collect();
    values.into_iter().map(|value| reader.tidy(value)).collect()
}

struct Reader<'a> {
    wanted: &'a [String],
    /// How often each shared value is shown.
    uses: HashMap<usize, usize>,
    /// The new numbers of those that are shown more than once.
    tags: HashMap<usize, usize>,
}

impl Reader<'_> {
    fn read<'a>(&mut self, features: &'a Features, path: &mut Vec<&'a str>) -> Value {
        let tag = features.shared(path);
        let is_repeated = tag.is_some_and(|tag| *self.uses.entry(tag).and_modify(|uses| *uses += 1).or_insert(1) > 1);
        let atoms: Vec<_> = features.atoms(path).collect();
        let is_wanted =
            |name: &&str| !path.is_empty() || self.wanted.is_empty() || self.wanted.iter().any(|own| own == name);
        let names: Vec<_> = features.names(path).filter(is_wanted).collect();
        let content = if !atoms.is_empty() {
            Content::Atoms(visible(&atoms.join("/")).into_owned())
        } else if is_repeated || names.is_empty() {
            Content::Nothing
        } else if path.len() == DEEPEST {
            Content::Atoms("...".to_owned())
        } else {
            let rows = names.into_iter().map(|name| {
                path.push(name);
                let value = self.read(features, path);
                path.pop();
                (visible(name).into_owned(), value)
            });
            Content::Rows(rows.collect())
        };
        Value { tag, content }
    }

    /// Drops the tags that stand alone, and then what says nothing.
    fn tidy(&mut self, Value { tag, content }: Value) -> Option<Value> {
        let next = self.tags.len() + 1;
        let tag = tag.filter(|tag| self.uses[tag] > 1).map(|tag| *self.tags.entry(tag).or_insert(next));
        let content = match content {
            Content::Rows(rows) => {
                let rows: Vec<_> =
                    rows.into_iter().filter_map(|(name, value)| Some((name, self.tidy(value)?))).collect();
                if rows.is_empty() { Content::Nothing } else { Content::Rows(rows) }
            }
            other => other,
        };
        (tag.is_some() || !matches!(content, Content::Nothing)).then_some(Value { tag, content })
    }
}

/// A part of a matrix. Widths are in the unit of a format, and heights in rows.
pub enum Part<'a> {
    Name(&'a str),
    Atoms(&'a str),
    Tag(usize),
    Brackets { width: usize, rows: usize, depth: usize },
}

/// The sizes of a format.
pub struct Metrics {
    pub text: fn(&str) -> usize,
    pub tag: fn(usize) -> usize,
    pub space: usize,
    pub bracket: usize,
}

/// Matrices one below the other, with all their parts placed.
#[derive(Default)]
pub struct Block<'a> {
    pub width: usize,
    pub rows: usize,
    /// Each with its left edge and its first row.
    pub parts: Vec<(usize, usize, Part<'a>)>,
}

impl<'a> Block<'a> {
    pub fn new(matrices: &'a [(&'static str, Value)], metrics: &Metrics) -> Self {
        let mut block = Self::default();
        let indent = column(matrices.iter().map(|&(side, _)| side), metrics);
        for (side, value) in matrices {
            block.parts.extend((!side.is_empty()).then_some((
                0,
                block.rows + (height(value) - 1) / 2,
                Part::Name(side),
            )));
            block.width = block.place(value, [indent, block.rows], 0, metrics).max(block.width);
            block.rows += height(value);
        }
        block
    }

    /// Gives the right edge.
    fn place(&mut self, value: &'a Value, [mut left, top]: [usize; 2], depth: usize, metrics: &Metrics) -> usize {
        if let Some(tag) = value.tag {
            self.parts.push((left, top + (height(value) - 1) / 2, Part::Tag(tag)));
            left += (metrics.tag)(tag) + if matches!(value.content, Content::Nothing) { 0 } else { metrics.space };
        }
        match &value.content {
            Content::Nothing => left,
            Content::Atoms(atoms) => {
                self.parts.push((left, top, Part::Atoms(atoms)));
                left + (metrics.text)(atoms)
            }
            Content::Rows(rows) => {
                let (names, mut row, mut right) = (left + metrics.bracket, top, left);
                let values = names + column(rows.iter().map(|(name, _)| name.as_str()), metrics);
                for (name, value) in rows {
                    self.parts.push((names, row + (height(value) - 1) / 2, Part::Name(name)));
                    right = right.max(self.place(value, [values, row], depth + 1, metrics) + metrics.bracket);
                    row += height(value);
                }
                self.parts.push((left, top, Part::Brackets { width: right - left, rows: row - top, depth }));
                right
            }
        }
    }
}

fn height(value: &Value) -> usize {
    if let Content::Rows(rows) = &value.content { rows.iter().map(|(_, value)| height(value)).sum() } else { 1 }
}

/// The width of a column of names, with the space after it.
fn column<'a>(names: impl Iterator<Item = &'a str>, metrics: &Metrics) -> usize {
    names.filter(|name| !name.is_empty()).map(|name| (metrics.text)(name) + metrics.space).max().unwrap_or(0)
}
