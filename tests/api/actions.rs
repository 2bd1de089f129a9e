//! Typed actions.

use std::cell::RefCell;

use tag_macros::tag_grammar;
use tag_runtime::ErrorKind;

thread_local! {
    static LOG: RefCell<String> = const { RefCell::new(String::new()) };
}

fn logged(digit: char) -> i64 {
    LOG.with_borrow_mut(|log| log.push(digit));
    digit.to_digit(10).unwrap().into()
}

tag_grammar! {
    lig Minus -> i64 {
        start E;
        E -> digit:'0'..='9' => logged(digit);
        E -> #[weight(2)] a:E '-' digit:'0'..='9' => a - logged(digit);
        E -> a:E '-' b:E => a - b;
    }
}

#[test]
fn actions_run_once_in_order_and_only_on_the_chosen_derivation() {
    assert_eq!(Minus::evaluate("9-5-1").unwrap_err().kind(), ErrorKind::Ambiguous);
    assert_eq!(Minus::evaluate("9-5-").unwrap_err().kind(), ErrorKind::Syntax);
    assert_eq!(LOG.take(), "");
    assert_eq!((Minus::evaluate_best("9-5-1").unwrap(), LOG.take().as_str()), (3, "951"));
    assert_eq!(Minus::evaluate(['7']).unwrap(), 7);

    let forest = Minus::parse("9-5-1").unwrap();
    let mut values: Vec<_> =
        forest.derivations().map(|derivation| Minus::value_of(&derivation.unwrap(), "9-5-1")).collect();
    values.sort_unstable();
    assert_eq!(values, [3, 3, 3, 3, 5, 5]);
}

#[test]
fn symbols_have_their_own_types_and_words_borrow_from_the_input() {
    tag_grammar! {
        lig Settings {
            start All;
            type All = Vec<(&'input str, Result<u8, std::num::ParseIntError>)>;
            type Key = &'_ str;
            type Value = Result<u8, std::num::ParseIntError>;
            All   -> () => Vec::new();
            All   -> all:All key:Key Sign value:Value => { let mut all = all; all.push((key, value)); all };
            Key   -> word:_ => { word } | "my" Key;
            Sign  -> "=" | "is" Key;
            Value -> word:_ => Ok(word.parse::<u8>()? + 1);
        }
    }
    let text = String::from("my width = 3 depth is about much");
    let settings = Settings::evaluate(&text).unwrap();
    assert!(matches!(settings[..], [("width", Ok(4)), ("depth", Err(_))]));
    assert!(std::ptr::eq(settings[0].0, &text[3..8]));

    let words = crate::texts(["x", "=", "0"]);
    assert_eq!(Settings::evaluate(&words).unwrap(), [("x", Ok(1))]);
    assert_eq!(Settings::evaluate(text.split(' ')).unwrap(), settings);
}

#[test]
fn trees_name_their_tokens_arguments_and_adjuncts() {
    tag_grammar! {
        tag Meaning -> String {
            start S;
            type VP* = Vec<&'input str>;
            tree transitive: S { subject:NP! VP as adverbs { verb:V+ object:NP! particle:P+ } }
                => format!("{verb}{}({subject}, {object}) {adverbs:?}", particle.unwrap_or(""));
            tree quoted: NP { "«" NP! "»" };
            tree name: NP { name:N+ } => name.to_uppercase();
            tree adverb: VP as outer { word:Adv+ VP* } => [outer.unwrap_or_default(), vec![word]].concat();
            word "calls" "up": transitive;
            word "calls" (): transitive;
            word ("kim" | "sam"): name;
            word ("often" | "really"): adverb;
        }
    }
    assert_eq!(Meaning::evaluate("kim calls « sam »").unwrap(), "calls(KIM, SAM) None");
    let adverbs = r#"callsup(SAM, KIM) Some(["really", "often"])"#;
    assert_eq!(Meaning::evaluate("sam really often calls kim up").unwrap(), adverbs);
}

#[test]
fn a_value_may_outlive_the_tokens_or_borrow_them() {
    #[derive(Debug, PartialEq)]
    struct Word<'a>(&'a str);

    tag_grammar! {
        lig Text -> &'input str { token Word<'input>; start S; S -> word:Word(_) => word.0; }
        lig Whole -> &'tokens Word<'input> { token Word<'_>; start S; S -> word:Word(_) => word; }
    }
    let text = {
        let tokens = vec![Word("kept")];
        assert_eq!(Whole::evaluate(&tokens).unwrap(), &tokens[0]);
        Text::evaluate(&tokens).unwrap()
    };
    assert_eq!(text, "kept");
}

#[test]
#[should_panic(expected = "another number of tokens")]
fn a_derivation_of_another_input_is_refused() {
    Minus::value_of(&Minus::parse("1").unwrap().only().unwrap(), "1-1");
}
