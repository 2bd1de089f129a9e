//! `tagc check`.

use anyhow::Result;
use tag_compiler::compile;

use crate::grammar::{GrammarArgs, Warnings};
use crate::{Status, report};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Args {
    pub fn run(self) -> Result<Status> {
        let source = self.grammar.read();
        let items = source.items()?;
        let compiled = source.build(&items, Warnings::Shown, compile);
        report::print(|out| {
            for (item, compiled) in items.iter().zip(compiled.iter().flatten()) {
                writeln!(out, "{}", item.name())?;
                for (name, value) in compiled.facts() {
                    writeln!(out, "  {name}: {value}")?;
                }
                for (name, value) in compiled.determinism() {
                    writeln!(out, "  {name}: {value}")?;
                }
                let (bytes, groups): (Vec<_>, Vec<_>) =
                    compiled.table_sizes().map(|(name, bytes)| (bytes, format!("{name} {bytes}"))).unzip();
                writeln!(out, "  tables: {} bytes ({})", bytes.iter().sum::<usize>(), groups.join(", "))?;
            }
            source.skipped().into_iter().try_for_each(|skipped| writeln!(out, "skipped: {skipped}"))
        })?;
        compiled.map(|_| Status::Success)
    }
}
