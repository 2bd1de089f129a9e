//! From the text of a tag to its tree.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use tag_compiler::Supertag;

use crate::report::visible;

/// So many bracketed trees are remembered, so that memory stays flat however many an input has.
const MOST_REMEMBERED: usize = 20_000;
/// How many characters of a tag a message quotes.
const QUOTED: usize = 120;

pub struct Tag {
    /// As it stands in the input.
    pub text: Box<str>,
    pub id: TreeId,
    /// `None` if the text is a name.
    pub tree: Option<Supertag>,
    /// Whether that tree is auxiliary.
    pub adjoins: bool,
}

/// Within a sentence, two tags have the same id if they are the same tree. For a grammar's tree it is its index.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TreeId(pub usize);

pub struct Tags {
    by_text: FxHashMap<Box<str>, Arc<Tag>>,
    /// `None` if tags are names.
    by_tree: Option<FxHashMap<Supertag, TreeId>>,
    /// How many trees have had an id.
    trees: usize,
}

impl Tags {
    pub fn bracketed() -> Self {
        Self { by_text: FxHashMap::default(), by_tree: Some(FxHashMap::default()), trees: 0 }
    }

    pub fn named<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let tag = |(index, name): (usize, &str)| {
            (name.into(), Arc::new(Tag { text: name.into(), id: TreeId(index), tree: None, adjoins: false }))
        };
        Self { by_text: names.enumerate().map(tag).collect(), by_tree: None, trees: 0 }
    }

    pub fn begin_sentence(&mut self) {
        if let Some(by_tree) = self.by_tree.as_mut().filter(|_| self.by_text.len() > MOST_REMEMBERED) {
            by_tree.clear();
            self.by_text.clear();
        }
    }

    /// Fails with what is wrong with the tag.
    pub fn find(&mut self, text: &str) -> Result<Arc<Tag>, String> {
        if let Some(tag) = self.by_text.get(text) {
            return Ok(tag.clone());
        }
        let Some(by_tree) = &mut self.by_tree else {
            let hint = if text.starts_with('(') { "; with `--grammar`, a tag is the name of a tree" } else { "" };
            return Err(format!("unknown tag {}: the grammar has no such tree{hint}", quoted(text)));
        };
        let tree = text.parse::<Supertag>().map_err(|fault| {
            let hint = if text.contains(['(', ')', '<']) { "" } else { "; if tags are names, give `--grammar`" };
            format!("malformed tree {}: {}{hint}", quoted(text), visible(&fault))
        })?;
        let id = *by_tree.entry(tree.clone()).or_insert(TreeId(self.trees));
        self.trees = self.trees.max(id.0 + 1);
        let tag = Arc::new(Tag { text: text.into(), id, adjoins: tree.is_auxiliary(), tree: Some(tree) });
        self.by_text.insert(text.into(), tag.clone());
        Ok(tag)
    }
}

/// Some of the input, as a message shows it.
pub fn quoted(text: &str) -> String {
    let (shown, rest) = text.char_indices().nth(QUOTED).map_or((text, ""), |(end, _)| (&text[..end], "..."));
    format!("`{}{rest}`", visible(shown))
}
