//! The features of each node, in elementary and derived trees.

use tag_compiler::ReadOptions;
use tag_runtime::{DerivedTree, ErrorKind, Features};

use crate::{parsers, read};

const ENGLISH: &str = r#"start S [mode=ind];
    tree clause: S [] [mode=?m] { NP! [agr=?a] VP [agr=?a, mode=?m] [agr=?b, mode=?n] { V+ @NA [agr=?b, mode=?n] } };
    tree name: NP [] [agr=?a] { N+ [agr=?a] };
    tree can: VP [] [mode=ind] { "can" VP* [mode=base] };
    tree to: VP @NA [mode=inf] { "to" VP* };
    sister tree often: VP [habit=+, mode=ind] { "often" };
    word "she": name [agr=[num=sg]];
    lemma "fish": name { word "fish": [agr=[num=sg], kind=one]; word "fish": [agr=[num=pl], kind=many]; }
    lemma "swim": clause { word "swims": [agr=[num=sg], mode=ind]; word "swim": [agr=[num=pl], mode=ind]; }
    lemma "dive": clause { word "dive": [mode=base]; word "dived": [mode=ind]; }"#;

/// Each node that is no token, with its features.
fn outline(tree: &DerivedTree, features: &[Features]) -> String {
    let nodes = tree.nodes().zip(features).filter(|(node, _)| node.token().is_none());
    nodes.map(|(node, features)| format!("{}{features}", node.label())).collect::<Vec<_>>().join(" ")
}

#[test]
fn derived_nodes_have_their_features_as_unified() {
    let cases = [
        // The verb, which comes later, decides which form the noun is.
        (
            "fish swim",
            "S[mode=?1:ind] NP[agr=?2:[num=pl]] N[agr=?2:[num=pl], kind=many] VP[agr=?2:[num=pl], mode=?1:ind] \
             V[agr=?2:[num=pl], mode=?1:ind]",
        ),
        // An adjunction parts the top of a node from its bottom.
        (
            "she can dive",
            "S[mode=?1:ind] NP[agr=?2:[num=sg]] N[agr=?2:[num=sg]] VP[agr=?2:[num=sg], mode=?1:ind] \
             VP[agr=?3, mode=?4:base] V[agr=?3, mode=?4:base]",
        ),
        (
            "she often dived",
            "S[mode=?1:ind] NP[agr=?2:[num=sg]] N[agr=?2:[num=sg]] VP[agr=?2:[num=sg], habit=+, mode=?1:ind] \
             V[agr=?2:[num=sg], mode=?1:ind]",
        ),
    ];
    for mut parser in parsers(ENGLISH) {
        for (sentence, expected) in cases {
            let tree = parser.parse(sentence).unwrap().only().unwrap().derived();
            assert_eq!(outline(&tree, &tree.features().unwrap()), expected);
        }
        let tree = parser.best("fish swims").unwrap().derived();
        let noun = tree.nodes().find(|node| node.label() == "N").unwrap().features().unwrap();
        assert_eq!(
            (noun.atoms(&["kind"]).next(), noun.shared(&["agr"]), noun.shared(&["kind"])),
            (Some("one"), Some(2), None)
        );
        let unchecked = parser.set_features(false).best("she swim").unwrap().derived();
        assert_eq!(unchecked.features().unwrap_err().kind(), ErrorKind::FeatureClash);
    }
}

#[test]
fn a_clash_has_its_node_in_a_derived_tree() {
    let cases = [
        ("she swim", "(V swim)", "[agr=?2:[num=sg], mode=?1]"),
        ("she dive", "(S (NP (N she)) (VP (V dive)))", "[mode=?1:base]"),
        ("she to dive", "(S (NP (N she)) (VP to (VP (V dive))))", "[mode=?1:inf]"),
        ("she can dived", "(V dived)", "[agr=?3, mode=?4:base]"),
        ("she to dive often", "(VP (V dive) often)", "[agr=?3, mode=?4:base]"),
    ];
    for mut parser in parsers(ENGLISH) {
        for (sentence, place, features) in cases {
            let error = parser.recognize(sentence).unwrap_err();
            let (tree, node) = error.clash().unwrap().derived().unwrap();
            assert_eq!(tree.nodes().nth(node).unwrap().to_string(), place, "{error}");
            assert_eq!(error.clash().unwrap().features().unwrap()[node].to_string(), features, "{error}");
        }
    }
}

#[test]
fn elementary_nodes_have_what_their_tree_says() {
    let shown = |statements: &str| {
        let trees = read(statements, &ReadOptions::new()).items()[0].elementary_trees();
        let nodes = trees[0].nodes().iter().map(|node| {
            let sides: String = [node.top(), node.bottom()].into_iter().flatten().map(ToString::to_string).collect();
            format!("{}{sides}{}", node.label(), node.contradiction().unwrap_or_default())
        });
        nodes.collect::<Vec<_>>()
    };
    assert_eq!(
        shown(ENGLISH),
        ["S[][mode=?1]", "NP[agr=?2]", "VP[agr=?2, mode=?1][agr=?3, mode=?4]", "V[agr=?3, mode=?4][]"]
    );
    assert_eq!(shown("start S; tree s: S [f=a, f=b, g=c] { () };")[0], "S[f=a, g=c][]`f` is both `a` and `b`");
    assert_eq!(shown("start S; tree s: S { () };"), ["S", ""]);
}
