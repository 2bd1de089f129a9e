//! Checks a parser against a file of answers.

use std::path::Path;

use tag_compiler::Strategy;
use tag_runtime::{Error, Parser, ReadsText};

/// Returns the number of rows.
pub fn check<G: ReadsText>(parser: &mut Parser<G>, grammar: &Path, strategy: Option<Strategy>) -> usize {
    let answers = std::fs::read_to_string(grammar.with_extension("tsv")).unwrap();
    let rows = answers.lines().skip(1).map(|row| row.split('\t').collect::<Vec<_>>().try_into().unwrap());
    rows.inspect(|&[sentence, count, position, expected]: &[&str; 4]| {
        let case = format!("{} by {strategy:?} on {sentence:?}", grammar.display());
        let (parsed, recognized) = (parser.parse(sentence), parser.recognize(sentence));
        assert_eq!(parsed.as_ref().map_or("0".to_owned(), |forest| forest.count().to_string()), count, "{case}");
        assert_eq!(parsed.as_ref().err().map(place), recognized.as_ref().err().map(place), "{case}");
        let Err(error) = parsed else { return };
        let exact = (position.parse().unwrap(), expected.split_whitespace().map(str::to_owned).collect());
        let found = place(&error);
        if strategy.is_none_or(Strategy::has_exact_errors) {
            assert_eq!(found, exact, "{case}");
        } else {
            let covers = found.0 > exact.0 || found.0 == exact.0 && exact.1.iter().all(|token| found.1.contains(token));
            assert!(covers, "{case}: {found:?} against {exact:?}");
        }
    })
    .count()
}

fn place(error: &Error) -> (usize, Vec<String>) {
    (error.position(), error.expected().map(|token| token.to_string()).collect())
}
