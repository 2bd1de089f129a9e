//! Generated code against the same tables in memory.

use tag_compiler::{InMemory, ReadOptions, compile, read_file};
use tag_runtime::__private::{Lookup, Program};
use tag_runtime::{Grammar, Parser, ReadsText};

use crate::grammars::{
    self, Abcd, Copy, LeftList, Pairs, PairsTabulated, Twice, TwiceByEpda, TwiceByLr, TwiceByRLia, TwiceBySd2sa,
    TwiceTabulated,
};
use crate::measure::{Target, best, in_turns, row, time};
use crate::workspace;

/// Looks its words up as the tables in memory do, and not by the generated `match`.
struct SameLookup<G>(G);

impl<G: Grammar> Grammar for SameLookup<G> {
    fn program(&self) -> Program {
        Program { lookup: Lookup::Tables, ..self.0.program() }
    }
}

impl<G: Grammar> ReadsText for SameLookup<G> {}

fn in_memory(path: &str, name: Option<&str>) -> InMemory {
    let reading = read_file(workspace().join(path), &ReadOptions::new());
    let item = reading.items().iter().find(|item| name.is_none_or(|name| item.name() == name)).unwrap();
    compile(item).0.unwrap().grammar()
}

fn compare(work: &str, grammar: impl ReadsText, tables: &InMemory, input: &str, target: Target) -> f64 {
    let (mut emitted, mut interpreted) = (Parser::new(grammar), tables.parser());
    let works: [&mut dyn FnMut(); 2] =
        [&mut || emitted.recognize(input).unwrap(), &mut || interpreted.recognize(input).unwrap()];
    let [ours, theirs] = in_turns(works);
    row(format!("Generated code: {work}"), time(ours), format!("in memory {}", time(theirs)), theirs / ours, target);
    ours
}

/// The chart is not specialised, so it is compared with the generated tabulator instead.
fn on_the_chart<G: ReadsText>(mut parser: Parser<G>, input: &str, tabulated: f64) {
    let ours = best(|| parser.recognize(input).unwrap());
    let compared = format!("`l_lia` {}", time(tabulated));
    row("The same under the default strategy, on the chart", time(ours), compared, tabulated / ours, Target::None);
}

pub fn rows() {
    let small = |name| in_memory("benches/src/small.tg", Some(name));
    let copy = in_memory("tests/data/workloads/copy.tag", None);
    compare("aⁿbⁿcⁿdⁿ, 10,000 tokens", Abcd, &small("Abcd"), &grammars::abcd(10_000), Target::None);
    compare("list, 10,000 tokens", LeftList, &small("LeftList"), &grammars::list(10_000), Target::None);
    compare("copy.tag, 10,000 tokens", Copy, &copy, &grammars::copy(10_000), Target::None);
    let (pairs, twice, target) = (grammars::dense(40), grammars::twice(200), Target::AtLeast(2.0));
    let tabulated =
        compare("S → S S, 40 tokens (tabulated)", SameLookup(PairsTabulated), &small("PairsTabulated"), &pairs, target);
    on_the_chart(Pairs::parser(), &pairs, tabulated);
    let tabulated =
        compare("ww, 200 tokens (tabulated)", SameLookup(TwiceTabulated), &small("TwiceTabulated"), &twice, target);
    on_the_chart(Twice::parser(), &twice, tabulated);
    let twice = grammars::twice(40);
    compare("ww, 40 tokens, `epda_earley`", SameLookup(TwiceByEpda), &small("TwiceByEpda"), &twice, Target::None);
    compare("ww, 40 tokens, `sd2sa_earley`", SameLookup(TwiceBySd2sa), &small("TwiceBySd2sa"), &twice, Target::None);
    compare("ww, 40 tokens, `r_lia`", SameLookup(TwiceByRLia), &small("TwiceByRLia"), &twice, Target::None);
    compare("ww, 40 tokens, `lr`", SameLookup(TwiceByLr), &small("TwiceByLr"), &twice, Target::None);
}
