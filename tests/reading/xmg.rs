//! XMG's XML, on a small grammar with equations, filters and coanchors.

use tag_compiler::{ReadOptions, Reading, read_file};

use crate::decoding::saved_forms;
use crate::{Folder, assert_counts, assert_faults, rendered};

fn read(folder: &Folder) -> Reading {
    folder.write("main.tg", r#"tag G from "trees.xml" { lemmas "lemmas.xml"; morphs "morphs.xml"; }"#).read("main.tg")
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
    let node = |kind: &str, label: &str, children: &str| {
        format!(
            r#"<node type="{kind}"><narg><fs><f name="cat"><sym value="{label}"/></f></fs></narg>{children}</node>"#
        )
    };
    let entry = |name: &str, kind: &str| {
        format!(r#"<entry name="{name}"><tree>{}</tree></entry>"#, node(kind, "s", &node("lex", name, "")))
    };
    let text = format!("<grammar>{}{}</grammar>", entry("rains", "std"), entry("often", "star"));
    let reading = Folder::new("xmg-star").write("trees.xml", text).read("trees.xml");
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
    let choice = r#"<vAlt><sym value="cl"/><sym value="x"/></vAlt>"#;
    for (file, old, new, part) in [
        ("trees.xml", "</grammar>", set, "multi-component set is skipped"),
        ("trees.xml", "</entry>", "<frame><fs/></frame></entry>", "frames and semantics are skipped"),
        ("trees.xml", r#"<sym value="se"/>"#, choice, "the tree `middle` is skipped"),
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
