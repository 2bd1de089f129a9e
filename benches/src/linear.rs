//! Long inputs of grammars that leave the parser no lasting choice.

use tag_runtime::{Parser, ReadsText};

use crate::grammars::{self, Abcd, Copy, Expression, LeftList, OneConflict, RightList};
use crate::measure::{Target, best, costs, in_turns, report_cost, row, size, time};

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

fn pushing(input: String) -> Box<dyn FnMut()> {
    Box::new(move || {
        let mut parse = Abcd::incremental().unwrap();
        for token in input.chars() {
            assert!(parse.next_tokens().count() > 0);
            parse.push(token).unwrap();
        }
        assert!(parse.can_end());
    })
}

const MILLION: usize = 1_000_000;

const WORKLOADS: [(&str, usize, Workload); 6] = [
    ("aⁿbⁿcⁿdⁿ, a million tokens: recognise", MILLION, |tokens| {
        recognising(Abcd::parser(), grammars::abcd(tokens))
    }),
    ("aⁿbⁿcⁿdⁿ, a million tokens: forest and count", MILLION, |tokens| {
        counting(Abcd::parser(), grammars::abcd(tokens))
    }),
    ("copy.tag, a million tokens: recognise", MILLION, |tokens| recognising(Copy::parser(), grammars::copy(tokens))),
    ("Left-recursive list, a million tokens: recognise", MILLION, |tokens| {
        recognising(LeftList::parser(), grammars::list(tokens))
    }),
    ("Right-recursive list, a million tokens: recognise", MILLION, |tokens| {
        recognising(RightList::parser(), grammars::list(tokens))
    }),
    ("aⁿbⁿcⁿdⁿ, 100,000 pushes, each with its next tokens", 100_000, |tokens| pushing(grammars::abcd(tokens))),
];

/// Each length runs in a new process. In one process, the allocator would recycle pages only for the shorter.
pub fn rows() {
    for (name, tokens, _) in WORKLOADS {
        let [short, long] =
            costs([&["linear", name, &(tokens / 10).to_string()], &["linear", name, &tokens.to_string()]]);
        for (field, (work, show)) in
            [(name, time as fn(f64) -> String), ("The same: memory", size)].into_iter().enumerate()
        {
            let compared = format!("{} for a tenth", show(short[field]));
            // With less than a byte for each token, the rise is that of the program's own pages.
            let target = if field == 1 && long[field] < tokens as f64 { Target::None } else { Target::AtMost(12.0) };
            row(work, show(long[field]), compared, long[field] / short[field], target);
        }
    }
    warm();
    fork();
}

pub fn fork() {
    let text = grammars::abcd(4000);
    let replay = || {
        let mut parse = Abcd::incremental().unwrap();
        parse.push_all(text.chars()).unwrap();
        parse
    };
    let parse = replay();
    let works: [&dyn Fn() -> _; 2] = [&|| parse.clone(), &replay];
    let [fork, replay] = in_turns(works);
    row(
        "aⁿbⁿcⁿdⁿ, a fork after 4,000 pushes",
        time(fork),
        format!("a replay {}", time(replay)),
        replay / fork,
        Target::AtLeast(3.0),
    );
}

pub fn warm() {
    let (name, tokens, workload) = WORKLOADS[0];
    let [short, long] = in_turns([tokens / 10, tokens].map(workload));
    let compared = format!("{} for a tenth", time(short));
    row(format!("{name}, in one warm process"), time(long), compared, long / short, Target::AtMost(12.0));
}

/// A long input with a blemish at its end, against the same without.
pub fn blemishes() {
    let clean = "p".repeat(MILLION);
    for (work, end, most) in [("one local conflict", "axy", 1.5), ("one typo", "q", 2.5)] {
        let input = clean.clone() + end;
        assert_eq!(OneConflict::recognize(&input).err().map(|error| error.position()), (end == "q").then_some(MILLION));
        let [ours, clean] = in_turns([&input, &clean].map(|input| move || OneConflict::recognize(input).is_ok()));
        let (work, compared) = (format!("A million tokens and {work}: recognise"), format!("without {}", time(clean)));
        row(work, time(ours), compared, ours / clean, Target::AtMost(most));
    }
}

pub fn child(name: &str, tokens: &str) {
    let (.., workload) = WORKLOADS.into_iter().find(|(known, ..)| *known == name).unwrap();
    report_cost(workload(tokens.parse().unwrap()));
}

pub fn against_lalrpop() {
    // Once a large block has been freed, glibc keeps smaller ones for reuse, as it would in a long-running program.
    drop(std::hint::black_box(vec![0u8; 16 << 20]));
    let tokens = grammars::expression(100_000);
    let lalrpop = || expression::SumParser::new().parse(tokens.iter().copied()).unwrap();
    assert_eq!(Expression::evaluate(&tokens).unwrap(), lalrpop());
    let works: [&dyn Fn() -> u64; 2] = [&lalrpop, &|| Expression::evaluate(&tokens).unwrap()];
    let ([peer, evaluate], mut parser) = (in_turns(works), Expression::parser());
    let works = [
        ("evaluate", evaluate, 1.5),
        ("recognise", best(|| parser.recognize(&tokens).unwrap()), 10.0),
        ("forest and count", best(|| parser.parse(&tokens).unwrap().count()), 10.0),
    ];
    for (work, ours, most) in works {
        let compared = format!("LALRPOP evaluates in {}", time(peer));
        row(format!("Expression, 100,000 tokens: {work}"), time(ours), compared, ours / peer, Target::AtMost(most));
    }
}
