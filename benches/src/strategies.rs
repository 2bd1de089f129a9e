//! The strategies side by side, on tables in memory.

use tag_compiler::{Compiled, ReadOptions, Strategy, compile, read_file};
use tag_runtime::{ErrorKind, Limit, Limits};

use crate::corpora::{SKELETON, XTAG, data, sentences};
use crate::measure::{best, once, size, time};

fn fact<'a>(compiled: &'a Compiled, name: &str) -> Option<&'a str> {
    compiled.facts().find_map(|(known, value)| (known == name).then_some(value))
}

fn automaton_bytes(compiled: &Compiled) -> String {
    size(compiled.table_sizes().find_map(|(name, bytes)| (name == "machines").then_some(bytes)).unwrap() as f64)
}

pub fn table() {
    const SENTENCE: &str = "Carl is upset";
    let sentences = sentences(4);
    println!(
        "\n| Strategy | Transitions | Tables | Items for \"{SENTENCE}\" | {} sentences |\n|---|---|---|---|---|",
        sentences.len()
    );
    for strategy in [None].into_iter().chain(Strategy::ALL.iter().copied().map(Some)) {
        let reading = read_file(
            data(SKELETON),
            &strategy.map_or(ReadOptions::new(), |strategy| ReadOptions::new().strategy(strategy)),
        );
        let compiled = compile(&reading.items()[0]).0.unwrap();
        let mut parser = compiled.grammar().parser();
        let accepted: Vec<_> = sentences.iter().filter(|sentence| parser.recognize(*sentence).is_ok()).collect();
        let seconds = best(|| accepted.iter().map(|sentence| parser.parse(*sentence).unwrap().count()).max());
        // The least limit under which the sentence parses is the number of items that it needs.
        let (mut low, mut high) = (0, Limits::default().items());
        while low < high {
            let middle = (low + high) / 2;
            match parser.set_limits(Limits::default().with_items(middle)).parse(SENTENCE).map_err(|error| error.kind())
            {
                Ok(_) => high = middle,
                Err(kind) => {
                    assert_eq!(kind, ErrorKind::Limit(Limit::Items));
                    low = middle + 1;
                }
            }
        }
        let states = || format!("{} states", fact(&compiled, "LR states").unwrap());
        let transitions = fact(&compiled, "transitions").map_or_else(states, str::to_owned);
        let name = strategy.map_or("default".to_owned(), |strategy| format!("`{}`", strategy.name()));
        println!("| {name} | {transitions} | {} | {low} | {} |", automaton_bytes(&compiled), time(seconds));
    }

    let reading = read_file(data(XTAG), &ReadOptions::new().strategy(Strategy::Lr).features(false));
    let (seconds, compiled) = once(|| compile(&reading.items()[0]).0.unwrap());
    let (states, bytes) = (fact(&compiled, "LR states").unwrap(), automaton_bytes(&compiled));
    println!("\nThe LR table of the whole XTAG: {states} states, {bytes}, compiled in {}.", time(seconds));
}
