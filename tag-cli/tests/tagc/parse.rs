//! The flags and the answers of `tagc parse`.

use serde_json::json;
use tag_compiler::Strategy;

use crate::{Folder, many};

#[test]
fn json_has_the_verdict_and_the_fault() {
    let run = Folder::new().run("parse agree.tg --json", "she sleeps\n\nshe\nshe sleeps she\nhe\nshe sleep\n").exits(1);
    let answers = run.answers();
    assert_eq!(answers[0], json!({"line": 1, "accepted": true, "derivations": "1"}));
    let unfinished = json!({
        "line": 3, "accepted": false, "derivations": "0", "error": "syntax", "position": 1, "can_end": false,
        "expected": ["sleep", "sleeps"], "message": r#"column 4: unexpected end of input; expected "sleep" or "sleeps""#,
    });
    assert_eq!(answers[1], unfinished);
    assert_eq!(run.field("error"), json!([null, "syntax", "syntax", "unknown_word", "feature_clash"]));
    assert_eq!(run.field("can_end"), json!([null, false, true, false, null]));
    assert_eq!(answers[3]["expected"], json!(["Zoë", "she", "they"]));
}

#[test]
fn text_has_a_line_for_each_sentence() {
    let folder = Folder::new().with("in.txt", "a\na a a\na b\n").with("loop.tg", "lig L { start S; S -> S | 'a'; }");
    let expected = [
        "1: accepted, 1 derivation",
        "2: accepted, 2 derivations",
        r#"3: rejected: column 3: unknown word "b"; expected "a" or end of input"#,
    ];
    assert_eq!(folder.run("parse pairs.tg in.txt", "").exits(1).lines(), expected);
    assert_eq!(folder.run("parse loop.tg -", "a").exits(0).lines(), ["1: accepted, infinitely many derivations"]);
    assert_eq!(folder.run("parse loop.tg --json", "a").field("derivations"), json!(["infinite"]));
}

#[test]
fn counts_are_exact_at_any_size() {
    let run = Folder::new().run("parse pairs.tg --json", many(41)).exits(0);
    assert_eq!(run.field("derivations"), json!(["2622127042276492108820"]));
}

#[test]
fn recognize_gives_no_count() {
    let run = Folder::new().run("parse abcd.tg --json --recognize", "abcd\naabbbccdd").exits(1);
    assert_eq!(run.answers()[0], json!({"line": 1, "accepted": true}));
    assert_eq!([run.field("derivations"), run.field("position")], [json!([null, null]), json!([null, 4])]);
}

#[test]
fn empty_lines_are_skipped_unless_kept() {
    let folder = Folder::new();
    assert_eq!(folder.run("parse twice.tg --json", "\n \t\na a\n").exits(0).field("line"), json!([3]));
    assert_eq!(folder.run("parse twice.tg --json --keep-empty", "\n \t\na a\n").field("line"), json!([1, 2, 3]));
    folder.run("parse pairs.tg --keep-empty", "\n").exits(1);
    assert_eq!(folder.run("parse pairs.tg --keep-empty", "").exits(0).out, "");
}

#[test]
fn every_strategy_counts_alike() {
    let folder = Folder::new();
    for strategy in Strategy::ALL.iter().map(|strategy| strategy.name()) {
        let run = folder.run(&format!("parse twice.tg --json --strategy {strategy}"), "a b a b\na b b a").exits(1);
        assert_eq!(run.field("derivations"), json!(["1", "0"]), "{strategy}");
    }
    folder.run("parse abcd.tg --strategy lr", "abcd").exits(2).says("`lr`");
}

#[test]
fn features_and_start_can_be_overridden() {
    let folder = Folder::new();
    folder.run("parse agree.tg --no-features", "she sleep").exits(0);
    assert_eq!(
        folder.run("parse agree.tg --start NP --json", "she\nshe sleeps").field("accepted"),
        json!([true, false])
    );
    folder.run("parse agree.tg --start Nope", "").exits(2).says("Nope");
}

#[test]
fn list_gives_the_best_first() {
    let grammar =
        r#"lig W { start S; S -> #[name(low)] #[weight(0.25)] A | #[name(high)] #[weight(0.5)] "a"; A -> "a"; }"#;
    let folder = Folder::new().with("w.tg", grammar);
    let high = json!({"derivation": "(high a)", "derived": "(S a)"});
    let low = json!({"derivation": "(low (A_1 a))", "derived": "(S (A a))"});
    assert_eq!(folder.run("parse w.tg --json --list 1", "a").field("listed"), json!([[high]]));
    assert_eq!(folder.run("parse w.tg --json --list 9", "a\nb").field("listed"), json!([[high, low], null]));
    let details = folder.run("parse agree.tg --start NP --json --list 1 --details", "they").field("listed");
    assert_eq!([&details[0][0]["weight"], &details[0][0]["features"]], [&json!("1"), &json!(["[num=pl]"])]);
    folder
        .run("parse w.tg --list 1 --details", "a")
        .shows("  derivation (high a)\n  derived    (S a)\n  weight     0.5\n");
}

#[test]
fn tokenize_splits_plain_english() {
    let folder =
        Folder::new().with("any.tg", r#"lig Any { start S; S -> () | W S; W -> _ | "the" | "will" | "Al" | "al"; }"#);
    let cases = [
        ("The dog doesn't bark.", "the dog does not bark ."),
        ("Won't Al's cat, The Cat, go?", "will not Al 's cat , The Cat , go ?"),
        ("Al can’t (we’ll see) !", "Al can not ( we 'll see ) !"),
        ("Bo 's Mr. X shan't", "Bo 's Mr. X shall not"),
    ];
    for (text, tokens) in cases {
        let run = folder.run("parse any.tg --tokenize --json", text).exits(0);
        assert_eq!(run.field("tokens")[0], json!(tokens.split(' ').collect::<Vec<_>>()));
    }
    folder.run("parse abcd.tg --tokenize", "").exits(2).says("reads characters");
}

#[test]
fn tokenize_spells_brackets_and_quotes_as_the_grammar_does() {
    let words = r#""-LRB-" | "-RRB-" | "``" | "''" | "`" | "'" | "'em" | "he" | "Mr." | "[" | "]""#;
    let folder = Folder::new().with("any.tg", format!("lig Any {{ start S; S -> () | W S; W -> _ | {words}; }}"));
    let cases = [
        ("Al (my {old} son) [sic] ran.", "Al -LRB- my -LRB- old -RRB- son -RRB- [ sic ] ran ."),
        ("\"He ran.\"", "`` he ran . ''"),
        ("“Stop!” said (Mr.) Bo, \" twice \".", "`` Stop ! '' said -LRB- Mr. -RRB- Bo , `` twice '' ."),
        ("Al's ‘big dog’ bit 'em, 'tis said", "Al 's ` big dog ' bit 'em , 'tis said"),
        ("`` the dogs' bone ''", "`` the dogs' bone ''"),
    ];
    for (text, tokens) in cases {
        let run = folder.run("parse any.tg --tokenize --json", text).exits(0);
        assert_eq!(run.field("tokens")[0], json!(tokens.split(' ').collect::<Vec<_>>()));
    }
}

#[test]
fn many_expected_words_are_summed_up() {
    let nouns: String = (10..99).map(|number| format!("word \"noun{number}\": np; ")).collect();
    let grammar = format!(
        r#"tag G {{ start S; tree s: S {{ V+ NP! }}; tree np: NP {{ N+ }}; tree a: NP {{ A+ NP* }}; tree it: NP {{ "it" }};
           {nouns} word "fish": np; word "fish": s; word "otter": np; word "big": a; }}"#
    );
    let folder = Folder::new().with("g.tg", grammar).with("any.tg", "lig Any { start S; S -> 'a' 'b'..='\\u{FFFF}'; }");
    let message = r#"expected A (such as "big"), N (such as "otter") or "it""#;
    folder.run("parse g.tg", "fish").exits(1).shows(message);
    folder.run("parse g.tg", "big").exits(1).shows("expected \"fish\"\n");
    assert_eq!(folder.run("parse g.tg --json", "fish").field("expected")[0].as_array().unwrap().len(), 93);
    let short = folder.run("parse any.tg --json --max-expected 2", "a\nb");
    assert_eq!(short.field("expected"), json!([["b", "c"], ["a"]]));
    assert_eq!(short.field("expected_count"), json!([0x1_0000 - 0x800 - 0x62, 1]));
}

#[test]
fn a_bad_call_exits_with_two() {
    let folder = Folder::new();
    let calls = [
        ("", "Usage"),
        ("parse", "<GRAMMAR>"),
        ("parse none.tg", "cannot read `none.tg`"),
        ("parse pairs.tg none.txt", "cannot read `none.txt`"),
        ("parse pairs.tg .", "cannot read `.`"),
        ("parse pairs.tg --strategy best", "sd2sa_earley"),
        ("parse pairs.tg --recognize --list 1", "cannot be used with"),
        ("parse pairs.tg --limit item=1", "no limit is named `item`"),
        ("parse pairs.tg --limit items=many", "not a count"),
        ("parse pairs.tg --timeout nan", "seconds above zero"),
        ("parse pairs.tg --jobs 5000", "1024"),
    ];
    for (call, message) in calls {
        assert_eq!(folder.run(call, "a").exits(2).says(message).out, "");
    }
}

#[test]
fn best_gives_one_derivation_and_its_cost() {
    let grammar =
        "lig W { start S; S -> #[weight(0.5)] 'a' | #[name(long)] #[weight(0.2)] 'a' 'a' | #[weight(0.5)] S S; }";
    let folder = Folder::new().with("w.tg", grammar).with("rise.tg", "lig R { start S; S -> 'a' | #[weight(2)] S; }");
    let run = folder.run("parse w.tg --best --json", "aa\nab").exits(1);
    let answers = run.answers();
    assert!((answers[0]["cost"].as_f64().unwrap() - 5f64.ln()).abs() < 1e-12);
    assert_eq!(answers[0]["listed"], json!([{"derivation": "(long a a)", "derived": "(S a a)"}]));
    assert_eq!([run.field("derivations"), run.field("position")], [json!([null, null]), json!([null, 1])]);
    folder.run("parse w.tg --best --details", "aa").exits(0).shows("1: accepted, cost 1.609438").shows("0.2");
    let run = folder.run("parse rise.tg --best --json", "a");
    assert_eq!([run.field("accepted"), run.field("error")], [json!([true]), json!(["cycle"])]);
    for other in ["--list 2", "--recognize"] {
        folder.run(&format!("parse w.tg --best {other}"), "").exits(2);
    }
}
