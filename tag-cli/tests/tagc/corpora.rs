//! Public grammars. `TAG_DATA` names the folder that holds `corpora/` and `workloads/`.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::json;

use crate::{Folder, Run, TAGC};

const ALTERNATIONS: &str = "corpora/xmg/alternations/syn_dimension.xml --start s \
    --lemmas corpora/xmg/alternations/lemma.xml --morphs corpora/xmg/alternations/morph.xml";

fn data(path: &str) -> PathBuf {
    let data = std::env::var_os("TAG_DATA").expect("TAG_DATA names the data folder");
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(data).join(path)
}

/// Arguments with a slash are paths in the data folder.
fn tagc(arguments: &str, input: &str) -> Run {
    let arguments = arguments.split_whitespace().map(|word| if word.contains('/') { data(word) } else { word.into() });
    let folder = Folder::new();
    Run::of(folder.spawn(Command::new(TAGC).args(arguments)), input.as_bytes())
}

fn column(path: &str, index: usize) -> Vec<String> {
    let text = std::fs::read_to_string(data(path)).unwrap();
    text.lines().map(|line| line.split('\t').nth(index).unwrap().to_owned()).collect()
}

/// Checks the counts of a table with a header, and gives how many rows it has and how many of them have a count.
fn compare(grammar: &str, table: &str, [sentences, counts]: [usize; 2]) -> [usize; 2] {
    let (sentences, counts) = (&column(table, sentences)[1..], &column(table, counts)[1..]);
    let answers = tagc(&format!("parse {grammar} --json --jobs 2"), &sentences.join("\n")).answers();
    assert_eq!(answers.len(), sentences.len());
    for ((sentence, count), answer) in sentences.iter().zip(counts).zip(&answers) {
        assert_ne!(answer["error"], "limit", "{sentence}");
        assert!(
            count.is_empty() || answer["derivations"] == **count,
            "{sentence}: {}, not {count}",
            answer["derivations"]
        );
    }
    [counts.len(), counts.iter().filter(|count| !count.is_empty()).count()]
}

#[test]
#[ignore = "needs TAG_DATA"]
fn the_skeleton_gives_the_known_counts_and_finishes_the_rest() {
    assert_eq!(compare("workloads/xtag-skeleton.tag", "workloads/xtag-skeleton.tsv", [0, 1]), [256, 230]);
}

#[test]
#[ignore = "needs TAG_DATA"]
fn xtag_gives_every_verdict() {
    for (flag, counts) in [("--no-features", 4), ("--tokenize", 6)] {
        let grammar = format!("corpora/xtag/english.gram {flag}");
        assert_eq!(compare(&grammar, "corpora/xtag/verdicts.tsv", [2, counts]), [375, 375]);
    }
}

#[test]
#[ignore = "needs TAG_DATA"]
fn tulipac_grammars_give_their_counts() {
    for (name, rows) in [("chasing", 52), ("english", 54), ("swiss-german", 80)] {
        let [grammar, table] = ["tag", "tsv"].map(|extension| format!("corpora/tulipac/{name}.{extension}"));
        assert_eq!(compare(&grammar, &table, [0, 1]), [rows, rows]);
    }
    // Its only verbs are skipped, which leaves no sentence.
    tagc("parse corpora/tulipac/undefined-family.tag", "").exits(2).says("undefined-family.tag:40:15");
}

#[test]
#[ignore = "needs TAG_DATA"]
fn alternations_accepts_what_tulipa_accepted() {
    let [sentences, counts] = [0, 1].map(|index| column("corpora/xmg/alternations/recorded.tsv", index));
    let accepted = sentences.iter().zip(counts).filter(|(_, count)| count != "0");
    let input: String = accepted.map(|(sentence, _)| format!("{sentence}\n")).collect();
    assert_eq!(tagc(&format!("parse {ALTERNATIONS}"), &input).exits(0).lines().len(), 44);
}

#[test]
#[ignore = "needs TAG_DATA"]
fn copy_xml_gives_the_copy_language() {
    let copies = tagc("generate corpora/xmg/tulipa-tests/Copy.xml --start s -n 99 --max-length 8", "").exits(0);
    assert_eq!(copies.lines().len(), 31);
    assert_eq!(copies.out, tagc("generate twice.tg -n 99 --max-length 8", "").out);
}

#[test]
#[ignore = "needs TAG_DATA"]
fn the_other_xmg_files_load() {
    let lexicon = "--lemmas corpora/xmg/tulipa-tests/lemma.xml --morphs corpora/xmg/tulipa-tests/morph.xml";
    tagc(&format!("check corpora/xmg/tulipa-tests/verbs_frames_adjunction.xml --start s {lexicon}"), "").exits(0);
    // This file has trees for verbs but none for their arguments.
    tagc("check corpora/xmg/geni-toy/toy.xml", "").exits(0).says("warning: the language of `Toy` is empty");
    tagc("check corpora/xmg/geni-toy/toy.xml --start v", "").exits(0);
    tagc("draw corpora/xmg/geni-toy/toy.xml", "").exits(0).shows("TCopule-5586:");
}

#[test]
#[ignore = "needs TAG_DATA"]
fn generated_sentences_parse() {
    let tulipac = ["chasing", "english", "swiss-german"].map(|name| format!("corpora/tulipac/{name}.tag"));
    for grammar in tulipac.iter().map(String::as_str).chain(["workloads/xtag-skeleton.tag", ALTERNATIONS]) {
        let sentences = tagc(&format!("generate {grammar} -n 20 --seed 1 --max-length 7"), "").exits(0).out;
        assert_eq!(tagc(&format!("parse {grammar}"), &sentences).exits(0).lines().len(), 20);
    }
}

#[test]
#[ignore = "needs TAG_DATA"]
fn xtag_gives_the_counts_of_long_sentences() {
    assert_eq!(compare("corpora/xtag/english.gram", "corpora/xtag/long.tsv", [0, 1]), [120, 120]);
}

#[test]
#[ignore = "needs TAG_DATA"]
fn xtag_reads_plain_english_and_says_what_it_guessed() {
    let rows: Vec<_> =
        crate::cases::rows().into_iter().filter(|[_, arguments, ..]| arguments.contains("corpora")).collect();
    let (mut sentences, counts): (Vec<_>, Vec<_>) =
        rows.iter().map(|[.., sentence, count]| (&**sentence, count)).unzip();
    sentences.extend(["teh dog barks", "the"]);
    let answers =
        tagc("parse corpora/xtag/english.gram --tokenize --json --max-expected 0", &sentences.join("\n")).answers();
    let [cases @ .., slip, unfinished] = &answers[..] else { panic!("{answers:?}") };
    assert_eq!(json!(cases.iter().map(|answer| &answer["derivations"]).collect::<Vec<_>>()), json!(counts));
    assert_eq!((cases.len(), &slip["guessed"][0]["hint"]), (3, &json!("did you mean \"the\"?")));
    assert!(unfinished["message"].as_str().unwrap().contains(", N (such as \""), "{unfinished}");
}

#[test]
#[ignore = "needs TAG_DATA"]
fn korean_xtag_parses_its_recorded_sentences() {
    let names = data("corpora/xtag-korean/parsed").read_dir().unwrap().map(|file| file.unwrap().file_name());
    let sentences: String = names.map(|name| format!("{}\n", name.display())).collect();
    for (flag, count) in [("--no-features", 20), ("", 10)] {
        let run = tagc(&format!("parse corpora/xtag-korean/korean.gram {flag}"), &sentences);
        assert_eq!((run.lines().len(), run.out.matches(": accepted").count()), (20, count));
    }
}

#[test]
#[ignore = "needs TAG_DATA"]
fn the_first_release_of_xtag_parses_once_it_has_a_morphology() {
    let call = "parse corpora/xtag-2001/english.gram";
    tagc(call, "").exits(2).says("morph_english.flat").says("`--morphs FILE`");
    let run =
        tagc(&format!("{call} --morphs corpora/xtag-2001/morphology/trunc_morph.flat"), "he loves her\nhe loves she");
    assert_eq!(run.out.lines().map(|line| line.contains(": accepted")).collect::<Vec<_>>(), [true, false]);
}

#[test]
#[ignore = "needs TAG_DATA"]
fn published_xmg_grammars_parse() {
    let [trees, lemmas, morphs] =
        ["syn", "lex", "mph"].map(|part| format!("corpora/xmg/light-verbs/lvc-stehen-{part}.xml"));
    let recorded = data("corpora/xmg/light-verbs/Parses").read_dir().unwrap().map(|file| {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        format!("{}\n", text.split_once("<entry name=\"").unwrap().1.split_once('_').unwrap().0)
    });
    let run = tagc(&format!("parse {trees} --lemmas {lemmas} --morphs {morphs}"), &recorded.collect::<String>());
    assert_eq!(run.exits(0).lines().len(), 4);
    tagc("parse corpora/xmg/partage4xmg/frenchtag1.xml", "il v").exits(0);
    tagc("check corpora/xmg/partage4xmg/mwes.xml --start WYPOWIEDZENIE", "").exits(0).says("nothing fills this `FNO`");
    tagc("parse corpora/xmg/rrg/test_sisadj.xml --start CL --strict", "Mary quickly entered theRoom").exits(0);
    tagc("parse corpora/xmg/xtag2xml/grammar.xml", "d n v n").exits(0);
    assert!(!tagc("check corpora/xmg/xtag2xml/grammar.xml", "").exits(0).out.contains("skipped"));
}

#[test]
#[ignore = "needs TAG_DATA"]
fn supertags_give_their_costs_and_counts() {
    let runs = [("", 2), ("--no-heads", 3)].map(|run| ["gum-10best", "long", "random"].map(|name| (name, run)));
    for (name, (flags, costs)) in runs.into_iter().flatten().chain([("random", ("--no-heads --count", 3))]) {
        let run = tagc(&format!("supertags corpora/supertags/{name}.tsv --start ROOT --json --jobs 0 {flags}"), "");
        let (found, answers) = (run.answers(), format!("corpora/supertags/{name}.answers.tsv"));
        let costs = &column(&answers, costs)[1..];
        assert_eq!(found.len(), costs.len());
        for (found, cost) in found.iter().zip(costs) {
            match cost.parse::<f64>() {
                Ok(cost) => assert!((found["cost"].as_f64().unwrap() - cost).abs() < 1e-5, "{name} {flags}: {found}"),
                Err(_) => assert_eq!(found["error"], "syntax", "{name} {flags}: {found}"),
            }
        }
        if flags.contains("--count") {
            assert_eq!(run.field("derivations"), serde_json::json!(column(&answers, 4)[1..]));
        }
    }
    for (name, sentences) in [("partage-example", 2), ("partage-example-no-dep", 3)] {
        let run = tagc(&format!("supertags corpora/supertags/{name}.txt --start ROOT --json"), "").exits(0);
        assert_eq!(run.answers().len(), sentences);
    }
}
