//! The grammar that every command starts from: its flags, and reading and compiling it.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use tag_compiler::{Compiled, Diagnostic, InMemory, Item, ReadOptions, Reading, Strategy, compile, read_file};

use crate::limits::{self, Limits, Setting};
use crate::report::{self, counted};

/// So many warnings do not bury an error.
const FEW: usize = 10;

#[derive(clap::Args)]
pub struct GrammarArgs {
    /// A .tg, .tag (tulipac), .gram (XTAG), .xml (XMG) or .supertags file
    grammar: PathBuf,
    #[command(flatten)]
    flags: GrammarFlags,
}

#[derive(Clone, clap::Args)]
pub struct GrammarFlags {
    /// The item to use, in a file of several
    #[arg(long, value_name = "NAME", requires = "grammar", help_heading = "Grammar")]
    item: Option<String>,
    /// The way to turn the grammar into an automaton
    #[arg(long, value_name = "NAME", value_parser = strategies(), requires = "grammar", help_heading = "Grammar")]
    strategy: Option<Strategy>,
    /// Ignore feature structures
    #[arg(long, requires = "grammar", help_heading = "Grammar")]
    no_features: bool,
    /// The start category, in place of the grammar's own
    #[arg(long, value_name = "CAT", help_heading = "Grammar")]
    pub start: Option<String>,
    /// The lemmas of an XMG grammar, or another lexicon for XTAG
    #[arg(long, value_name = "FILE", requires = "grammar", help_heading = "Grammar")]
    lemmas: Option<PathBuf>,
    /// The word forms of an XMG grammar, or another morphology for XTAG
    #[arg(long, value_name = "FILE", requires = "grammar", help_heading = "Grammar")]
    morphs: Option<PathBuf>,
    /// Refuse a grammar of which something is skipped, or read by a guess
    #[arg(long, requires = "grammar", help_heading = "Grammar")]
    strict: bool,
    #[arg(long, value_name = "NAME=N", value_parser = Setting::parse, help_heading = "Grammar")]
    #[arg(help = format!("Change a limit: {}", limits::names()))]
    limit: Vec<Setting>,
}

fn strategies() -> impl TypedValueParser<Value = Strategy> {
    PossibleValuesParser::new(Strategy::ALL.iter().map(|strategy| strategy.name()))
        .try_map(|name| Strategy::ALL.iter().copied().find(|strategy| strategy.name() == name).ok_or("no strategy"))
}

/// What becomes of a grammar's warnings.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Warnings {
    Shown,
    /// One line says how many there are.
    Counted,
}

impl GrammarFlags {
    pub fn limits(&self) -> Limits {
        Limits::new(&self.limit)
    }
}

impl GrammarArgs {
    pub fn new(grammar: PathBuf, flags: GrammarFlags) -> Self {
        Self { grammar, flags }
    }

    pub fn limits(&self) -> Limits {
        self.flags.limits()
    }

    /// Reads the file. Its faults are shown later, with those that compiling finds.
    pub fn read(&self) -> Source<'_> {
        self.read_with(ReadOptions::new())
    }

    pub fn read_with(&self, options: ReadOptions) -> Source<'_> {
        let flags = &self.flags;
        let mut options = options.features(!flags.no_features).strict(flags.strict).limits(self.limits().compile);
        if let Some(strategy) = flags.strategy {
            options = options.strategy(strategy);
        }
        if let Some(start) = &flags.start {
            options = options.start(start);
        }
        if let Some(lemmas) = &flags.lemmas {
            options = options.lemmas(lemmas);
        }
        if let Some(morphs) = &flags.morphs {
            options = options.morphs(morphs);
        }
        Source { args: self, reading: read_file(&self.grammar, &options) }
    }

    /// Reads and compiles the one item that is meant.
    pub fn load(&self) -> Result<InMemory> {
        let source = self.read();
        Ok(source.compile(source.item()?)?.grammar())
    }
}

/// A grammar file that has been read, and may have errors.
pub struct Source<'a> {
    args: &'a GrammarArgs,
    reading: Reading,
}

impl Source<'_> {
    /// The item that `--item` names, or else all of them.
    pub fn items(&self) -> Result<Vec<&Item>> {
        let is_meant = |item: &&Item| self.args.flags.item.as_ref().is_none_or(|name| name == item.name());
        let items: Vec<_> = self.reading.items().iter().filter(is_meant).collect();
        if let (Some(name), true) = (&self.args.flags.item, items.is_empty() && !self.reading.has_errors()) {
            bail!("`{}` has no item `{name}`; it has {}", self.args.grammar.display(), self.names());
        }
        Ok(items)
    }

    /// The one item that is meant, if the file is free of errors.
    pub fn item(&self) -> Result<&Item> {
        if self.reading.has_errors() {
            self.report(&[], Warnings::Counted)?;
        }
        match self.items()?[..] {
            [item] => Ok(item),
            _ => bail!("`{}` has several items; choose with `--item`: {}", self.args.grammar.display(), self.names()),
        }
    }

    /// What the reader left out, as in `2 trees, 1 entry`.
    pub fn skipped(&self) -> Option<String> {
        let parts: Vec<_> = self.reading.skipped().map(|(count, noun)| format!("{count} {noun}")).collect();
        (!parts.is_empty()).then(|| parts.join(", "))
    }

    fn names(&self) -> String {
        self.reading.items().iter().map(Item::name).collect::<Vec<_>>().join(", ")
    }

    pub fn compile<'a>(&self, item: &'a Item) -> Result<Compiled<'a>> {
        Ok(self.build(&[item], Warnings::Counted, compile)?.remove(0))
    }

    /// Runs a pass of the compiler on each item, and reports all the faults. If none is an error, each has a result.
    pub fn build<'a, T>(
        &self,
        items: &[&'a Item],
        warnings: Warnings,
        pass: impl Fn(&'a Item) -> (Option<T>, Vec<Diagnostic>),
    ) -> Result<Vec<T>> {
        let (results, faults): (Vec<_>, Vec<_>) = items.iter().copied().map(pass).unzip();
        self.report(&faults.concat(), warnings)?;
        Ok(results.into_iter().flatten().collect())
    }

    /// Shows the faults of the reading and some later ones. Fails if any is an error.
    pub fn report(&self, later: &[Diagnostic], warnings: Warnings) -> Result<()> {
        let (read, path) = (self.reading.diagnostics(), self.args.grammar.display());
        let faults = || read.iter().chain(later);
        let errors = faults().filter(|fault| fault.is_error()).count();
        // What was skipped may be the cause of an error.
        let explains = errors > 0 && read.len() <= FEW && self.reading.skipped().next().is_some();
        for (rank, fault) in faults().enumerate() {
            if fault.is_error() || warnings == Warnings::Shown || explains && rank < read.len() {
                report::diagnostic(fault, self.reading.sources());
            }
        }
        let hint = if warnings == Warnings::Counted { "; see `tagc check`" } else { "" };
        let warnings =
            (faults().count() > errors).then(|| format!("{}{hint}", counted(faults().count() - errors, "warning")));
        let more = warnings.as_ref().map(|warnings| format!(" and {warnings}")).unwrap_or_default();
        ensure!(errors == 0, "`{path}` has {}{more}", counted(errors, "error"));
        if let Some(warnings) = warnings {
            report::warning(format_args!("`{path}` has {warnings}"));
        }
        Ok(())
    }
}
