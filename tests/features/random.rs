//! Random grammars, against the reference.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use tag_compiler::{ReadOptions, Strategy, compile};
use tag_runtime::{ErrorKind, Limits};

use crate::reference::{Entry, Grammar, Kind, Node, Structure, Tree, Value};
use crate::{outcome, parser_of, read, strategies};

const WORDS: [&str; 2] = ["a", "b"];
const LABELS: [&str; 3] = ["S", "S", "X"];
const PATHS: [&[&str]; 7] = [&["f"], &["g"], &["h"], &["h", "f"], &["h", "g"], &["f", "f"], &["h", "h", "f"]];

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// `h` mostly holds structures and the others atoms, but variables mix them.
fn structure(rng: &mut Rng, depth: usize) -> Structure {
    let mut features = Structure::new();
    for name in ["f", "g", "h"] {
        let value = match rng.u8(..12) {
            0..3 if name == "h" => Value::Variable(rng.u8(3..5)),
            0..3 => Value::Variable(if rng.u8(..20) == 0 { 3 } else { rng.u8(..2) }),
            3..5 if name == "h" && depth < 2 => Value::Structure(structure(rng, depth + 1)),
            3..5 if name != "h" => Value::Atoms((0..rng.u8(1..4)).map(|_| pick(rng, &["x", "y", "z"])).collect()),
            _ => continue,
        };
        // An empty structure says nothing in the notation.
        if !matches!(&value, Value::Structure(inner) if inner.is_empty()) {
            features.push((name, value));
        }
    }
    features
}

fn sides(rng: &mut Rng) -> [Structure; 2] {
    [structure(rng, 0), structure(rng, 0)]
}

fn add_node(rng: &mut Rng, nodes: &mut Vec<Node>, parent: Option<usize>, kind: Kind, label: &'static str) -> usize {
    let adjoinable = matches!(kind, Kind::Inner | Kind::Anchor) && rng.u8(..3) > 0;
    let mut sides = if matches!(kind, Kind::Word(_)) { Default::default() } else { sides(rng) };
    if !adjoinable && rng.u8(..4) > 0 {
        sides[1].clear();
    }
    let index = nodes.len();
    nodes.push(Node { kind, label, adjoinable, sides, children: Vec::new() });
    parent.into_iter().for_each(|parent| nodes[parent].children.push(index));
    index
}

fn tree(rng: &mut Rng, root: &'static str, auxiliary: bool, may_substitute: bool) -> Tree {
    let word = Kind::Word(pick(rng, &WORDS));
    let mut leaves = vec![pick(rng, &[Kind::Anchor, Kind::Anchor, word])];
    leaves.extend((rng.u8(..4) == 0).then_some(Kind::Anchor));
    leaves.extend((may_substitute && rng.u8(..3) == 0).then_some(Kind::Substitution));
    leaves.extend(auxiliary.then_some(Kind::Foot));
    rng.shuffle(&mut leaves);
    let mut nodes = Vec::new();
    let mut parent = add_node(rng, &mut nodes, None, Kind::Inner, root);
    for &kind in &leaves {
        let [inner, label] = [pick(rng, &LABELS), if kind == Kind::Foot { root } else { pick(rng, &LABELS) }];
        parent = match rng.u8(..5) {
            0 => add_node(rng, &mut nodes, Some(parent), Kind::Inner, inner),
            1 => 0,
            _ => parent,
        };
        add_node(rng, &mut nodes, Some(parent), kind, label);
    }

    let mut tree = Tree { nodes, entries: Vec::new() };
    let anchors = tree.anchors();
    for _ in 0..if anchors.is_empty() { 0 } else { rng.u8(1..4) } {
        let mut words: Vec<_> = anchors.iter().map(|_| (rng.u8(..4) > 0).then(|| pick(rng, &WORDS))).collect();
        if !leaves.contains(&word) && words.iter().all(Option::is_none) {
            words[0] = Some(pick(rng, &WORDS));
        }
        let node = rng.choice(0..tree.nodes.len()).filter(|&node| tree.nodes[node].kind != word).unwrap_or(0);
        let node = (node, if rng.bool() { sides(rng) } else { Default::default() });
        tree.entries.push(Entry { words, first_anchor: structure(rng, 0), node, form: structure(rng, 0) });
    }
    tree
}

fn grammar(rng: &mut Rng) -> Grammar {
    let mut trees = vec![tree(rng, "S", false, false), tree(rng, "X", false, false)];
    for _ in 0..rng.u8(2..5) {
        let (root, auxiliary) = (pick(rng, &LABELS), rng.bool());
        trees.push(tree(rng, root, auxiliary, true));
    }
    Grammar { start: structure(rng, 0), trees }
}

fn write_structure(structure: &Structure) -> String {
    let features = structure.iter().map(|(name, value)| match value {
        Value::Atoms(atoms) => format!("{name}={}", Vec::from_iter(atoms.iter().copied()).join("/")),
        Value::Variable(variable) => format!("{name}=?v{variable}"),
        Value::Structure(inner) => format!("{name}={}", write_structure(inner)),
    });
    format!("[{}]", features.collect::<Vec<_>>().join(", "))
}

fn write_node(tree: &Tree, index: usize) -> String {
    let Node { kind, label, adjoinable, sides, children } = &tree.nodes[index];
    let children: Vec<_> = children.iter().map(|&child| write_node(tree, child)).collect();
    let constraint = if *adjoinable { "" } else { "@NA" };
    let (mark, below) = match kind {
        Kind::Word(word) => return format!("{word:?}"),
        Kind::Inner => (constraint.into(), format!("{{ {} }}", children.join(" "))),
        Kind::Anchor => (format!("+ {constraint}"), String::new()),
        Kind::Substitution => ("!".into(), String::new()),
        Kind::Foot => ("*".into(), String::new()),
    };
    format!("{label}.n{index} {mark} {} {below}", sides.each_ref().map(write_structure).join(" "))
}

fn write(grammar: &Grammar) -> String {
    let mut text = format!("start S {};\n", write_structure(&grammar.start));
    for (index, tree) in grammar.trees.iter().enumerate() {
        text += &format!("tree t{index}: {};\n", write_node(tree, 0));
        for Entry { words, first_anchor, node: (node, sides), form } in &tree.entries {
            let all: Vec<_> = words.iter().map(|word| word.map_or("()".into(), |word| format!("{word:?}"))).collect();
            let (features, sides) = (write_structure(first_anchor), sides.each_ref().map(write_structure).join(" "));
            let entry = format!("{}: t{index} {features} where n{node} {sides}", all.join(" "));
            text += &match words.iter().flatten().next() {
                Some(head) => format!("lemma {entry} {{ word {head:?}: {}; }}\n", write_structure(form)),
                None => format!("word {entry};\n"),
            };
        }
    }
    text
}

#[test]
fn counts_and_root_features_equal_those_of_the_reference() {
    let strategies: Vec<_> = strategies().collect();
    let (mut clashes, mut thinned, mut ambiguous) = (0, 0, 0);
    for seed in 0..100 {
        let grammar = grammar(&mut Rng::with_seed(seed));
        let text = write(&grammar);
        let mut sentences = BTreeMap::<String, Vec<_>>::new();
        for derivation in grammar.derivations("S", false, 4) {
            let sentence = grammar.words(&derivation, 0, &[]).join(" ");
            sentences.entry(sentence).or_default().push(grammar.results(&derivation, &PATHS));
        }
        // The default strategy, and the others in turn.
        for options in [&strategies[0], &strategies[1 + seed as usize % (strategies.len() - 1)]] {
            let reading = read(&text, options);
            assert!(!reading.has_errors(), "{text}\n{:?}", reading.diagnostics());
            let mut parser = compile(&reading.items()[0]).0.expect(&text).grammar().parser();
            for (sentence, all) in &sentences {
                let context = format!("seed {seed}, {sentence:?}, {options:?}\n{text}");
                let mut expected: Vec<_> = all.iter().filter(|results| !results.is_empty()).cloned().collect();
                if expected.is_empty() {
                    assert_eq!(outcome(&mut parser, sentence), "clash", "{context}");
                    let error = parser.recognize(sentence).unwrap_err();
                    let (clash, (tree, node)) = (error.clash().unwrap(), error.clash().unwrap().derived().unwrap());
                    assert_eq!(tree.tokens().map(|token| token.text()).collect::<Vec<_>>().join(" "), *sentence);
                    assert!(node < tree.nodes().len() && clash.features().unwrap().len() == tree.nodes().len());
                    clashes += 1;
                    continue;
                }
                assert_eq!(outcome(&mut parser, sentence), expected.len().to_string(), "{context}");
                let forest = parser.parse(sentence).unwrap();
                let results = forest.derivations().map(|derivation| {
                    let derivation = derivation.unwrap();
                    let at_paths = |features: &tag_runtime::Features| {
                        PATHS.iter().map(|path| features.atoms(path).map(String::from).collect()).collect()
                    };
                    let all: BTreeSet<_> = derivation.features().unwrap().iter().map(at_paths).collect();
                    // The whole trees, unified under one choice, give one of the results of their stages.
                    assert!(all.contains(&at_paths(&derivation.derived().root().features().unwrap())), "{context}");
                    all
                });
                let mut results: Vec<_> = results.collect();
                results.sort();
                expected.sort();
                assert_eq!(results, expected, "{context}");
                thinned += usize::from(expected.len() < all.len());
                ambiguous += usize::from(expected.iter().any(|results| results.len() > 1));
            }
        }
    }
    assert!(clashes > 200 && thinned > 100 && ambiguous > 30, "too few hard cases: {clashes}, {thinned}, {ambiguous}");
}

/// Trees that read nothing, so that the forest has cycles for the features to keep or cut.
fn cycles(rng: &mut Rng) -> String {
    let [top, bottom, site, foot] = [(); 4].map(|()| write_structure(&structure(rng, 1)));
    let label = pick(rng, &LABELS);
    match rng.u8(..3) {
        0 => format!("tree again: {label} @NA {top} {{ {label}! {site} }};"),
        1 => format!("tree around: {label} {top} {bottom} {{ {label}* {foot} }};"),
        _ => String::new(),
    }
}

/// Padding moves each sentence to lie at or across the end of a machine word of the chart's rows.
#[test]
fn the_default_counts_long_input_and_cycles_as_the_plain_tabulator_does() {
    const PADDING: &str = r#"tree x: P @NA { "x" P! }; tree y: Q @NA { Q! "y" }; tree xy: P @NA { Q! };"#;
    let mut outcomes = BTreeMap::<_, usize>::new();
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let grammar = grammar(rng);
        let start = write_structure(&grammar.start);
        let padding = format!("start P; {PADDING} tree s: Q @NA {{ S! {start} }}; {}", cycles(rng));
        let text = write(&grammar).replacen(&format!("start S {start};"), &padding, 1);
        let [mut plain, mut default] = [ReadOptions::new().strategy(Strategy::LLia), ReadOptions::new()]
            .map(|options| parser_of(&read(&text, &options)));
        for parser in [&mut plain, &mut default] {
            parser.set_limits(Limits::default().with_steps(300_000).with_feature_size(64));
        }
        let sentences = grammar.derivations("S", false, 4).into_iter().map(|each| grammar.words(&each, 0, &[]));
        for words in rng.choose_multiple(BTreeSet::from_iter(sentences), 6) {
            let before = pick(rng, &[4, 64, 65, 128, 129]) - rng.usize(..=words.len().min(4));
            let sentence = ["x ".repeat(before), words.join(" "), " y".repeat(rng.usize(..2))].concat();
            if plain.parse(&sentence).is_err_and(|error| matches!(error.kind(), ErrorKind::Limit(_))) {
                continue;
            }
            let exact = outcome(&mut plain, &sentence);
            assert_eq!(outcome(&mut default, &sentence), exact, "seed {seed}, {sentence:?}\n{text}");
            assert_eq!(default.best(&sentence).is_ok(), exact != "clash", "seed {seed}, {sentence:?}\n{text}");
            *outcomes
                .entry(if exact.parse().is_ok_and(|count: u64| count > 1) { "many".into() } else { exact })
                .or_default() += 1;
        }
    }
    for kind in ["1", "many", "infinite", "clash"] {
        assert!(outcomes.get(kind).is_some_and(|&times| times >= 10), "too few of {kind}: {outcomes:?}");
    }
}
