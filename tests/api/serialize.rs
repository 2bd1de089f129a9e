//! The `serde` feature.

use serde_json::{json, to_value};

use crate::{English, Pairs};

#[test]
fn an_error() {
    let expected = json!({
        "kind": "unknown_word",
        "message": r#"unknown word "\"<\\"; expected "likes" or "really""#,
        "position": 1,
        "found": "\"<\\",
        "expected": ["likes", "really"],
        "can_end": false,
        "span": { "start": 4, "end": 7 },
        "line": 1,
        "column": 5,
    });
    assert_eq!(to_value(English::recognize("Kim \"<\\").unwrap_err()).unwrap(), expected);
}

#[test]
fn a_derivation_its_tree_and_numbers() {
    let derivation = English::parse("Kim really likes Zoë").unwrap().only().unwrap();
    let adverb = json!({
        "rule": "adverb",
        "operation": "adjunction",
        "address": "2",
        "span": { "start": 1, "end": 4 },
        "gap": { "start": 2, "end": 4 },
        "tokens": [{ "position": 1, "text": "really" }],
        "children": 0,
    });
    assert_eq!(to_value(&derivation).unwrap()[2], adverb);
    let root = json!({ "label": "S", "token": false, "span": { "start": 0, "end": 4 }, "children": 2 });
    assert_eq!(to_value(derivation.derived()).unwrap()[0], root);

    let forest = Pairs::parse("aaaa").unwrap();
    assert_eq!(to_value((forest.count(), forest.total_weight().unwrap())).unwrap(), json!(["5", "5"]));
}
