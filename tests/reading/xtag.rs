//! The XTAG format, on a small grammar that has each of its turns.

use tag_compiler::{ReadOptions, read_file};

use crate::decoding::saved_forms;
use crate::{Folder, assert_counts, assert_faults};

const CASES: &[(&str, u32)] = &[
    // Defaults, templates under a path, and an equation without `.t`.
    ("dog sleeps", 1),
    ("dogs sleep", 1),
    ("dogs sleeps", 0),
    ("sleeps sleep", 1),
    // `.b` on a substitution site, a template found in spite of its case, and the mapping of `Pron` to `N`.
    ("him sleeps", 0),
    ("dog sleeps by him", 1),
    // The start features.
    ("dog sleeping", 0),
    // An entry replaces the defaults, and its equation on an absent node is dropped.
    ("dogs gather", 1),
    ("dog gather", 0),
    // Words go to anchors by name, `to` is its own stem, and an entry of several words leaves the defaults.
    ("dog looks up to", 1),
    ("dog looks to up", 0),
    ("dog looks", 1),
    // Any other word is a singular noun, even one that stands in a tree.
    ("wug sleeps", 1),
    ("wug sleep", 0),
    ("by sleeps", 1),
    // A tree that no entry selects takes no part.
    ("by", 0),
];

#[test]
fn each_choice_holds() {
    let folder = Folder::with_sample("xtag", "xtag");
    let reading = folder.read("small.gram");
    let warnings = [
        ("Absent", "the tree `alphaNXN` loses 1 equation: it has no node `Absent`"),
        ("3sg acc", "the feature `acc` has no template `@acc` and takes `@ACC`"),
        ("#N_plur", "no tree of this entry has a node `Absent`"),
        ("\u{2}nx0V", "this reference is skipped: the entry's words do not fit the anchors of `alphanx0V`"),
    ];
    assert_faults(&reading, &warnings);
    assert_counts(&reading, CASES);
    assert_eq!((reading.sources().files().count(), reading.sources().directories().count()), (8, 1));
    let read = |options| read_file(folder.0.join("small.gram"), &options);
    assert_counts(&read(ReadOptions::new().features(false)), &[("dogs sleeping", 1)]);
    assert_counts(&read(ReadOptions::new().start("NP")), &[("dogs", 1)]);
}

#[test]
fn saved_forms_read_alike() {
    let folder = Folder::with_sample("xtag-forms", "xtag");
    let reading = folder.read("small.gram");
    for form in 0..saved_forms("").len() {
        for file in reading.sources().files() {
            std::fs::write(file.path(), &saved_forms(file.text())[form]).unwrap();
        }
        assert_counts(&folder.read("small.gram"), CASES);
    }
}

#[test]
fn a_flaw_has_its_place_and_costs_only_its_own_part() {
    for (file, old, new, place, part) in [
        (
            "Tnx0V.trees",
            "<case> = nom",
            "<case> nom",
            "nom",
            "Tnx0V.trees:5:15: warning: the tree `alphanx0V` is skipped",
        ),
        ("lex.trees", "\"NA\"", "\"OA\"", "OA", "only `NA`"),
        ("lex.trees", "\"P\" . \"2\"", "\"P\" . \"1\"", "P", "the node `P_1` is defined twice"),
        ("templates.lex", "@3rd <pers> = 3", "@3rd @3sg", "@3sg", "includes itself"),
        ("syntax.flat", "#N_plur", "#N_plural", "#N_plural", "did you mean `#N_plur`?"),
        ("syntax.flat", "Tnx0V ", "Tnx0v ", "Tnx0v", "syntax.flat:1:"),
        ("syntax.flat", "<<POS>>V<<FAMILY>>", "<<FAMILY>>", "FAMILY", "expected `<<ENTRY>>"),
        ("morph.flat", "dog\tN 3sg", "dog", "dog \t\tdog", "a part of speech"),
        ("morph.flat", "PROG", "ING", "ING", "warning: the feature `ING` has no template"),
        ("lex.trees", "(((\"VP\" . \"r\"))", "((((\"VP\" . \"r\"))", "(", "the tree `alphavxP` is skipped"),
        ("lex.trees", "unselected", "vxP", "\u{2}vxP", "defined twice in this file"),
        ("Tnx0V.trees", "nx0V", "vxP", "\u{2}vxP", "so this one is called `alphavxP_5`"),
        ("syntax.flat", "Tnx0V ", "Tnx0V[V ", "[V", "expected `[anchor = word]`"),
        ("syntax_morph.mapping", "V -> V", "V V", "V V", "expected `category ->"),
        ("morph.flat", "V PROG", "V. PROG", "V.", "is read as `V`"),
        ("small.gram", "\"lex\"", "\"lex\" \"absent\"", "absent", "this file is skipped"),
        ("small.gram", "\"Tnx0V\"", "\"Tnx0V\" \"Tgone\"", "Tgone", "this file is skipped"),
    ] {
        let reading = Folder::with_sample("xtag-faults", "xtag").replace(file, old, new).read("small.gram");
        let found = reading.diagnostics().iter().find(|fault| fault.render(reading.sources()).contains(part));
        let location =
            found.unwrap_or_else(|| panic!("{part}: {:?}", reading.diagnostics())).location(reading.sources()).unwrap();
        assert_eq!(&location.file().text()[location.bytes()], place);
        let options = ReadOptions::new().start("NP");
        assert_counts(&read_file(reading.sources().files().next().unwrap().path(), &options), &[("dogs", 1)]);
    }
}

#[test]
fn the_lexicon_can_be_replaced_and_needs_no_mapping() {
    let folder = Folder::with_sample("xtag-replaced", "xtag");
    std::fs::remove_file(folder.0.join("syntax_morph.mapping")).unwrap();
    std::fs::rename(folder.0.join("morph.flat"), folder.0.join("other.flat")).unwrap();
    assert_faults(&folder.read("small.gram"), &[("morph", "name another with `--morphs FILE`")]);
    assert_counts(&folder.write("a.tg", r#"tag G from "small.gram" { morphs "other.flat"; }"#).read("a.tg"), CASES);
}

#[test]
fn brackets_fill_further_anchors_and_a_name_may_lack_its_prefix() {
    let folder = Folder::with_sample("xtag-brackets", "xtag");
    let entries = "<<ENTRY>>look<<POS>>V<<TREES>>nx0VPP[P_1 = up, P_2 = on] nx0VPP [P_2=dogs,P_1=to]\n\
                   <<ENTRY>>off<<POS>>P<<TREES>>nx0VPP[V = sleep, P_1 = up]";
    let cases = [("dog looks up on", 1), ("dog looks to dogs", 1), ("dog looks up dogs", 0), ("dog sleeps up off", 1)];
    assert_counts(&folder.write("syntax.flat", entries).read("small.gram"), &cases);
}
