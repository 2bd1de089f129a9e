//! `tagc draw`. Every kind of tree becomes a [`Picture`], which every format can write.

mod dot;
mod latex;
mod layout;
mod matrix;
mod picture;
mod svg;
mod text;

use anyhow::{Context, Result, ensure};
use tag_compiler::{InMemory, Item, ReadOptions};
use tag_runtime::{Derivation, Error};

use self::picture::Picture;
use crate::grammar::{GrammarArgs, Warnings};
use crate::guesses::Guesses;
use crate::sentence::{self, Sentence, Splitting};
use crate::{Status, report};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The sentence whose derived tree to draw; without it, the grammar's own trees or rules are drawn
    #[arg(value_parser = sentence::argument)]
    sentence: Option<String>,
    /// What to write
    #[arg(long, short, default_value = "text")]
    format: Format,
    /// Draw only this elementary tree or rule; may be repeated
    #[arg(long, value_name = "NAME", conflicts_with = "sentence")]
    tree: Vec<String>,
    /// Draw the derivation tree, and not the derived tree
    #[arg(long, requires = "sentence")]
    derivation: bool,
    /// Draw the N best derivations and say how many there are; without it, the best is drawn
    #[arg(long, value_name = "N", requires = "sentence")]
    list: Option<std::num::NonZeroUsize>,
    /// Show the features of each node, or only those named; if they clash, draw where they do
    #[arg(long, value_name = "NAMES", num_args = 0..=1, require_equals = true, value_delimiter = ',')]
    #[arg(conflicts_with_all = ["derivation", "no_features"])]
    features: Option<Vec<String>>,
    /// Mirror the trees, for a script that is written from right to left
    #[arg(long)]
    right_to_left: bool,
    #[command(flatten)]
    splitting: Splitting,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// For a terminal
    Text,
    /// An image
    Svg,
    /// For Graphviz
    Dot,
    /// For LaTeX's package `forest`
    Latex,
}

impl Args {
    pub fn run(self) -> Result<Status> {
        let source = if self.sentence.is_some() {
            self.grammar.read()
        } else {
            self.grammar.read_with(ReadOptions::new().any_start())
        };
        let item = source.item()?;
        let (mut pictures, status) = match &self.sentence {
            None => {
                source.report(&[], Warnings::Counted)?;
                (self.elementary(item)?, Status::Success)
            }
            Some(sentence) => {
                let grammar = source.compile(item)?.grammar();
                self.splitting.check(&grammar)?;
                let sentence = self.splitting.apply(sentence, &grammar);
                let guesses = Guesses::of(&sentence, &grammar);
                if !guesses.is_empty() {
                    report::warning(guesses);
                }
                match self.parsed(&grammar, &sentence) {
                    Ok(pictures) => (pictures, Status::Success),
                    Err(error) => (Vec::from_iter(self.rejected(&error)), Status::Rejected),
                }
            }
        };
        if pictures.is_empty() {
            return Ok(status);
        }
        pictures.iter_mut().filter(|_| self.right_to_left).for_each(Picture::mirror);
        match self.format {
            Format::Text => text::print(&pictures, self.grammar.limits().cells),
            Format::Svg => report::print(|out| svg::write(&pictures, out)),
            Format::Dot => report::print(|out| dot::write(&pictures, out)),
            Format::Latex => report::print(|out| latex::write(&pictures, out)),
        }?;
        Ok(status)
    }

    fn elementary(&self, item: &Item) -> Result<Vec<Picture>> {
        let trees = item.elementary_trees();
        ensure!(!trees.is_empty(), "an automaton has no trees of its own; give a sentence");
        let draw = |tree| Picture::elementary(tree, self.features.as_deref());
        if self.tree.is_empty() {
            return Ok(trees.iter().map(draw).collect());
        }
        let named = self.tree.iter().map(|name| {
            trees.iter().find(|tree| tree.name() == name).map(draw).with_context(|| {
                let nearest = trees.iter().map(|tree| tree.name()).min_by_key(|known| strsim::levenshtein(known, name));
                format!("no tree or rule is named `{name}`; the nearest name is `{}`", nearest.unwrap_or_default())
            })
        });
        named.collect()
    }

    /// Says why there is no tree. With `--features`, a clash has a picture all the same.
    fn rejected(&self, error: &Error) -> Option<Picture> {
        let hint = if error.clash().is_some() && self.features.is_none() { "; `--features` draws it" } else { "" };
        report::error(format_args!("{}{hint}", sentence::describe(error)));
        Picture::clash(error.clash()?, self.features.as_ref()?).map_err(report::error).ok()
    }

    fn parsed(&self, grammar: &InMemory, sentence: &Sentence) -> Result<Vec<Picture>, Error> {
        let draw = |derivation: &Derivation| match self.derivation {
            true => Ok(Picture::derivation(derivation)),
            false => Picture::derived(&derivation.derived(), self.features.as_deref()),
        };
        let mut parser = grammar.parser();
        parser.set_limits(self.grammar.limits().run);
        let Some(most) = self.list else { return Ok(vec![draw(&sentence.best(&mut parser)?)?]) };
        let forest = sentence.parse(&mut parser)?;
        let count = forest.count();
        let pictures = (1..).zip(forest.ranked().take(most.get())).map(|(rank, derivation)| {
            let title = (count != 1).then(|| match count.is_infinite() {
                true => format!("{rank} of infinitely many"),
                false => format!("{rank} of {count}"),
            });
            Ok(Picture { title, ..draw(&derivation?)? })
        });
        pictures.collect()
    }
}
