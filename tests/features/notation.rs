//! Each part of the notation, under every strategy.

use tag_compiler::ReadOptions;
use tag_runtime::ErrorKind;

use crate::{check, outcome, parser_of, parsers, read};

#[test]
fn variables_share_values_within_one_use_of_a_tree() {
    let grammar = r#"start S;
        tree pair: S { X! [n=?n] X! [n=?n] };
        tree two: S { S! "and" S! };
        tree one: X [n=sg] { "sg" }; tree many: X [n=pl] { "pl" }; tree any: X { "any" };"#;
    check(grammar, &[("sg sg", "1"), ("sg pl", "clash"), ("any pl", "1"), ("sg sg and pl pl", "1"), ("sg", "syntax")]);
}

#[test]
fn top_and_bottom_force_an_adjunction() {
    let grammar = r#"start S;
        tree go: S { "he" VP [tensed=+] [tensed=-] { "go" } };
        tree will: VP [] [tensed=+] { "will" VP* [tensed=-] };
        tree soon: VP [] [tensed=?t] { "soon" VP* [tensed=?t] };"#;
    let cases = [("he go", "clash"), ("he will go", "1"), ("he soon go", "clash"), ("he will will go", "clash")];
    check(grammar, &cases);
    check(grammar, &[("he will soon go", "1"), ("he soon will soon go", "1")]);
}

#[test]
fn an_adjunction_at_a_foot_parts_its_top_from_its_bottom() {
    let grammar = r#"start S;
        tree seed: S [] [f=x] { "s" };
        tree a: S @NA { "a" S* @SA(b) [f=y] [f=x] };
        tree b: S @NA { "b" S* };"#;
    check(grammar, &[("a s", "clash"), ("a b s", "1")]);
}

#[test]
fn sets_of_atoms_narrow_and_are_never_multiplied_out() {
    let grammar = r#"start S;
        tree three: S { X! [c=?c] X! [c=?c] X! [c=?c] };
        tree x: X [] [c=?c] { W+ [c=?c] };
        word "ab": x [c=a/b]; word "bc": x [c=b/c]; word "ac": x [c=a/c];"#;
    check(grammar, &[("ab ab ab", "1"), ("ab bc ab", "1"), ("ab bc ac", "clash")]);
}

#[test]
fn whole_structures_are_shared() {
    let grammar = r#"start S;
        tree three: S { X! [agr=?a] X! [agr=?a] X! [agr=?a] };
        tree sg: X [agr=[num=sg]] { "sg" }; tree first: X [agr=[pers=1]] { "1" };
        tree both: X [agr=[num=sg, pers=3]] { "sg3" }; tree none: X [agr=none] { "none" };"#;
    check(grammar, &[("sg 1 sg", "1"), ("sg 1 sg3", "clash"), ("none none none", "1"), ("none sg sg", "clash")]);
}

#[test]
fn sharing_passes_up_through_an_interface() {
    let grammar = r#"start S;
        tree top: S { X! [l=a, r=?v] Y! [f=?v] };
        tree same: X [l=?v, r=?v] { "same" }; tree apart: X [l=?v, r=?w] { "apart" };
        tree b: Y [f=b] { "b" };"#;
    check(grammar, &[("same b", "clash"), ("apart b", "1")]);
}

#[test]
fn several_entries_give_one_derivation_and_do_not_mix() {
    let grammar = r#"start S;
        tree s: S { N! [case=?c, num=?n] T! [case=?c, num=?n] };
        tree n: N [] [case=?c, num=?n] { W+ [case=?c, num=?n] };
        tree t: T [] [case=?c, num=?n] { W+ [case=?c, num=?n] };
        word "hasen": n [case=acc, num=sg]; word "hasen": n [case=nom, num=pl];
        word "any": t; word "acc": t [case=acc]; word "nomsg": t [case=nom, num=sg];"#;
    check(grammar, &[("hasen any", "1"), ("hasen acc", "1"), ("hasen nomsg", "clash")]);
}

#[test]
fn forms_add_to_their_lemma_and_entries_name_nodes() {
    let grammar = r#"start S;
        tree verb: S { N! [num=?n] V+ [num=?n] N.object! };
        tree he: N [num=sg, case=nom] { "he" }; tree them: N [num=pl, case=acc] { "them" };
        lemma "see": verb where object [case=acc] { word "sees": [num=sg]; word "see": [num=pl]; word "saw"; }"#;
    check(grammar, &[("he sees them", "1"), ("he see them", "clash"), ("he saw them", "1"), ("he saw he", "clash")]);
}

#[test]
fn several_anchors_take_the_features_of_their_own_entry() {
    let grammar = r#"start S;
        tree verb: S { V+ N.object! P+ };
        tree idea: N [kind=idea] { "it" }; tree person: N [kind=person] { "her" };
        word "give" "up": verb where object [kind=idea];
        word "call" "up": verb where object [kind=person];
        word "give" "back": verb where object [kind=person];
        word "call" "back": verb where object [kind=idea];"#;
    let cases = [("give it up", "1"), ("give her up", "clash"), ("give her back", "1"), ("call her back", "clash")];
    check(grammar, &cases);
}

#[test]
fn empty_anchors_have_entries_too() {
    let grammar = r#"start S;
        tree clause: S [] [mode=?m] { C+ [mode=?m] V! [mode=?m] };
        tree finite: V [mode=ind] { "goes" }; tree infinite: V [mode=inf] { "go" };
        tree gerund: V [mode=ger] { "going" };
        word (): clause [mode=ind]; word (): clause [mode=ger]; word "to": clause [mode=inf];"#;
    check(grammar, &[("goes", "1"), ("going", "1"), ("go", "clash"), ("to go", "1"), ("to goes", "clash")]);
}

#[test]
fn unknown_words_take_their_default() {
    let grammar = r#"start S [proper=+]; tree name: S [] [proper=?p] { N+ [proper=?p] };
        word _: name [proper=+]; word "dog": name [proper=-];"#;
    check(grammar, &[("Zork", "1"), ("dog", "clash")]);
}

#[test]
fn a_character_has_the_entries_of_every_range_that_holds_it() {
    let grammar = "start S; tree s: S { X! [k=low] X! [k=high] }; tree x: X [] [k=?k] { C+ [k=?k] };
        word 'a'..='m': x [k=low]; word 'h'..='z': x [k=high];";
    check(grammar, &[("az", "1"), ("kk", "1"), ("za", "clash"), ("ka", "clash")]);
}

#[test]
fn trees_without_slots_and_cyclic_structures() {
    let grammar = r#"start S;
        tree s: S { X! [f=?v, g=?v] Y! [f=?v] };
        tree knot: X [f=[next=?v], g=?v] { () };
        tree deep: Y [f=[next=[next=[k=a]], k=a]] { "same" };
        tree odd: Y [f=[next=[next=[k=b]], k=a]] { "other" };"#;
    check(grammar, &[("same", "1"), ("other", "clash")]);
}

#[test]
fn features_decide_whether_a_cycle_counts() {
    let grammar = r#"start S;
        tree s: S { X! [n=?n] T! [n=?n] };
        tree zero: X [n=0] { "x" };
        tree one: X [n=1] { X! [n=0] }; tree two: X [n=2] { X! [n=1] }; tree again: X [n=2] { X! [n=2] };
        tree low: T [n=0/1] { "low" }; tree high: T [n=2] { "high" }; tree never: T [n=3] { "never" };"#;
    check(grammar, &[("x low", "2"), ("x high", "infinite"), ("x never", "clash")]);
}

#[test]
fn counts_are_exact_without_listing() {
    // Of the Catalan many bracketings, both halves of each must agree: all of them do, or none.
    let grammar = r#"start S; tree both: S @NA [f=?f] { S! [f=?f] S! [f=?f] };
        tree a: S [f=a/b] { "a" }; tree c: S [f=c] { "c" };"#;
    let many = "a ".repeat(30);
    check(grammar, &[(&many, "1002242216651368"), (&(many.clone() + "c"), "clash")]);
}

const AGREEMENT: &str = r#"start S [mode=ind];
    tree s: S [] [subject=?a, topic=?a, gap=?g, filler=?g] { N! [agr=?a] "left" };
    tree n: N [] [agr=?a] { W+ [agr=?a] };
    word "you": n [agr=[pers=2, num=sg/pl]];
    word "fish": n [agr=[num=sg]]; word "fish": n [agr=[num=pl]];
    tree bad: S [mode=inf] { "leave" };"#;

#[test]
fn a_derivation_gives_the_features_of_its_root() {
    for mut parser in parsers(AGREEMENT) {
        let you = parser.parse("you left").unwrap().only().unwrap().features().unwrap();
        let [you] = &you[..] else { panic!("{you:?}") };
        assert_eq!(you.to_string(), "[filler=?1, gap=?1, mode=ind, subject=?2:[num=pl/sg, pers=2], topic=?2]");
        assert!(you.atoms(&["topic", "num"]).eq(["pl", "sg"]));
        assert!(you.names(&["subject"]).eq(["num", "pers"]));
        assert_eq!(you.atoms(&["subject"]).chain(you.names(&["mode"])).chain(you.atoms(&["absent"])).count(), 0);

        let fish = parser.parse("fish left").unwrap().only().unwrap().features().unwrap();
        assert!(fish.iter().flat_map(|features| features.atoms(&["subject", "num"])).eq(["pl", "sg"]));
    }
}

#[test]
fn a_cyclic_structure_displays() {
    let grammar = r#"start S [f=?v, g=?v]; tree knot: S [f=[next=?v], g=?v] { "a" };"#;
    let derivation = parser_of(&read(grammar, &ReadOptions::new())).parse("a").unwrap().only().unwrap();
    assert_eq!(derivation.features().unwrap()[0].to_string(), "[f=?1:[next=?1], g=?1]");
}

#[test]
fn features_can_be_left_unchecked() {
    let mut parser = parser_of(&read(AGREEMENT, &ReadOptions::new()));
    assert_eq!(outcome(&mut parser, "leave"), "clash");
    let derivation = parser.set_features(false).parse("leave").unwrap().only().unwrap();
    assert_eq!(derivation.features().unwrap_err().kind(), ErrorKind::FeatureClash);

    let mut parser = parser_of(&read(AGREEMENT, &ReadOptions::new().features(false)));
    assert_eq!(parser.parse("leave").unwrap().only().unwrap().features().unwrap()[0].to_string(), "[]");
}

tag_macros::tag_grammar! {
    tag German {
        start S;
        tree transitive: S { NP! [case=nom] VP { V+ NP! [case=acc] } };
        tree name: NP [] [case=?c] { N+ [case=?c] };
        word "jagt": transitive;
        word "er": name [case=nom];
        word "ihn": name [case=acc];
    }
}

#[test]
fn generated_code_checks_features_at_every_entry() {
    assert_eq!(German::parse("er jagt ihn").unwrap().count(), 1);
    assert_eq!(German::recognize(["ihn", "jagt", "ihn"]).unwrap_err().kind(), ErrorKind::FeatureClash);

    let mut input = German::incremental().unwrap();
    ["er", "jagt", "er"].into_iter().for_each(|word| input.push(word).unwrap());
    let error = input.finish().unwrap_err();
    assert_eq!((error.kind(), error.position()), (ErrorKind::FeatureClash, 2));
    input.rollback(2);
    input.push("ihn").unwrap();
    assert_eq!(input.finish().unwrap().count(), 1);
}
