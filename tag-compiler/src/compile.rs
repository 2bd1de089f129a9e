//! From a checked item to a parser.

use std::sync::Arc;

use proc_macro2::TokenStream;
use tag_runtime::__private::{Definition, Describe, Machines, Program};
use tag_runtime::{Grammar, Parser, ReadsText};

use crate::collections::Collection;
use crate::diagnostic::Diagnostic;
use crate::model::{Body, Item, Outward};
use crate::numbering::terminal_count;
use crate::read::{Supertag, inventory};
use crate::{backend, emit, features, tables};

/// Builds the automata and tables of an item. There is no result only if one of the diagnostics is an error.
///
/// ```
/// use tag_compiler::{ReadOptions, compile, read_str};
///
/// let reading = read_str("lig Pairs { start S; S -> 'a' | S S; }", &ReadOptions::new());
/// let (compiled, diagnostics) = compile(&reading.items()[0]);
/// assert!(diagnostics.is_empty());
///
/// let mut parser = compiled.unwrap().grammar().parser();
/// assert_eq!(parser.parse("aaaa")?.count(), 5);
/// # Ok::<(), tag_runtime::Error>(())
/// ```
pub fn compile(item: &Item) -> (Option<Compiled<'_>>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let mut outward = match &item.body {
        Body::Tag(tag) if item.header.strategy.is_none() || item.header.supertags => {
            Some(Outward::of(tag, item.header.supertags))
        }
        _ => None,
    };
    let features = features::build(item, outward.as_mut(), &mut diagnostics);
    let built = backend::build(item, outward.as_ref(), &mut diagnostics).map_err(|error| diagnostics.push(error)).ok();
    if item.header.deterministic {
        diagnostics.add_all(backend::determinism(item).map(|verdict| verdict.errors(item)).unwrap_or_default());
    }
    let built = built.filter(|_| !diagnostics.iter().any(Diagnostic::is_error));
    let compiled = built.map(|mut built| {
        if let (Body::Tag(tag), Some(outward), true) = (&item.body, &outward, item.header.supertags) {
            built.machines.tagged = Some(backend::tagged_tables(&item.body, tag, outward, Some(tag.start)));
        }
        let definition = Arc::new(tables::build(item, built.machines, features));
        Compiled { item, definition, facts: built.facts, blueprint: Arc::new(built.blueprint) }
    });
    diagnostics.retain(|diagnostic| diagnostic.is_error() || !item.header.allow_warnings);
    (compiled, diagnostics)
}

/// A grammar of some trees, each with its name, which takes only tagged input. Without a `start`, any initial tree
/// makes a sentence.
///
/// Which other trees it has does not change how a tie falls in a sentence, but whether any is auxiliary does.
pub fn compile_supertags<'a>(
    trees: impl IntoIterator<Item = (&'a str, &'a Supertag)>,
    start: Option<&str>,
) -> InMemory {
    let mut item = inventory(trees, start.unwrap_or_default()).expect("only a lexicon can reach a limit");
    if let Body::Tag(tag) = &mut item.body {
        tag.has_all_sites = tag.trees.iter().any(|tree| tree.foot.is_some());
    }
    let Body::Tag(tag) = &item.body else { unreachable!("trees make a TAG") };
    let tagged = backend::tagged_tables(&item.body, tag, &Outward::of(tag, true), start.map(|_| tag.start));
    let machines = Machines { terminals: terminal_count(&item.alphabet), tagged: Some(tagged), ..Machines::default() };
    InMemory(Program::for_tables(Arc::new(tables::build(&item, machines, None))))
}

/// The tables of one item, which can be run in memory or written as Rust.
#[derive(Clone, Debug)]
pub struct Compiled<'a> {
    item: &'a Item,
    definition: Arc<Definition>,
    facts: Vec<(&'static str, String)>,
    blueprint: Arc<backend::Blueprint>,
}

impl Compiled<'_> {
    /// The grammar, to parse with at once.
    pub fn grammar(&self) -> InMemory {
        InMemory(Program::for_tables(self.definition.clone()))
    }

    /// The items that `tag_grammar!` generates. They need only `tag-runtime`, so they can be checked in.
    pub fn to_rust(&self) -> TokenStream {
        emit::parser(self.item, &self.definition, &self.blueprint)
    }

    /// Names and values for people to read: the sizes of the automata, and whether the grammar was pure.
    pub fn facts(&self) -> impl Iterator<Item = (&str, &str)> {
        self.facts.iter().map(|(name, value)| (*name, value.as_str()))
    }

    /// More facts, which take time to find: whether the grammar is deterministic, and its choices.
    #[doc(hidden)]
    pub fn determinism(&self) -> Vec<(&'static str, String)> {
        backend::determinism(self.item).map(backend::Determinism::facts).unwrap_or_default()
    }

    /// The name of each group of tables, and its bytes.
    pub fn table_sizes(&self) -> impl Iterator<Item = (&str, usize)> {
        let Definition { machines, vocabulary, categories, rules, features } = &*self.definition;
        let size = |tables: &dyn Describe| tables.describe().size();
        let vocabulary = size(vocabulary) + size(categories);
        [("machines", size(machines)), ("vocabulary", vocabulary), ("rules", size(rules)), ("features", size(features))]
            .into_iter()
    }
}

/// A grammar whose tables are in memory. Clones share them.
///
/// It reads text and split tokens. If the grammar declares a token type, each word names one of its patterns.
/// Actions are Rust, so they run only in generated code.
#[derive(Clone, Debug)]
pub struct InMemory(Program);

impl InMemory {
    /// A new parser for the grammar.
    pub fn parser(&self) -> Parser<Self> {
        Parser::new(self.clone())
    }

    /// Whether a text is split into characters, and not into words.
    pub fn reads_chars(&self) -> bool {
        self.0.definition.vocabulary.reads_chars()
    }

    /// Whether the grammar has this word or character. A default for unknown words does not count.
    pub fn lists(&self, token: &str) -> bool {
        self.0.definition.vocabulary.lists(token)
    }

    /// Whether this is a TAG that does not list the word, and gives it the trees of unknown words.
    pub fn guesses(&self, token: &str) -> bool {
        let Definition { vocabulary, rules, .. } = &*self.0.definition;
        let has_default = vocabulary.unknown_word.is_some_and(|word| vocabulary.terminals(word).next().is_some());
        rules.trees && has_default && !vocabulary.lists(token)
    }
}

impl Grammar for InMemory {
    fn program(&self) -> Program {
        self.0.clone()
    }
}

impl ReadsText for InMemory {}
