//! Generated code against the same tables in memory.

use tag_compiler::{InMemory, ReadOptions, compile, read_file};
use tag_runtime::{Parser, ReadsText};

use crate::grammars::{self, Abcd, Copy, LeftList, Pairs, PairsTabulated, Twice, TwiceTabulated};
use crate::measure::{Target, best, row, time};
use crate::workspace;

fn in_memory(path: &str, name: Option<&str>) -> InMemory {
    let reading = read_file(workspace().join(path), &ReadOptions::new());
    let item = reading.items().iter().find(|item| name.is_none_or(|name| item.name() == name)).unwrap();
    compile(item).0.unwrap().grammar()
}

fn compare<G: ReadsText>(work: &str, mut generated: Parser<G>, tables: &InMemory, input: &str) -> f64 {
    let mut interpreted = tables.parser();
    let (ours, theirs) = (best(|| generated.recognize(input).unwrap()), best(|| interpreted.recognize(input).unwrap()));
    let compared = format!("in memory {}", time(theirs));
    row(format!("Generated code: {work}"), time(ours), compared, theirs / ours, Target::AtLeast(1.5));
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
    compare("aⁿbⁿcⁿdⁿ, 10,000 tokens", Abcd::parser(), &small("Abcd"), &grammars::abcd(10_000));
    compare("list, 10,000 tokens", LeftList::parser(), &small("LeftList"), &grammars::list(10_000));
    compare(
        "copy.tag, 10,000 tokens",
        Copy::parser(),
        &in_memory("tests/data/workloads/copy.tag", None),
        &grammars::copy(10_000),
    );
    let (pairs, twice) = (grammars::dense(40), grammars::twice(200));
    let tabulated =
        compare("S → S S, 40 tokens (tabulated)", PairsTabulated::parser(), &small("PairsTabulated"), &pairs);
    on_the_chart(Pairs::parser(), &pairs, tabulated);
    let tabulated = compare("ww, 200 tokens (tabulated)", TwiceTabulated::parser(), &small("TwiceTabulated"), &twice);
    on_the_chart(Twice::parser(), &twice, tabulated);
}
