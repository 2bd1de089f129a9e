//! From a grammar's text or file to a parser, in one call.

use std::fmt;
use std::path::Path;

use crate::collections::Gather;
use crate::compile::{InMemory, compile};
use crate::diagnostic::{Diagnostic, listed};
use crate::model::Item;
use crate::read::{ReadOptions, Reading, read_file, read_str};

/// Reads and compiles the text of a `.tg` file. Warnings are dropped; [`read_str`] and [`compile`] give them too.
///
/// ```
/// use tag_compiler::{ReadOptions, load_str};
///
/// let options = ReadOptions::new().other_files(false);
/// let grammar = load_str("lig Pairs { start S; S -> 'a' | S S; }", &options)?;
/// assert_eq!(grammar.parser().parse("aaaa")?.count(), 5);
///
/// let error = load_str("lig Broken { start S; S -> T; }", &options).unwrap_err();
/// assert!(error.to_string().starts_with("<text>:1:28: the nonterminal `T` is undefined"));
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
///
/// # Errors
/// All the errors in the grammar. A text with several items needs [`ReadOptions::item`].
pub fn load_str(text: &str, options: &ReadOptions) -> Result<InMemory, LoadError> {
    load(&read_str(text, options), options)
}

/// The same for a file, in any format that [`read_file`] takes.
///
/// # Errors
/// Those of [`load_str`], or that a file cannot be read.
pub fn load_file(path: impl AsRef<Path>, options: &ReadOptions) -> Result<InMemory, LoadError> {
    load(&read_file(path, options), options)
}

fn load(reading: &Reading, options: &ReadOptions) -> Result<InMemory, LoadError> {
    let failure = |diagnostics: &[Diagnostic]| {
        LoadError(diagnostics.iter().filter(|each| each.is_error()).map(|each| each.render(reading.sources())).gather())
    };
    if reading.has_errors() {
        return Err(failure(reading.diagnostics()));
    }
    let (compiled, diagnostics) = compile(choose(reading.items(), options.item.as_deref())?);
    compiled.map(|compiled| compiled.grammar()).ok_or_else(|| failure(&diagnostics))
}

fn choose<'a>(items: &'a [Item], name: Option<&str>) -> Result<&'a Item, LoadError> {
    let names = || listed(items.iter().map(Item::name), 8);
    let message = match (items, name) {
        ([], _) => "there is no grammar".to_owned(),
        ([only], None) => return Ok(only),
        (_, None) => format!("there are several grammars; choose one of {} with `ReadOptions::item`", names()),
        (_, Some(name)) => match items.iter().find(|item| item.name() == name) {
            Some(item) => return Ok(item),
            None => format!("no grammar is called `{name}`; there is {}", names()),
        },
    };
    Err(LoadError(vec![message]))
}

/// Why a grammar could not be loaded. It displays as all its errors, one after another.
#[derive(Clone, Debug)]
pub struct LoadError(Vec<String>);

impl LoadError {
    /// Each error, as [`Diagnostic::render`] gives it: with its file, line and column, and any hint on a second line.
    pub fn messages(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.join("\n"))
    }
}

impl std::error::Error for LoadError {}
