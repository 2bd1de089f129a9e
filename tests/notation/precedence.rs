//! Random tables of infix, prefix and postfix operators, against a parser with a stack of operators.

use crate::{assert_counts, dice, item, parser, seeds, strings};

#[derive(Clone, Copy)]
struct Operator {
    mark: char,
    /// Whether it has an operand on its left, and on its right.
    sides: [bool; 2],
    level: usize,
    kind: &'static str,
}

/// The derived tree, in brackets.
fn reference(operators: &[Operator], input: &str) -> Option<String> {
    // Each waiting operator comes with its left operand, if it has one.
    let (mut waiting, mut operand) = (Vec::<(Operator, String)>::new(), None::<String>);
    let close = |(operator, left): (Operator, String), right: String| format!("(E {left}{} {right})", operator.mark);
    for token in input.chars() {
        let operator = operators.iter().find(|operator| operator.mark == token).copied();
        match (operator, operand.take()) {
            (None, None) => operand = Some("(E x)".to_owned()),
            (Some(prefix @ Operator { sides: [false, _], .. }), None) => waiting.push((prefix, String::new())),
            (Some(next @ Operator { sides: [true, has_right], .. }), Some(mut left)) => {
                while let Some(top) =
                    waiting.pop_if(|(top, _)| top.level > next.level || top.level == next.level && top.kind != "right")
                {
                    if top.0.level == next.level && next.kind == "nonassoc" {
                        return None;
                    }
                    left = close(top, left);
                }
                match has_right {
                    true => waiting.push((next, left + " ")),
                    false => operand = Some(format!("(E {left} {token})")),
                }
            }
            _ => return None,
        }
    }
    Some(waiting.into_iter().rev().fold(operand?, |right, top| close(top, right)))
}

#[test]
fn precedence_chooses_the_reading_that_an_operator_stack_finds() {
    let (inputs, mut accepted) = (strings("x+*-!", 6), 0);
    let inputs: Vec<_> = inputs
        .iter()
        .filter(|input| {
            input.contains('x')
                && !input.contains("xx")
                && input.matches('x').count() == 1 + input.matches(['+', '*']).count()
        })
        .collect();
    for seed in seeds(40) {
        let dice = &mut dice(seed);
        let kinds = [(); 4].map(|()| dice.pick(&["left", "right", "nonassoc"]));
        let operators = [('+', [true, true]), ('*', [true, true]), ('-', [false, true]), ('!', [true, false])].map(
            |(mark, sides)| {
                let level = dice.below(4);
                Operator { mark, sides, level, kind: kinds[level] }
            },
        );
        let rules = operators.map(|Operator { mark, sides, level, kind }| {
            let [left, right] = sides.map(|has| if has { "E" } else { "" });
            format!("#[{kind}({level})] {left} '{mark}' {right}")
        });
        let text = format!("#[deterministic] lig G {{ start E; E -> 'x' | {}; }}", rules.join(" | "));
        let mut parser = parser(&text);
        for input in &inputs {
            let tree = parser.parse(input).ok().map(|forest| forest.only().unwrap().derived().to_string());
            accepted += usize::from(tree.is_some());
            assert_eq!(tree, reference(&operators, input), "{input} in {text}");
        }
    }
    assert!(accepted > 2000, "{accepted}");
}

#[test]
fn an_unmarked_alternative_binds_tightest() {
    let text = "lig G { start E; #[right(1)] E -> E '+' E | E '~' E; E -> '-' E | '(' E ')' | 'x'; }";
    let derivation = parser(text).parse("-x+(x~x)").unwrap().only().unwrap();
    assert_eq!(derivation.to_string(), r#"(E_1 (E_3 - (E_5 x)) + (E_4 "(" (E_2 (E_5 x) ~ (E_5 x)) ")"))"#);
    assert_eq!(item(text, None).elementary_trees().len(), 5);
    assert_counts("lig G { start E; E -> #[left(1)] E '+' E | E E | 'x'; }", &[("xx+x+x", 1), ("xxx", 2)]);
}

#[test]
fn levels_hand_down_the_list() {
    let text = "lig G { start S; S -> E[i]; E[..] -> #[left(1)] E '+' E[..] | #[left(2)] E[..] '*' E; E -> 'x'; E[i] -> 'y'; }";
    assert_counts(text, &[("x+x+y*x", 1), ("y+x", 0), ("x+x*y", 0)]);
}
