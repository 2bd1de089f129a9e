//! Public grammars with features. `TAG_DATA` names the folder that holds `corpora/`.

use std::fs;
use std::path::{Path, PathBuf};

use tag_compiler::{InMemory, ReadOptions, read_file};
use tag_runtime::{ErrorKind, Parser, Tagged};

use crate::{parser_of, strategies};

fn corpus(path: &str) -> PathBuf {
    let data = std::env::var_os("TAG_DATA").expect("TAG_DATA names the data folder");
    Path::new(env!("CARGO_MANIFEST_DIR")).join(data).join("corpora").join(path)
}

fn rows(path: &str) -> Vec<Vec<String>> {
    let text = fs::read_to_string(corpus(path)).unwrap();
    text.lines().map(|line| line.split('\t').map(String::from).collect()).collect()
}

fn count(parser: &mut Parser<InMemory>, sentence: &str) -> String {
    match parser.parse(sentence) {
        Ok(forest) => forest.count().to_string(),
        Err(error) if matches!(error.kind(), ErrorKind::Limit(_)) => panic!("{sentence}: {error}"),
        Err(_) => "0".into(),
    }
}

#[test]
#[ignore = "needs TAG_DATA"]
fn xtag_gives_every_verdict() {
    let mut parser = parser_of(&read_file(corpus("xtag/english.gram"), &ReadOptions::new()));
    let rows = rows("xtag/verdicts.tsv");
    assert_eq!(rows.len(), 1 + 375);
    let mut wrong = Vec::new();
    for (features, column) in [(false, 4), (true, 6)] {
        parser.set_features(features);
        for row in &rows[1..] {
            let found = count(&mut parser, &row[2]);
            if found != row[column] {
                wrong.push(format!("{}: {found}, not {} (features: {features})", row[2], row[column]));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
    for sentence in
        ["the dogs barks", "the dogs barks loudly in the park", "the men has seen the big house on the hill"]
    {
        let error = parser.recognize(sentence).unwrap_err();
        assert_eq!(error.clash().unwrap().path().collect::<Vec<_>>(), ["agr", "num"], "{error}");
    }
    for row in rows[1..].iter().filter(|row| row[6] != "0") {
        let derivation = parser.best(&row[2]).unwrap();
        let modes = |features: &tag_runtime::Features| features.atoms(&["mode"]).collect::<String>();
        let root = derivation.derived().root().features().unwrap();
        assert!(derivation.features().unwrap().iter().any(|own| modes(own) == modes(&root)), "{}", row[2]);
    }
}

#[test]
#[ignore = "needs TAG_DATA"]
fn xtag_gives_the_same_counts_when_a_tagger_allows_every_tree() {
    let reading = read_file(corpus("xtag/english.gram"), &ReadOptions::new().supertags(true));
    let (trees, mut parser) = (reading.items()[0].elementary_trees().len(), parser_of(&reading));
    for row in rows("xtag/verdicts.tsv").iter().skip(1).step_by(5) {
        let mut input = Tagged::new();
        row[2].split(' ').for_each(|word| _ = input.token(word, (0..trees).map(|tree| (tree, 1.0))));
        let count = parser.parse_tagged(&input).map_or("0".to_owned(), |forest| forest.count().to_string());
        assert_eq!(count, row[6], "{}", row[2]);
    }
}

#[test]
#[ignore = "needs TAG_DATA"]
fn tulipac_grammars_give_their_counts() {
    for name in ["chasing", "english", "swiss-german"] {
        let rows = rows(&format!("tulipac/{name}.tsv"));
        assert!(rows.len() > 1);
        for options in strategies() {
            let mut parser = parser_of(&read_file(corpus(&format!("tulipac/{name}.tag")), &options));
            for row in &rows[1..] {
                assert_eq!(count(&mut parser, &row[0]), row[1], "{name}: {:?} with {options:?}", row[0]);
            }
        }
    }
}

#[test]
#[ignore = "needs TAG_DATA"]
fn alternations_accepts_what_tulipa_accepted() {
    let mut rows = rows("xmg/alternations/recorded.tsv");
    rows.retain(|row| row[1] != "0");
    assert_eq!(rows.len(), 44);
    for options in strategies() {
        let options = options.start("s").lemmas(corpus("xmg/alternations/lemma.xml"));
        let options = options.morphs(corpus("xmg/alternations/morph.xml"));
        let mut parser = parser_of(&read_file(corpus("xmg/alternations/syn_dimension.xml"), &options));
        for row in &rows {
            parser.recognize(&row[0]).unwrap_or_else(|error| panic!("{:?} with {options:?}: {error}", row[0]));
        }
    }
}

#[test]
#[ignore = "needs TAG_DATA"]
fn copy_xml_gives_the_copy_language() {
    for options in strategies() {
        let mut parser = parser_of(&read_file(corpus("xmg/tulipa-tests/Copy.xml"), &options.start("s")));
        for (length, bits) in (0..=8).flat_map(|length| (0..1 << length).map(move |bits| (length, bits))) {
            let words: Vec<_> = (0..length).map(|bit| ["a", "b"][bits >> bit & 1]).collect();
            let (first, second) = words.split_at(length / 2);
            assert_eq!(parser.recognize(&words).is_ok(), first == second, "{words:?}");
        }
    }
}
