//! Includes, paths, and tulipac's files.

use tag_compiler::{ReadOptions, read_file, read_tokens};

use crate::{Folder, assert_counts, assert_faults, rendered};

const LIG: &str = "lig Inner { start S; S -> \"a\"; }";

#[test]
fn paths_start_at_the_file_and_then_at_the_package() {
    let folder = Folder::new("paths");
    folder.write("Cargo.toml", "").write("grammars/near.tg", LIG).write("far/far.tag", "tree t: S+ word 'b': t");
    folder.write("grammars/main.tg", "include \"near.tg\"; tag Far from \"far/far.tag\";");
    let from_macro =
        read_tokens("include \"grammars/main.tg\";".parse().unwrap(), &ReadOptions::new().base_directory(&folder.0));
    for reading in [folder.read("grammars/main.tg"), from_macro] {
        assert_eq!(reading.items().len(), 2, "{:?}", rendered(&reading));
        let names: Vec<_> = reading.sources().files().map(|file| file.path().file_name().unwrap()).collect();
        assert_eq!(names, ["main.tg", "near.tg", "far.tag"]);
    }
}

#[test]
fn attributes_reach_included_items() {
    let folder = Folder::new("attributes");
    folder
        .write("inner.tg", format!("#[strategy(r_lia)] {LIG}"))
        .write("main.tg", "#[strategy(lr)] include \"inner.tg\";");
    assert_faults(&folder.read("main.tg"), &[("lr", "does not fit `Inner`")]);
}

#[test]
fn cycles_are_spelled_out() {
    let folder = Folder::new("cycles");
    folder.write("a.tg", "include \"b.tg\";").write("b.tg", "include \"./a.tg\";");
    assert_faults(&folder.read("a.tg"), &[("\"./a.tg\"", "cycle: a.tg -> b.tg -> a.tg")]);
    folder.write("a.tag", "#include 'a.tag'");
    assert_faults(&folder.read("a.tag"), &[("'a.tag'", "cycle: a.tag -> a.tag")]);
}

#[test]
fn files_that_do_not_serve_are_named() {
    let folder = Folder::new("unreadable");
    folder
        .write("inner.tg", LIG)
        .write("binary.tg", b"\x7FELF\x02\x01\x01\0\x03")
        .write("empty.tg", "")
        .write("directory.tg/x", "");
    for (text, place, part) in [
        ("include \"absent.tg\";", "\"absent.tg\"", "there is no such file"),
        ("include \"binary.tg\";", "\"binary.tg\"", "binary data"),
        ("include \"directory.tg\";", "\"directory.tg\"", "cannot read"),
        ("include \"inner.tg\"; include \"inner.tg\";", "\"inner.tg\"", "included twice"),
        ("include \"a.tag\";", "\"a.tag\"", "tag Name from"),
        ("tag A from \"inner.tg\";", "\"inner.tg\"", "write `include"),
        ("tag A from \"a.txt\";", "\"a.txt\"", "no known format"),
    ] {
        assert_faults(&folder.write("main.tg", text).read("main.tg"), &[(place, part)]);
    }
    assert_faults(&folder.read("empty.tg"), &[("", "holds no grammar")]);
}

#[test]
fn tulipac_is_read_as_alto_reads_it() {
    let folder = Folder::new("tulipac");
    folder.write("parts/trees.tag", "#include 'nouns.tag' /* relative to this file */ tree v: S { NP! [case=nom] V+ }");
    folder.write("parts/nouns.tag", "tree n: NP+ \n word \"l'eau\": n [case=nom] word 'a\\': n [case=acc]");
    folder.write(
        "main.tag",
        "#include 'parts/trees.tag' #include 'parts/nouns.tag'
         family v: { v } // A family may have a tree's name.
         tree unselected: NP { X! }  tree x: X+  word x: x
         lemma 'flow': <v> { word 'flows' word coule: [lang=fr] }",
    );
    assert_counts(
        &folder.read("main.tag"),
        &[("l'eau flows", 1), ("l'eau coule", 1), ("a\\ flows", 0), ("x flows", 0)],
    );
    assert_counts(&folder.write("nouns.tg", "tag N from \"main.tag\" { start NP; }").read("nouns.tg"), &[("a\\", 1)]);
}

#[test]
fn tulipac_honours_obligatory_adjunction_and_ignores_the_bottom_of_a_foot() {
    let folder = Folder::new("obligatory");
    folder.write("a.tag", "tree v: S @OA [][m=a] { V+ } tree q: S { Q+ S* [m=a][m=b] } word v: v word q: q");
    assert_faults(&folder.read("a.tag"), &[("S* [m=a][m=b]", "warning: tulipac ignores the bottom")]);
    assert_counts(&folder.read("a.tag"), &[("v", 0), ("q v", 1)]);
    assert_faults(&folder.write("a.tg", "#[allow(warnings)] tag A from \"a.tag\";").read("a.tg"), &[]);
}

#[test]
fn tulipac_goes_on_after_a_fault() {
    let folder = Folder::new("recovery");
    folder.write("a.tag", "tree a S+\ntree b: S+;\nword 'x': a\nword 'y': <verbs>\n");
    let reading = folder.read("a.tag");
    let faults = [("S", "a.tag:1:8: warning: the tree `a` is skipped: expected `:`"), (";", "no semicolons")];
    assert_faults(&reading, &[&faults[..], &[("a", "`a` has a flaw"), ("<verbs>", "a.tag:4:11: warning")]].concat());
}

#[test]
fn a_comment_after_a_flaw_stays_a_comment() {
    let folder = Folder::new("comment");
    folder.write("a.tag", "tree v: S { V+ }\nword 'x: v\n/*\nword old: v\n*/\nword new: v\n");
    assert_counts(&folder.read("a.tag"), &[("old", 0), ("new", 1)]);
}

#[test]
fn a_flaw_in_tulipac_costs_only_its_own_part() {
    let folder = Folder::new("flaws");
    for (flawed, place, part, skipped) in [
        ("tree x: S { V+", "{", "the tree `x` is skipped: this `{` is never closed", "tree"),
        ("tree x: S { V+ } }", "}", "closes nothing", "tree"),
        ("tree x: S { V }", "V", "neither children nor a mark", "tree"),
        ("tree x: S { V+ A* }", "A*", "unlike its root", "tree"),
        ("tree v: S { A+ }", "v", "defined twice", "tree"),
        ("tree x: S @SA(y) { V+ }", "y", "`y` is undefined", "reference"),
        ("family f: { v }\nfamily f: { v }", "f", "defined twice", "family"),
        ("word 'x: v", "'", "never closed", "entry"),
        ("word x: v word 'y: v", "'", "the statements beside it are lost", "entry"),
        ("word ‘x’: v", "‘", "write straight quotes", "entry"),
        ("word x: v [f]", "]", "expected `=`", "entry"),
        ("lemma x: v {\n  word x\n  word y", "{", "never closed", "entry"),
        ("lemma x: v { word 'x y' word y }", "'x y'", "white space", "word form"),
    ] {
        let text = format!("tree v: S {{ V+ }}\nword a: v\n{flawed}\nword b: v\n");
        let reading = folder.write("a.tag", text).read("a.tag");
        assert_faults(&reading, &[(place, part)]);
        assert_eq!(reading.skipped().collect::<Vec<_>>(), [(1, skipped)], "{flawed}");
        assert_counts(&reading, &[("a", 1), ("b", 1), ("x", 0)]);
        let strict = read_file(folder.0.join("a.tag"), &ReadOptions::new().strict(true));
        assert!(strict.has_errors() && strict.items().is_empty());
    }
}

#[test]
fn a_word_is_skipped_with_the_last_tree_of_its_family() {
    let reading = Folder::new("emptied").write("a.tag", "tree v: S+ family f: { w } word a: <f>").read("a.tag");
    assert_faults(&reading, &[("w", "is undefined"), ("<f>", "this entry is skipped: the family `f` has no tree")]);
}

#[test]
fn all_that_is_skipped_is_counted_though_not_all_is_shown() {
    let text = format!("tree v: S+ {} tree x: S {{ V }}", "word a: w ".repeat(300));
    let reading = Folder::new("many").write("a.tag", text).read("a.tag");
    assert_eq!(reading.skipped().collect::<Vec<_>>(), [(1, "tree"), (300, "entries")]);
    assert_eq!(reading.diagnostics().len(), 200 + 1 + 1);
}

#[test]
fn an_inventory_of_supertags_has_its_faults_in_place() {
    let reading =
        Folder::new("inventory").write("a.supertags", "(ROOT <>)\n(A (B))\n( ROOT <> )\n").read("a.supertags");
    assert_faults(&reading, &[("(A (B))", "no supertag: it has no anchor"), ("( ROOT <> )", "this tree stands twice")]);
    assert_faults(&crate::read("#[supertags] lig G { start S; S -> 'a'; }"), &[("G", "`#[supertags]` takes a TAG")]);
}
