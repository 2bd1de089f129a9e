//! Long inputs of grammars that leave the parser no lasting choice.

use tag_runtime::{Parser, ReadsText};

use crate::grammars::{self, Abcd, Copy, Expression, LeftList, RightList};
use crate::measure::{Target, best, memory, report_memory, row, size, time};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    expression
);

/// Makes an input of some length, and gives the work to do on it.
type Workload = fn(usize) -> Box<dyn FnMut()>;

fn recognising<G: ReadsText + 'static>(mut parser: Parser<G>, input: String) -> Box<dyn FnMut()> {
    Box::new(move || parser.recognize(&input).unwrap())
}

fn counting<G: ReadsText + 'static>(mut parser: Parser<G>, input: String) -> Box<dyn FnMut()> {
    Box::new(move || assert_eq!(parser.parse(&input).unwrap().count(), 1))
}

const WORKLOADS: [(&str, Workload); 5] = [
    ("aⁿbⁿcⁿdⁿ, recognise", |tokens| recognising(Abcd::parser(), grammars::abcd(tokens))),
    ("aⁿbⁿcⁿdⁿ, forest and count", |tokens| counting(Abcd::parser(), grammars::abcd(tokens))),
    ("copy.tag, recognise", |tokens| recognising(Copy::parser(), grammars::copy(tokens))),
    ("Left-recursive list, recognise", |tokens| recognising(LeftList::parser(), grammars::list(tokens))),
    ("Right-recursive list, recognise", |tokens| recognising(RightList::parser(), grammars::list(tokens))),
];

const LENGTHS: [usize; 2] = [100_000, 1_000_000];

pub fn rows() {
    for (name, workload) in WORKLOADS {
        let [short, long] = LENGTHS.map(|tokens| best(workload(tokens)));
        let tenth = |figure| format!("{figure} for a tenth");
        row(
            format!("{name}, a million tokens: time"),
            time(long),
            tenth(time(short)),
            long / short,
            Target::AtMost(12.0),
        );
        let [short, long] = LENGTHS.map(|tokens| memory(&["linear", name, &tokens.to_string()]));
        row("The same: memory", size(long), tenth(size(short)), long / short, Target::AtMost(12.0));
    }
    let [short, long] = [10_000, 100_000].map(grammars::abcd).map(|input| best(|| push_all(&input)));
    let work = "aⁿbⁿcⁿdⁿ, 100,000 pushes, each with its next tokens";
    row(work, time(long), format!("{} for a tenth", time(short)), long / short, Target::AtMost(12.0));
}

fn push_all(input: &str) {
    let mut parse = Abcd::incremental().unwrap();
    for token in input.chars() {
        assert!(parse.next_tokens().count() > 0);
        parse.push(token).unwrap();
    }
    assert!(parse.can_end());
}

pub fn child(name: &str, tokens: &str) {
    let (_, workload) = WORKLOADS.into_iter().find(|(known, _)| *known == name).unwrap();
    report_memory(workload(tokens.parse().unwrap()));
}

pub fn against_lalrpop() {
    let tokens = grammars::expression(100_000);
    let lalrpop = || expression::SumParser::new().parse(tokens.iter().copied()).unwrap();
    assert_eq!(Expression::evaluate(&tokens).unwrap(), lalrpop());
    let (peer, mut parser) = (best(lalrpop), Expression::parser());
    let works = [
        ("recognise", best(|| parser.recognize(&tokens).unwrap())),
        ("forest and count", best(|| parser.parse(&tokens).unwrap().count())),
        ("evaluate", best(|| Expression::evaluate(&tokens).unwrap())),
    ];
    for (work, ours) in works {
        let compared = format!("LALRPOP evaluates in {}", time(peer));
        row(format!("Expression, 100,000 tokens: {work}"), time(ours), compared, ours / peer, Target::AtMost(10.0));
    }
}
