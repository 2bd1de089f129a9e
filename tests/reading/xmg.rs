//! XMG's XML, on a small grammar with equations, filters and coanchors.

use tag_compiler::{ReadOptions, Reading, read_file};

use crate::decoding::saved_forms;
use crate::{Folder, assert_counts, assert_faults, rendered};

fn read(folder: &Folder) -> Reading {
    folder.write("main.tg", r#"tag G from "trees.xml" { lemmas "lemmas.xml"; morphs "morphs.xml"; }"#).read("main.tg")
}

/// A label is an atom, a `?variable` or a choice `a|b`.
fn node(kind: &str, label: &str, children: &str) -> String {
    let atoms: String = label.split('|').map(|atom| format!(r#"<sym value="{atom}"/>"#)).collect();
    let value = match label.strip_prefix('?') {
        Some(name) => format!(r#"<sym varname="@{name}"/>"#),
        None if label.contains('|') => format!("<vAlt>{atoms}</vAlt>"),
        None => atoms,
    };
    format!(r#"<node type="{kind}"><narg><fs><f name="cat">{value}</f></fs></narg>{children}</node>"#)
}

fn word(word: &str) -> String {
    node("lex", word, "")
}

fn trees(test: &str, roots: &[String]) -> Reading {
    let entries =
        roots.iter().enumerate().map(|(rank, root)| format!(r#"<entry name="t{rank}"><tree>{root}</tree></entry>"#));
    Folder::new(test)
        .write("trees.xml", format!("<grammar>{}</grammar>", entries.collect::<String>()))
        .read("trees.xml")
}

#[test]
fn a_category_may_be_a_choice_or_a_variable_at_any_node() {
    let leaf = |kind, label| node(kind, label, "");
    let reading = trees(
        "xmg-choices",
        &[
            node("std", "s", &(leaf("subst", "np|pp") + &node("std", "vp|v", &word("runs|ran")))),
            node("std", "s", &(word("say") + &node("std", "?X", &word("it")))),
            node("std", "s", &(word("name") + &leaf("subst", "?X"))),
            node("nadj", "np", &word("Al")),
            node("nadj", "pp|ap", &word("here")),
            node("nadj", "vp", &(word("often") + &leaf("foot", "vp"))),
            node("nadj", "v|x", &(word("re") + &leaf("foot", "x|v"))),
            node("nadj", "?X", &(leaf("foot", "?X") + &word("too"))),
        ],
    );
    assert_faults(&reading, &[]);
    let drawn = reading.items()[0].elementary_trees();
    let labels: Vec<_> = drawn[0].nodes().iter().map(|node| node.label()).collect();
    assert_eq!((drawn.len(), &labels[..]), (8, &["s", "np|pp", "vp|v", "runs | ran"][..]));
    // What nothing settles is one derivation; `too` settles its host's category in either way.
    let open = [("Al runs", 1), ("here ran", 1), ("say it", 1), ("Al runs too", 3), ("name here", 2)];
    assert_counts(&reading, &open);
    assert_counts(
        &reading,
        &[("Al often runs", 1), ("Al re runs", 1), ("say often it", 1), ("name Al", 1), ("name", 0)],
    );
}

#[test]
fn trees_without_a_lexicon_need_not_make_a_sentence() {
    let reading = trees("xmg-fragment", &[node("std", "s", &(node("subst", "np", "") + &word("runs")))]);
    assert_counts(&reading, &[("runs", 0), ("", 0)]);
}

#[test]
fn what_converters_from_xtag_write_keeps_its_meaning() {
    let folder = Folder::with_sample("xmg-converted", "xmg");
    folder.replace("morphs.xml", r#"value="pl""#, r#"value="pl/sg""#);
    folder.replace("trees.xml", r#"type="nadjanc""#, r#"type="anchor" constraints="NA""#);
    assert_counts(&read(&folder), &[("cats opens", 1), ("cat often opens", 0)]);
}

#[test]
fn a_coanchor_that_has_its_word_fits_only_a_lemma_that_gives_the_same() {
    for (own, count) in [("up", 1), ("down", 0)] {
        let (folder, end) = (Folder::with_sample("xmg-own-word", "xmg"), r#"<sym value="p"/></f></fs></narg>"#);
        let reading = read(folder.replace("trees.xml", end, &format!("{end}{}", word(own))));
        assert_counts(&reading, &[(&format!("cat then gives {own}"), count), ("cat then gives <in>", 0)]);
    }
}

#[test]
fn an_anchor_is_matched_by_its_category() {
    let folder = Folder::with_sample("xmg-anchor", "xmg");
    folder.replace(
        "trees.xml",
        r#"<sym value="n"/></f>"#,
        r#"<sym varname="@C"/></f><f name="lex"><sym value="+"/></f>"#,
    );
    assert_counts(&read(&folder), &[("cat opens", 1), ("cats opens", 0)]);
}

const LEMMAS: &str = "% As lemmas.xml.
*ENTRY: café\n*CAT: n\n*SEM:\n*ACC: 1\n*FAM: noun\n*FILTERS: [kind = thing]\n*EX: {}\n*EQUATIONS:\n*COANCHORS:
*ENTRY : cat\n*CAT : n\n*SEM : being[kind=animal,rel=?X]\n*FAM : noun % a comment
*ENTRY: open\n*CAT: v\n*FAM: verb\n*EQUATIONS:\nanc -> agr.num = sg|pl
*ENTRY: rain\n*CAT: v\n*FAM: verb\n*FILTERS: [voice = active, absent = +]\n*EQUATIONS: anc -> top.num = sg
*ENTRY: sleep\n*CAT: v\n*FAM: verb\n*EQUATIONS:\nsubject.top -> kind = animal
*ENTRY: give\n*CAT: v\n*FAM: particle\n*COANCHORS: particle -> up/p\nparticle -> <in>/p
";
const MORPHS: &str = "café\tcafé\t[pos = n; num = sg;]\ncat cat [pos=n; num=sg]\ncats cat [pos = n; num = pl]
opens open [pos = v; num = sg; agr = [num = sg; pers = 3]]\nopen open [pos = v; agr = [num = du]]
rain rain [pos = v; num = sg | pl]\nsleeps sleep [pos = v; num = sg]\ngives give [pos = v]
";

fn read_text(folder: &Folder) -> Reading {
    let options = ReadOptions::new().lemmas(folder.0.join("a.lex")).morphs(folder.0.join("a.mph"));
    read_file(folder.0.join("trees.xml"), &options)
}

#[test]
fn text_lexicons_say_what_xml_says() {
    let folder = Folder::with_sample("xmg-text", "xmg");
    let reading = read_text(folder.write("a.lex", LEMMAS).write("a.mph", MORPHS));
    assert_faults(&reading, &[]);
    assert_counts(&reading, &[("cat opens", 1), ("cats opens", 0), ("cat open", 0), ("cat rain", 1), ("cats rain", 0)]);
    assert_counts(&reading, &[("cat se rain", 0), ("cat sleeps", 1), ("café sleeps", 0), ("cat then gives <in>", 1)]);

    for (file, flawed, place, part) in [
        ("a.lex", "*ENTRY: x\n*CAT: n", "ENTRY", "this entry is skipped: it lacks its `*FAM`"),
        ("a.lex", "*ENTRY: x\n*CAT: n\n*FAM: noun\n*FILTERS: [a = b c = d]", "b c = d", "expected one name"),
        ("a.lex", "*ENTRY: x\n*CAT: n\n*FAM: noun\n*EQUATIONS: a = b", "a = b", "expected `node ->"),
        ("a.lex", "*ENTRY: x\n*CAT: n\n*FAM: nouns", "nouns", "did you mean `noun`?"),
        ("a.lex", "*ENTRY: x\n*CAT: n\n*FAM: noun\n*FILTER: []", "FILTER", "did you mean `FILTERS`?"),
        ("a.lex", "*ENTRY: x\n*CAT: n\n*FAM: noun\n*SEM: x<a,b>", "<a,b>", "this meaning is skipped"),
        ("a.lex", "*ENTRY: x\n*CAT: n\n*FAM: noun\n*CAT: v\n*FAM: verb", "CAT", "it lacks its `*ENTRY`"),
        ("a.lex", "*ENTRY: x\n*CAT: n\n*FAM: noun\n*EX: {}\nanc -> a = b", "anc -> a = b", "under neither"),
        ("a.lex", "include macros.mac", "include macros.mac", "this file is skipped"),
        ("a.mph", "x cat [num = sg]", "x cat [num = sg]", "`[pos = category]`"),
        ("a.mph", "x cat [pos = n", "", "expected `feature = value` or `]`"),
        ("a.mph", "x dog [pos = n]", "dog", "the lemma `dog` of the category `n` is undefined"),
    ] {
        folder.write("a.lex", LEMMAS).write("a.mph", MORPHS);
        let reading =
            read_text(folder.write(file, format!("{flawed}\n{}", if file == "a.lex" { LEMMAS } else { MORPHS })));
        assert_faults(&reading, &[(place, part)]);
        assert_counts(&reading, &[("café opens", 1)]);
    }
}

#[test]
fn each_step_of_anchoring_holds() {
    let reading = read(&Folder::with_sample("xmg", "xmg"));
    assert_faults(&reading, &[]);
    assert_counts(
        &reading,
        &[
            // A form's features, and a feature outside `top` and `bot`.
            ("cat opens", 1),
            ("cats opens", 0),
            // A childless node is a site, `lex` beats `cat`, and `nadjanc` forbids what `anchor` allows.
            ("cats se opens", 1),
            ("cat se often opens", 1),
            ("cat often opens", 0),
            // A filter, with a feature that the interface lacks.
            ("cat rains", 1),
            ("cat se rains", 0),
            // An equation meets what a filter or a semantic argument binds, and needs its node.
            ("cat sleeps", 1),
            ("café sleeps", 0),
            ("cat se sleeps", 0),
            // A coanchor takes any of its words, or else its own label.
            ("cat then gives up", 1),
            ("cat then gives <in>", 1),
            ("cat then gives p", 0),
        ],
    );
}

#[test]
fn a_star_root_makes_a_sister_tree() {
    let reading = trees("xmg-star", &[node("std", "s", &word("rains")), node("star", "s", &word("often"))]);
    assert_counts(&reading, &[("often rains often", 1), ("often", 0)]);
}

#[test]
fn an_equation_sees_the_label_as_cat() {
    let folder = Folder::with_sample("xmg-cat", "xmg");
    folder.replace("lemmas.xml", r#"type="top"><fs>"#, r#"type="top"><fs><f name="cat"><sym value="np"/></f>"#);
    assert_counts(&read(&folder), &[("cat sleeps", 1)]);
    assert_counts(&read(folder.replace("lemmas.xml", r#"value="np""#, r#"value="pp""#)), &[("cat sleeps", 0)]);
}

#[test]
fn without_a_lexicon_anchors_read_their_category() {
    let folder = Folder::with_sample("xmg-bare", "xmg");
    assert_faults(&folder.read("trees.xml"), &[("<grammar>", "warning: no lexicon is given")]);
    assert_counts(&folder.read("trees.xml"), &[("n v", 1), ("n then v p", 1)]);
    let half = read_file(folder.0.join("trees.xml"), &ReadOptions::new().lemmas(folder.0.join("lemmas.xml")));
    assert_faults(&half, &[("", "needs both")]);
    assert_faults(&folder.read("lemmas.xml"), &[("<mcgrammar>", "not a file of XMG trees")]);
}

#[test]
fn nothing_is_skipped_in_silence() {
    let set = r#"<mcset><entry name="a"/><entry name="b"/></mcset></grammar>"#;
    let (voice, twice) =
        (r#"<sym value="active"/></f>"#, r#"<sym value="active"/></f><f name="voice"><sym value="x"/></f>"#);
    for (file, old, new, part) in [
        ("trees.xml", "</grammar>", set, "multi-component set is skipped"),
        ("trees.xml", "</entry>", "<frame><fs/></frame></entry>", "frames and semantics are skipped"),
        ("trees.xml", r#"value="se""#, r#"value="s e""#, "the tree `middle` is skipped"),
        (
            "trees.xml",
            r#"<sym value="se"/>"#,
            r#"<sym value="se"/></f><f name="phon"><sym value="x"/>"#,
            "not its `phon`",
        ),
        ("trees.xml", r#"type="nadj""#, r#"type="nadjj""#, "did you mean `nadj`?"),
        ("trees.xml", r#""lex"><narg><fs><f name="cat""#, r#""anchor"><narg><fs><f name="cat""#, "read as a coanchor"),
        ("trees.xml", r#"name="middle""#, r#"name="active""#, "its tree is called `active_3`"),
        ("trees.xml", r#"value="passive""#, r#"value="@AD1""#, "`@AD1` refers to nothing"),
        ("trees.xml", r#"<sym value="passive"/>"#, r#"<sym varname="@X"/>"#, "holds a variable"),
        ("trees.xml", voice, twice, "the feature `voice` is skipped: it is repeated"),
        ("lemmas.xml", "family[@name=adverb]", "adverb", "this entry is skipped: a `tree_id` must read"),
        ("morphs.xml", r#"value="sg""#, r#"value="sg/pl""#, "is read as a choice"),
        ("morphs.xml", r#"lex="often""#, "", "this word form is skipped: this `morph` lacks its `lex`"),
        ("lemmas.xml", "@name=adverb", "@name=adverbs", "did you mean `adverb`?"),
        ("lemmas.xml", r#"node_id="particle""#, r#"node_id="absent""#, "no tree of the family `particle` fits"),
        ("morphs.xml", r#"name="rain""#, r#"name="snow""#, "the lemma `snow` of the category `v` is undefined"),
        ("morphs.xml", r#"lex="often""#, r#"lex="very often""#, "can never match"),
    ] {
        let reading = read(Folder::with_sample("xmg-skips", "xmg").replace(file, old, new));
        let faults = rendered(&reading);
        assert!(faults.len() == 1 && faults[0].contains(part) && faults[0].contains(file), "{faults:?}");
        assert_counts(&reading, &[("cat opens", 1)]);
    }
}

#[test]
fn entities_are_never_expanded() {
    let doubling: String = (1..40).map(|level| format!("<!ENTITY e{level} \"&e{0};&e{0};\">", level - 1)).collect();
    let head = format!("<!DOCTYPE grammar [<!ENTITY e0 \"x\">{doubling}<!ENTITY file SYSTEM \"other.txt\">]>");
    let folder = Folder::new("entities");
    folder.write("other.txt", "text");
    for (body, place) in [("<a>&e39;</a>", "&e39;"), ("<a b='&e39;'/>", "<a b='&e39;'/>"), ("<a>&file;</a>", "&file;")]
    {
        let reading = folder.write("a.xml", format!("{head}{body}")).read("a.xml");
        assert_faults(&reading, &[(place, "a DTD is never read")]);
    }
}

#[test]
fn malformed_xml_has_a_place() {
    let folder = Folder::new("malformed");
    for (text, part) in [
        ("<a>\n<b></a>", "a.xml:2:4: "),
        ("<a>\n <b>", "a.xml:2:2: "),
        ("text", "no element"),
        ("<a/><b/>", "one root"),
    ] {
        let faults = rendered(&folder.write("a.xml", text).read("a.xml"));
        assert!(faults.len() == 1 && faults[0].contains(part), "{faults:?}");
    }
}

#[test]
fn saved_forms_read_alike() {
    let folder = Folder::with_sample("xmg-forms", "xmg");
    let morphs = std::fs::read_to_string(folder.0.join("morphs.xml")).unwrap();
    for form in saved_forms(&morphs) {
        assert_counts(&read(folder.write("morphs.xml", form)), &[("café opens", 1)]);
    }
}
