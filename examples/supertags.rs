//! Parsing behind a supertagger: its inventory of trees is compiled once, and each token brings weighted guesses.

use tag_macros::tag_grammar;
use tag_runtime::Tagged;

tag_grammar! {
    /// There is no lexicon, so any word may anchor any tree.
    #[supertags]
    tag English {
        start S;
        tree noun: NP { N+ };
        tree transitive: S { NP! VP { V+ NP! } };
        sister tree determiner: NP { D+ };
        sister tree noun_modifier: NP { PP { P+ NP! } };
        sister tree verb_modifier: VP { PP { P+ NP! } };
    }
}

fn main() -> Result<(), tag_runtime::Error> {
    use EnglishRule::{determiner, noun, noun_modifier, transitive, verb_modifier};

    // A real tagger's classes would be the indices of the trees. A head is a position, or `None` for the root.
    let mut sentence = Tagged::new();
    sentence
        .token("Kim", [(noun as usize, 1.0)])
        .token_with_heads("saw", [(transitive as usize, 0.7), (noun as usize, 0.3)], [(None, 0.9), (Some(0), 0.1)])
        .token("the", [(determiner as usize, 1.0)])
        .token("comet", [(noun as usize, 1.0)])
        .token_with_heads(
            "with",
            [(noun_modifier as usize, 0.6), (verb_modifier as usize, 0.4)],
            [(Some(1), 0.8), (Some(3), 0.2)],
        )
        .token("binoculars", [(noun as usize, 1.0)]);

    // The likelier tag of "with" loses to its likelier head.
    let mut parser = English::parser();
    let best = parser.best_tagged(&sentence)?;
    for dependency in best.dependencies() {
        let head = dependency.head().map_or("-", |head| head.text());
        println!("{:<12}{head:<8}{}", dependency.dependent(), dependency.step().rule());
    }
    assert!(best.steps().any(|step| English::rule(step) == verb_modifier));

    let forest = parser.parse_tagged(&sentence)?;
    println!("\n{} derivations", forest.count());
    for derivation in forest.ranked().take(2) {
        let derivation = derivation?;
        println!("{:.4} {}", derivation.weight(), derivation.derived());
    }
    Ok(())
}
