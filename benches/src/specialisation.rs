//! Generated code against the same tables in memory.

use tag_compiler::{InMemory, ReadOptions, compile, read_file};
use tag_runtime::{Parser, ReadsText};

use crate::grammars::{self, Abcd, Copy, LeftList, Pairs, Twice};
use crate::measure::{Target, best, row, time};
use crate::workspace;

fn in_memory(path: &str, name: Option<&str>) -> InMemory {
    let reading = read_file(workspace().join(path), &ReadOptions::new());
    let item = reading.items().iter().find(|item| name.is_none_or(|name| item.name() == name)).unwrap();
    compile(item).0.unwrap().grammar()
}

fn compare<G: ReadsText>(work: &str, mut generated: Parser<G>, tables: &InMemory, input: &str) {
    let mut interpreted = tables.parser();
    let (ours, theirs) = (best(|| generated.recognize(input).unwrap()), best(|| interpreted.recognize(input).unwrap()));
    let compared = format!("in memory {}", time(theirs));
    row(format!("Generated code: {work}"), time(ours), compared, theirs / ours, Target::AtLeast(1.5));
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
    compare("S → S S, 40 tokens (tabulated)", Pairs::parser(), &small("Pairs"), &grammars::dense(40));
    compare("ww, 200 tokens (tabulated)", Twice::parser(), &small("Twice"), &grammars::twice(200));
}
