//! `tagc supertags`.

use std::io::{BufRead, BufReader, Write};

use serde_json::json;

use crate::Folder;

const BIRDS: &str = "\
1\tbirds\t2:1\t(NP (N <>)):1
2\teat\t0:1\t(S (NP ) (VP (V <>))):0.75\t(S (NP) (VP (V <>) (NP))):0.25
3\tseeds\t2:0.5|1:0.5\t(NP (N <>)):0.8\t(VP* (ADV <>)):0.2
";
const STRAYS: &str =
    "1\tthe\t\t(NP* (D <>)):1\n2\tcat\t\t(NP (N <>)):0.5\n3\tof\t\t(PP <> (NP)):0.5\t(P <> (S)):0.25\n";

fn run(flags: &str, input: impl AsRef<[u8]>) -> crate::Run {
    Folder::new().run(&format!("supertags --start S {flags}"), input)
}

#[test]
fn each_format_shows_the_best_derivation() {
    assert_eq!(
        run("", BIRDS).exits(0).out,
        "1\tbirds\t2\t(NP (N birds))\n2\teat\t0\t(S (NP) (VP (V eat) (NP)))\n3\tseeds\t2\t(NP (N seeds))\n\n"
    );
    assert_eq!(run("--format brackets", BIRDS).out, "(S (NP (N birds)) (VP (V eat) (NP (N seeds))))\n");
    assert_eq!(
        run("--format conllu", BIRDS).out,
        "# sent_id = 1\n# text = birds eat seeds\n# cost = 2.302585\n\
         1\tbirds\t_\t_\tN\t_\t2\tsubst\t_\tSupertag=(NP (N <>))\n\
         2\teat\t_\t_\tV\t_\t0\troot\t_\tSupertag=(S (NP) (VP (V <>) (NP)))\n\
         3\tseeds\t_\t_\tN\t_\t2\tsubst\t_\tSupertag=(NP (N <>))\n\n"
    );
    let answer = &run("--json --count --list 5", BIRDS).answers()[0];
    assert_eq!(
        (&answer["sentence"], &answer["derivations"], &answer["heads"]),
        (&json!(1), &json!("2"), &json!([2, 0, 2]))
    );
    assert!((answer["cost"].as_f64().unwrap() + 0.1_f64.ln()).abs() < 1e-12);
    assert_eq!(answer["listed"][1]["tags"], json!(["(NP (N <>))", "(S (NP ) (VP (V <>)))", "(VP* (ADV <>))"]));
    assert_eq!(answer["listed"][1]["derived"], "(S (NP (N birds)) (VP (V eat) (ADV seeds)))");
}

#[test]
fn a_list_that_ends_early_keeps_the_verdict() {
    let run = run("--count --json --limit derivation_size=1", BIRDS);
    assert_eq!([run.field("accepted"), run.field("error")], [json!([true]), json!(["limit"])]);
}

#[test]
fn flags_on_a_grammar_need_one() {
    for flag in ["--strategy lr", "--strict", "--no-features"] {
        run(flag, BIRDS).exits(2).says("--grammar");
    }
}

#[test]
fn words_and_tags_stay_text() {
    let input = "1\ta  (b\u{1b}\t\t(S (x<>|\\ <>)):1\n";
    assert_eq!(run("", input).lines()[0], "1\ta (b\\u{1b}\t0\t(S (x<>|\\ \"a  (b\\u{1b}\"))");
    assert_eq!(
        run("--format conllu", input).lines()[3],
        "1\ta (b\\u{1b}\t_\t_\tx<>|\\\t_\t0\troot\t_\tSupertag=(S (x<>\\p\\\\ <>))"
    );
}

#[test]
fn flags_prune_tags_and_heads() {
    let counts =
        |flags: &str, input: &str| run(&format!("--json --count {flags}"), input).field("derivations")[0].clone();
    let other_head = &BIRDS.replace("2:0.5|1:0.5", "2:0.1|1:0.9");
    let cases = [
        ("--max-tags 2", BIRDS, "2"),
        ("--max-tags 1", BIRDS, "0"),
        ("--tag-factor 3", BIRDS, "1"),
        ("--tag-factor 4", BIRDS, "2"),
        ("--max-heads 1", BIRDS, "2"),
        ("--max-heads 1", other_head, "0"),
        ("--head-factor 8", other_head, "0"),
        ("--head-factor 10", other_head, "2"),
        ("--max-heads 1 --no-heads", other_head, "2"),
        // Zero drops an entry, and a tree counts once however it is spelt.
        ("", &BIRDS.replace(":0.2\n", ":0\n"), "1"),
        ("", &BIRDS.replace("2:0.5|1:0.5", "2:0"), "0"),
        ("--max-tags 2", &BIRDS.replace(":0.75", ":0.75\t( S (NP)(VP (V <> ))):0.5"), "2"),
    ];
    for (flags, input, expected) in cases {
        assert_eq!(counts(flags, input), expected, "{flags} {input}");
    }
    run("--tag-factor 0.5", "").exits(2).says("at least 1");
}

#[test]
fn partial_gives_every_sentence_a_tree() {
    run("--format brackets", STRAYS).exits(1).shows("()\n").says("sentence 1, line 1: no derivation fits");
    let tree = "(S (NP (D the) (N cat)) (X of))";
    assert_eq!(run("--partial --format brackets", STRAYS).exits(1).lines(), [tree]);
    let answer = &run("--partial --json", STRAYS).answers()[0];
    assert_eq!((&answer["accepted"], &answer["pieces"], &answer["derived"]), (&json!(false), &json!(2), &json!(tree)));
    assert_eq!((&answer["heads"], &answer["tags"][2]), (&json!([2, 0, 0]), &json!("(PP <> (NP))")));
    run("--partial --format conllu", STRAYS).shows("\tcat\t_\t_\tN\t_\t0\troot").shows("\tof\t_\t_\t_\t_\t2\tdep");
    run("--partial --format brackets --limit items=20", BIRDS).shows("(S (X birds) (X eat) (X seeds))").says("`items`");
    // Without a start, any initial tree will do.
    Folder::new().run("supertags", "1\tcat\t\t(NP <>):1").exits(0);
}

#[test]
fn a_fault_names_its_line_and_the_next_sentence_follows() {
    let cases = [
        ("\t(S <>:1", "malformed tree `(S <>`: a `(` is never closed"),
        ("\t(S <>)):1", "`)` stands after the end of the tree"),
        ("\t(S word):1", "the leaf `word` is neither"),
        ("\t(() <>):1", "a label must follow each `(`"),
        ("\tname:1", "if tags are names, give `--grammar`"),
        ("\t(S (NP)):1", "it has no anchor"),
        ("\t(S <> <>):1", "it has two anchors"),
        ("\t(S <> (S*) (S*)):1", "more than one foot"),
        ("\t(S <> (A*)):1", "the foot `A` is unlike its root `S`"),
        ("\t(S* <> (S*)):1", "a sister tree cannot have a foot"),
        ("\t(S (A* <>)):1", "only a root can have both"),
        ("3:1\t(S <>):1", "the head 3 is out of range: the sentence has 2 tokens"),
        ("-1:1\t(S <>):1", "the head `-1` is not the number of a token"),
        ("0\t(S <>):1", "the head `0` lacks a colon and a probability"),
        ("0:-0.5\t(S <>):1", "the probability `-0.5` of the head `0` is negative"),
        ("\t(S <>):NaN", "the probability `NaN` of the tag `(S <>)` is not a number"),
        ("\t(S <>):0,5", "is not a number"),
        ("\t(S <>):inf", "is not a finite number"),
        ("0:1", "at least one tag"),
    ];
    let input: String = cases.iter().map(|(rest, _)| format!("1\ta\t\t(S <>):1\n2\tb\t{rest}\n\n")).collect();
    let answers = run("--json", input.clone() + BIRDS).exits(1).answers();
    for (rank, (answer, (_, cause))) in answers.iter().zip(cases).enumerate() {
        let (message, line) = (answer["message"].as_str().unwrap(), 3 * rank + 2);
        assert!(message.starts_with(&format!("line {line}: ")) && message.contains(cause), "{answer}");
        assert_eq!((&answer["error"], &answer["line"]), (&json!("input"), &json!(line)));
    }
    assert_eq!(answers[cases.len()]["accepted"], true);
    run("--format conllu", "1\ta")
        .exits(1)
        .says("sentence 1, line 1: a token needs")
        .shows("1\ta\t_\t_\t_\t_\t_\t_\t_\t_\n\n");
}

#[test]
fn empty_lines_and_encodings_change_nothing() {
    let text = format!("{}\n{STRAYS}\n", BIRDS.replace("birds", "Vögel"));
    let trees = |input: &[u8]| run("--partial --format brackets", input).out;
    let utf16: Vec<_> = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1: Vec<_> = text.chars().map(|char| char as u8).collect();
    let spaced = format!("\n\n# a comment\n{}", text.replace("\n\n", "\n \t\n\n\n"));
    let plain = trees(text.as_bytes());
    assert!(plain.contains("Vögel") && plain.lines().count() == 2);
    for input in
        [&utf16, &latin1, spaced.as_bytes(), text.trim_end().as_bytes(), text.replace('\n', "\t\r\n").as_bytes()]
    {
        assert_eq!(trees(input), plain);
    }
    assert_eq!(run("", "\n\n").exits(0).out, "");
}

#[test]
fn with_a_grammar_tags_are_names() {
    let input =
        |subject: &str, tag: &str| format!("1\t{subject}\t2:0.5\t{tag}:0.5\tclause:0.5\n2\tsleeps\t\tclause:1\n\n");
    let text = [input("she", "name"), input("they", "name"), input("she", "noun"), input("he", "name")].concat();
    let run = Folder::new().run("supertags --grammar agree.tg --json", &text).exits(1);
    assert_eq!(run.field("error"), json!([null, "feature_clash", "input", "unknown_word"]));
    assert_eq!(run.field("tags")[0], json!(["name", "clause"]));
    assert_eq!(run.field("message")[2], "line 7: unknown tag `noun`: the grammar has no such tree");
    Folder::new()
        .run("supertags --grammar agree.tg --no-features", input("they", "name"))
        .exits(0)
        .shows("they\t2\tname\n");
    Folder::new().run("supertags --grammar pairs.tg", "").exits(2).says("`Pairs` is no TAG");
}

#[test]
fn jobs_keep_the_order_and_the_answers() {
    let sentence = |index: usize| match index % 3 {
        0 => BIRDS.replace("ADV", &format!("A{index}")),
        1 => STRAYS.to_owned(),
        _ => BIRDS.replace("(VP* (ADV <>)):0.2", "(VP (VP*) <>):0.9"),
    };
    let input: String = (0..900).map(|index| sentence(index) + "\n").collect();
    let alone = run("--json --partial", &input);
    assert_eq!(alone.field("sentence"), json!((1..=900).collect::<Vec<_>>()));
    assert_eq!(run("--json --partial --jobs 3", &input).answers(), alone.answers());
}

#[test]
fn a_sentence_is_answered_while_the_pipe_is_open() {
    let folder = Folder::new();
    let mut child = folder.start("supertags --format brackets --jobs 2");
    let (mut input, mut output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for label in ["A", "B", "A"] {
        write!(input, "1\tw\t\t({label} <>):1\n\n").unwrap();
        assert_eq!(output.next().unwrap().unwrap(), format!("({label} w)"));
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}
