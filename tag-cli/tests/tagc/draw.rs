//! `tagc draw`, and odd tokens in every format.

use serde_json::json;

use crate::Folder;

#[test]
fn each_kind_of_tree_is_drawn_as_text() {
    let folder = Folder::new();
    let elementary = ["a:", "S @NA", "┌─┴──┐", "a    S", "   ┌─┴─┐", "   S*  a"];
    assert_eq!(folder.run("draw twice.tg --tree a", "").exits(0).lines(), elementary);
    folder.run("draw agree.tg", "").shows("clause:").shows("NP↓").shows("V◇").shows("name:");
    let derived = ["    S", " ┌──┴──┐", " NP    VP", " │     │", " N     V", " │     │", "she  sleeps"];
    assert_eq!(folder.run_on("draw agree.tg", "she sleeps").exits(0).lines(), derived);
    let derivation = folder.run_on("draw agree.tg --derivation", "she sleeps");
    assert_eq!(derivation.lines(), ["clause[sleeps]", "      │", "name[she] (1)"]);
    folder.run_on("draw abcd.tg", "aabbccdd").shows("Y[p p]").shows("ε");
    folder.run_on("draw pairs.tg --list 9", "a a a").shows("1 of 2:\n").shows("\n\n2 of 2:\n");
    folder.run_on("draw agree.tg --tokenize", "She sleeps").exits(0);
}

#[test]
fn wide_and_combining_characters_take_their_true_width() {
    let draw = |first: &str, second: &str| {
        let folder = Folder::new().with("g.tg", format!(r#"lig G {{ start S; S -> "{first}" "{second}" "z"; }}"#));
        folder.run("draw g.tg", "").exits(0).out.replace(first, "1").replace(second, "2")
    };
    assert_eq!(draw("日本語", "q\u{303}x\u{303}"), draw("uuuuuu", "vv"));
}

#[test]
fn what_cannot_be_drawn_is_named() {
    let folder = Folder::new();
    folder.run_on("draw agree.tg", "she she").exits(1).says("column 5: unexpected \"she\"");
    folder.run("draw agree.tg --tree claus", "").exits(2).says("the nearest name is `clause`");
    folder.run("draw agree.tg --limit cells=9", "").exits(2).says("the limit `cells` is 9");
    let automaton = folder.run("expand twice.tg --to automaton", "").out;
    let folder = folder.with("machine.tg", automaton);
    folder.run("draw machine.tg", "").exits(2).says("give a sentence");
    folder.run_on("draw machine.tg --derivation", "a a").exits(0).shows("run");
    folder.run_on("draw machine.tg", "a a").exits(0);
}

#[test]
fn substitution_is_dashed() {
    for (format, dashes) in [("svg", "stroke-dasharray=\"5"), ("dot", "style=dashed"), ("latex", "edge=dashed")] {
        let draw =
            |grammar, sentence| Folder::new().run_on(&format!("draw {grammar} --derivation -f {format}"), sentence);
        draw("agree.tg", "she sleeps").shows(dashes);
        assert!(!draw("twice.tg", "a a").exits(0).out.contains(dashes));
    }
}

#[test]
fn odd_tokens_stay_text() {
    const ODD: &str = r#"<"\%]&_${"#;
    let folder = Folder::new().with("odd.tg", format!(r#"lig Odd {{ start S; S -> {ODD:?} "\u{{1b}}"; }}"#));
    let sentence = format!("{ODD} \u{1b}");
    let forms = [
        ("text", ODD, r"\u{1b}"),
        ("svg", r#"&lt;"\%]&amp;_${"#, r"\u{1b}"),
        ("dot", r#"<\"\\%]&amp;_${"#, r"\\u{1b}"),
        ("latex", r"\textless{}\texttt{\char34}\textbackslash{}\%]\&\_\$\{", r"\textbackslash{}u\{1b\}"),
    ];
    for (format, odd, control) in forms {
        let call = format!("draw odd.tg --format {format}");
        for run in [
            folder.run(&call, ""),
            folder.run_on(&call, &sentence),
            folder.run_on(&(call + " --derivation"), &sentence),
        ] {
            assert!(!run.exits(0).shows(odd).shows(control).out.contains('\u{1b}'));
        }
    }
    let run = folder.run("parse odd.tg --json --list 1 --keep-empty", format!("{sentence}\n\n"));
    assert_eq!(run.field("expected"), json!([null, [ODD]]));
    assert_eq!(run.field("listed")[0][0]["derived"], format!(r#"(S {ODD:?} "\u{{1b}}")"#));
    assert_eq!(folder.run("generate odd.tg --json", "").out, format!("{}\n", json!([ODD, "\u{1b}"])));
    let again = folder.run("expand odd.tg --to lig", "").out;
    folder.with("again.tg", again).run("parse again.tg", sentence).exits(0);
}

/// A folder with the small grammars for drawing.
fn cases() -> Folder {
    let read = |name: &str| std::fs::read(crate::cases::path("drawing").join(name)).unwrap();
    ["features.tg", "greek.tg", "hebrew.tg", "wide.tg"]
        .into_iter()
        .fold(Folder::new(), |folder, name| folder.with(name, read(name)))
}

#[test]
fn features_are_drawn_as_matrices() {
    let folder = cases();
    let elementary = ["np:", "        NP", "   ┌────┴────┐", "   D↓        N◇", "[n <1>]  t [n <1>]"];
    assert_eq!(folder.run("draw features.tg --features --tree np", "").exits(0).lines(), elementary);
    folder.run_on("draw features.tg --features", "des chats").exits(0).shows("[n <1> pl]  [n <1> pl]");
    folder.run("draw greek.tg --features", "").shows("⎡case nom⎤   t [fin +]\n⎣num  <1>⎦   b [fin -]");
    folder.run("draw greek.tg --features=case,mood", "").shows("[case nom]  ");
    assert!(!folder.run_on("draw features.tg", "des chats").exits(0).out.contains("pl"));
    for (format, atom, tag) in [("svg", ">pl<", ">1<"), ("dot", ">pl <", ">1<"), ("latex", r"\itshape pl", r"\tiny 1")]
    {
        let out = folder.run_on(&format!("draw features.tg --features -f {format}"), "des chats").exits(0).out;
        assert_eq!([atom, tag].map(|part| out.matches(part).count()), [2, 2], "{out}");
    }
}

#[test]
fn cyclic_deep_and_odd_features_are_drawn() {
    let deep = format!("{}x{}", "[d=".repeat(200), "]".repeat(200));
    let tree = format!(r#"S [a=?x, a=[b=?x], c={deep}, "<&%"="_\u{{1b}}"] {{ () }}"#);
    let folder = Folder::new().with("g.tg", format!("tag G {{ start S; tree t: {tree}; }}"));
    for (format, name) in [("text", "<&%"), ("svg", "&lt;&amp;%"), ("dot", "&lt;&amp;%"), ("latex", r"\textless{}\&\%")]
    {
        let call = format!("draw g.tg --features -f {format}");
        for run in [folder.run(&call, ""), folder.run_on(&call, "")] {
            assert!(!run.exits(0).shows(name).shows("...").out.contains('\u{1b}'));
        }
    }
    folder.run("draw g.tg --features=a", "").shows("t [a <1> [b <1>]]");
}

#[test]
fn a_clash_is_drawn_where_it_happens() {
    let folder = Folder::new();
    assert_eq!(folder.run_on("draw agree.tg", "they sleeps").exits(1).says("`--features` draws it").out, "");
    let run = folder.run_on("draw agree.tg --features", "they sleeps").exits(1).says("feature clash at V");
    let column = |part: &str| run.out.lines().find_map(|line| Some(line[..line.find(part)?].chars().count())).unwrap();
    assert!((column("✗ num: pl ≠ sg")..column("≠ sg")).contains(&column("sleeps")), "{}", run.out);
    for (format, note) in [("svg", "num: pl ≠ sg"), ("dot", "num: pl ≠ sg"), ("latex", r"num: pl $\neq$ sg")] {
        folder.run_on(&format!("draw agree.tg --features -f {format}"), "they sleeps").exits(1).shows(note);
    }
}

#[test]
fn words_written_from_right_to_left_stay_under_their_nodes() {
    let last_line = |flag| {
        let run = cases().run_on(&format!("draw hebrew.tg {flag}"), "דני אכל תפוח").exits(0);
        run.lines().last().unwrap().split_whitespace().map(String::from).collect::<Vec<_>>()
    };
    let [first, last] = ["דני", "תפוח"].map(|word| format!("\u{200E}{word}\u{200E}"));
    assert_eq!(last_line(""), [&*first, &last]);
    assert_eq!(last_line("--right-to-left"), [&*last, &first]);
}

#[test]
fn dot_chains_the_words_in_their_order() {
    let chain = |flag| {
        let run = cases().run_on(&format!("draw hebrew.tg -f dot {flag}"), "דני אכל תפוח").exits(0);
        run.out.split_once("rank=same").unwrap().1.lines().skip(1).take(2).map(str::trim).collect::<String>()
    };
    assert_eq!(chain(""), "n0_3 -> n0_5;n0_5 -> n0_8;");
    assert_eq!(chain("--right-to-left"), "n0_8 -> n0_5;n0_5 -> n0_3;");
}

#[test]
fn latex_compiles_anywhere_or_names_its_engine() {
    let folder = cases();
    assert!(folder.run("draw greek.tg -f latex", "").exits(0).shows(r"$\gamma$1").out.is_ascii());
    let words = |last| folder.run_on("draw wide.tg -f latex", &format!("{}{last}", "é ε ".repeat(8))).exits(0);
    let plain = words("a b").shows(r"\ifdim\width>\linewidth").shows("child anchor=north").shows(r"$\varepsilon$");
    assert!(!plain.out.contains("XeLaTeX"));
    words("ə ŋ").shows("% Needs XeLaTeX or LuaLaTeX").shows("a main font that has: ŋ ə ε\n");
}

#[test]
fn depth_costs_no_stack() {
    const DEPTH: usize = 100_000;
    let folder = Folder::new().with("deep.tg", "lig Deep { start S; S -> 'a' | 'a' S; }");
    let sentence = "a".repeat(DEPTH);
    for (flags, token) in [("-f svg", ">a</text>"), ("-f dot --derivation", "[a]"), ("-f latex", r"\textit{a}")] {
        assert_eq!(
            folder.run_on(&format!("draw deep.tg {flags}"), &sentence).exits(0).out.matches(token).count(),
            DEPTH
        );
    }
    folder.run_on("draw deep.tg", &sentence).exits(2).says("too large to draw as text");
}

#[test]
fn the_picture_in_the_manual_is_current() {
    let read = |name| std::fs::read_to_string(format!("{}/../docs/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let folder = Folder::new().with("g.tg", read("swiss-german.tg"));
    let run = folder.run_on("draw g.tg --format svg", "d'chind em Hans es huus lönd hälfe aastriiche");
    assert_eq!(run.out, read("swiss-german.svg"));
}
