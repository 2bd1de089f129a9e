//! Tagged input.

use tag_compiler::{ReadOptions, compile_supertags};
use tag_runtime::{Derivation, ErrorKind, Limit, Limits, Tagged};

use crate::{English, in_memory_with};

tag_macros::tag_grammar! {
    #[supertags]
    tag Lexicalised {
        start S;
        tree noun: NP [] [num=?n] { N+ [num=?n] };
        tree intransitive: S { NP! [num=?n] VP { V+ [num=?n] } };
        tree particle: S { NP! [num=?n] VP { V+ [num=?n] P+ } };
        tree adverb: VP { VP* Adv+ };
        sister tree determiner: NP [num=?n] { D+ [num=?n] };

        word "sheep": noun;
        word "this": determiner [num=sg];
        word "these": determiner [num=pl];
        #[weight(0.5)] word "give": intransitive [num=pl];
        word "give" "up": particle [num=pl];
        word ("up" | "often"): adverb;
    }

    tag Inventory from "tests/data/formats/inventory.supertags";
}
use LexicalisedRule::{adverb, determiner, intransitive, noun, particle};

fn sentence(tokens: &[(&str, &[LexicalisedRule])]) -> Tagged {
    let mut tagged = Tagged::new();
    tokens.iter().for_each(|(word, trees)| _ = tagged.token(word, trees.iter().map(|&tree| (tree as usize, 0.5))));
    tagged
}

fn heads(derivation: &Derivation) -> Vec<Option<usize>> {
    derivation.dependencies().map(|link| link.head().map(|head| head.position())).collect()
}

#[test]
fn tags_prune_a_lexicon_and_features_still_hold() {
    let mut parser = Lexicalised::parser();
    let mut parse = |first, last| {
        let verb: &[_] = &[intransitive, particle, noun];
        parser.parse_tagged(&sentence(&[(first, &[determiner]), ("sheep", &[noun]), ("give", verb), ("up", last)]))
    };
    let both = parse("these", &[adverb, particle]).unwrap();
    let weights: Vec<_> = both.ranked().map(|each| each.unwrap().weight().to_f64()).collect();
    assert_eq!(weights, [0.0625, 0.03125]);
    // A further token of a tree must list that tree too.
    let only = parse("these", &[adverb]).unwrap().only().unwrap();
    assert_eq!(only.to_string(), "(intransitive give (noun@1 sheep (determiner@0+0 these)) (adverb@2 up))");
    assert_eq!(parse("this", &[adverb, particle]).unwrap_err().kind(), ErrorKind::FeatureClash);

    let error = parse("these", &[noun]).unwrap_err();
    assert_eq!(error.to_string(), r#"position 3: "up" fits none of its tags"#);
    assert_eq!(parse("those", &[adverb]).unwrap_err().kind(), ErrorKind::UnknownWord);
    // The tags stay with no later input.
    assert_eq!(parser.best("these sheep give up").unwrap().weight().to_f64(), 1.0);
}

#[test]
fn a_further_token_depends_on_its_anchor_and_stacked_trees_on_their_host() {
    let parse = |up, often| {
        let mut input = sentence(&[("sheep", &[noun]), ("give", &[particle])]);
        input
            .token_with_heads("up", [(particle as usize, 1.0)], [(Some(up), 0.25)])
            .token("often", [(adverb as usize, 1.0)]);
        Lexicalised::parser().best_tagged(input.token_with_heads(
            "often",
            [(adverb as usize, 1.0)],
            [(Some(often), 0.5)],
        ))
    };
    let best = parse(1, 1).unwrap();
    assert_eq!((heads(&best), best.weight().to_f64()), (vec![Some(1), None, Some(1), Some(1)], 0.03125));
    for error in [parse(0, 1), parse(1, 3)].map(Result::unwrap_err) {
        assert_eq!((error.kind(), error.is_placed()), (ErrorKind::Syntax, false));
        assert_eq!(error.to_string(), "no derivation fits the tags and heads");
    }
}

#[test]
fn pieces_cover_what_does_not_parse() {
    let input = sentence(&[("often", &[adverb]), ("up", &[particle]), ("this", &[determiner]), ("sheep", &[noun])]);
    let pieces = Lexicalised::parser().pieces_tagged(&input).unwrap();
    let found: Vec<_> = pieces.iter().map(|piece| (piece.root().span(), piece.derived().to_string())).collect();
    assert_eq!(found, [(0..1, "(VP (Adv often))".to_owned()), (2..4, "(NP (D this) (N sheep))".to_owned())]);
    assert_eq!(pieces[0].features().unwrap()[0].to_string(), "[]");
    for piece in &pieces {
        assert!(piece.derived().features().unwrap().iter().all(|features| features.to_string() == "[]"));
    }
}

#[test]
fn a_file_of_bracketed_trees_is_an_inventory() {
    let mut input = Tagged::new();
    input.token("Kim", [(1, 1.0), (1, 0.5), (0, 0.0)]).token("sleeps", [(0, 1.0)]).token("(", [(2, 1.0)]);
    let only = Inventory::parser().parse_tagged(&input).unwrap().only().unwrap();
    assert_eq!(only.derived().to_string(), r#"(ROOT (NP (N Kim)) (VP (V sleeps) (ADV "(")))"#);
    assert_eq!((only.root().rule().name(), only.weight().to_f64()), ("(ROOT (NP) (VP (V <>)))", 1.0));
}

#[test]
fn bad_tags_are_errors() {
    let cases = [
        ((3, 1.0), (None, 1.0), "there is no tree 3: the grammar has 3, counted from zero"),
        ((0, 1.0), (Some(2), 1.0), "there is no head 2: the input has 2 tokens, counted from zero"),
        ((0, -1.0), (None, 1.0), "the weight -1 is not a finite number from zero up"),
        ((0, 1.0), (None, f64::NAN), "the weight NaN is not a finite number from zero up"),
        ((0, f64::INFINITY), (None, 1.0), "the weight inf is not a finite number from zero up"),
    ];
    for (tag, head, message) in cases {
        let error =
            Inventory::parser().best_tagged(Tagged::new().token("a", [(1, 1.0)]).token_with_heads("b", [tag], [head]));
        let error = error.unwrap_err();
        assert_eq!((error.kind(), error.to_string()), (ErrorKind::BadTags, format!("position 1: {message}")));
    }
    let error = English::parser().best_tagged(&Tagged::new()).unwrap_err();
    assert_eq!(error.message().to_string(), "tagged input needs a TAG with the attribute `#[supertags]`");
    assert_eq!(Inventory::parser().best_tagged(&Tagged::new()).unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn the_work_is_cubic_where_nothing_adjoins_and_keeps_to_the_limits() {
    let text = "tag G { start S; tree t: S { X+ }; sister tree s: S { S { X+ } }; }";
    let mut parser = in_memory_with(text, &ReadOptions::new().supertags(true)).parser();
    let mut fits = |length: usize, limits: Limits| {
        let mut input = Tagged::new();
        for position in 0..length {
            let heads = (position.saturating_sub(3)..length.min(position + 4)).map(Some).chain([None]);
            input.token_with_heads("x", [(0, 1.0), (1, 1.0)], heads.map(|head| (head, 1.0)));
        }
        parser.set_limits(limits).best_tagged(&input).map(drop).map_err(|error| error.kind())
    };
    for length in [20, 40, 80, 160] {
        assert_eq!(fits(length, Limits::default().with_steps(10 * (length as u64).pow(3))), Ok(()), "{length}");
    }
    assert_eq!(fits(80, Limits::default().with_steps(20_000)), Err(ErrorKind::Limit(Limit::Steps)));
    assert_eq!(fits(80, Limits::default().with_items(20_000)), Err(ErrorKind::Limit(Limit::Items)));
}

#[test]
fn a_very_deep_tree_needs_no_deep_stack() {
    const DEPTH: usize = 20_000;
    let texts = [format!("{}<>{}", "(S (A ".repeat(DEPTH), "))".repeat(DEPTH)), "(A* <>)".to_owned()];
    let trees = texts.each_ref().map(|text| text.parse().unwrap());
    let mut parser = compile_supertags(["deep", "sister"].into_iter().zip(&trees), None).parser();
    let forest = parser.parse_tagged(Tagged::new().token("a", [(0, 1.0)]).token("b", [(1, 1.0)])).unwrap();
    assert_eq!(forest.count(), DEPTH as u64);
}
