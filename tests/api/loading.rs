//! Grammars that are loaded at run time.

use std::error::Error;

use tag_compiler::{ReadOptions, compile, load_file, load_str, read_str};

use crate::write;

const TWO: &str = "lig A { start S; S -> 'a'; } lig B { start S; S -> 'b'+; }";

#[test]
fn one_call_loads_a_grammar_and_its_error_goes_through_a_question_mark() -> Result<(), Box<dyn Error + Send + Sync>> {
    load_str(TWO, &ReadOptions::new().item("B"))?.parser().recognize("bbb")?;
    load_file("tests/data/workloads/copy.tag", &ReadOptions::new())?.parser().recognize("a b m a b")?;
    Ok(())
}

#[test]
fn each_fault_has_its_message() {
    let messages = |text, options: ReadOptions| {
        load_str(text, &options).unwrap_err().messages().map(String::from).collect::<Vec<_>>()
    };
    assert_eq!(messages("", ReadOptions::new()), ["there is no grammar"]);
    assert_eq!(
        messages(TWO, ReadOptions::new()),
        ["there are several grammars; choose one of `A`, `B` with `ReadOptions::item`"]
    );
    assert_eq!(messages(TWO, ReadOptions::new().item("C")), ["no grammar is called `C`; there is `A`, `B`"]);
    assert_eq!(messages("lig G { start S; S -> T U; }", ReadOptions::new()).len(), 2);
    assert!(
        messages("lig G { start S; S -> S; }", ReadOptions::new())[0]
            .starts_with("<text>:1:5: the language of `G` is empty")
    );
}

#[test]
fn a_grammar_from_others_can_be_kept_from_reading_files() {
    let options = ReadOptions::new().other_files(false);
    let [native, foreign] = ["private.tg", "private.tag"].map(|name| write(name, "password ("));
    let outer = write("outer.tag", "tree t: S { A+ }\n#include \"private.tag\"");
    let texts =
        [format!("include {native:?};"), format!("tag G from {foreign:?};"), "include \"absent.tg\";".to_owned()];
    let errors = texts.iter().map(|text| load_str(text, &options)).chain([load_file(outer, &options)]);
    for error in errors.map(|loaded| loaded.unwrap_err().to_string()) {
        assert!(error.contains("this grammar may not name other files") && !error.contains("password"), "{error}");
    }
    assert!(load_str(&texts[0], &ReadOptions::new()).unwrap_err().to_string().contains("private.tg:1:1"));
    load_file("tests/data/workloads/copy.tag", &options).unwrap();
}

#[test]
fn nor_does_it_learn_which_files_there_are() {
    write("present.flat", "");
    let [present, absent] = ["present", "missing"].map(|name| {
        let index = write("probe.gram", &format!("(defgrammar probe (:lexicon-files {name:?}))"));
        load_file(index, &ReadOptions::new().other_files(false)).unwrap_err().to_string()
    });
    assert!(present.contains("present.flat"), "{present}");
    assert_eq!(present, absent.replace("missing", "present"));
}

fn faults(text: &str) -> Vec<String> {
    let reading = read_str(text, &ReadOptions::new());
    compile(&reading.items()[0]).1.iter().map(|fault| fault.render(reading.sources())).collect()
}

#[test]
fn an_automaton_that_accepts_nothing_is_an_error() {
    for text in [
        "l_lia M { start I; final F; I[..] -> F[.. p]; }",
        "r_lia M { start I; final F; I[.. p] -> F[..]; }",
        "epda M { start I; final F; I -> I F; }",
        "sd2sa M { start I; final F; (w, I) -> (w, F); }",
    ] {
        assert!(matches!(&faults(text)[..], [only] if only.contains("the language of `M` is empty")), "{text}");
    }
}

#[test]
fn a_transition_that_no_run_takes_gets_a_warning() {
    let text =
        "l_lia M { start I; final F;\nI[..] -'a'-> I[.. p];\nI[.. q] -> I[..];\nI[.. p] -> I[..];\nI[..] -> F[..]; }";
    assert_eq!(faults(text), ["<text>:3:1: warning: this transition is useless: no accepting run takes it"]);
    let partly = "r_lia M { start I; final F; _[..] -> _[..] A[]; I[..] A[] -'a'-> F[..]; }";
    assert_eq!(faults(partly), [""; 0]);
}
