//! The worked examples of the papers, item for item.

use tag_compiler::{ReadOptions, read_str, trace};
use tag_runtime::Limits;

struct Traced {
    /// Sorted.
    useful: Vec<String>,
    useless: Vec<String>,
    /// The stacks of the accepting run, each after the token read, if any.
    run: Vec<String>,
}

fn traced(automaton: &str, sentence: &str) -> Traced {
    let reading = read_str(automaton, &ReadOptions::new());
    let [item] = reading.items() else { panic!("{:?}", reading.diagnostics()) };
    let text = trace(item, sentence, Limits::default()).unwrap().to_string();
    let (chart, run) = text.split_once("\n\n").unwrap();
    let items = |useful| {
        let lines = chart.lines().skip(1).filter(|line| line.contains(" * ") == useful);
        sorted(lines.map(|line| &line[line.find('(').unwrap() + 1..line.find(')').unwrap()]))
    };
    let run = run.lines().skip(1).map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    Traced { useful: items(true), useless: items(false), run: run.collect() }
}

fn sorted<'a>(items: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let mut items: Vec<_> = items.into_iter().map(|item| item.trim().to_owned()).collect();
    items.sort();
    items
}

/// Nederhof 1999, Figures 2 and 5.
#[test]
fn right_oriented_tabulation() {
    let automaton = "r_lia Figure2 {
        start I; final F;
        A[] X[..] -> S[..];  B[] Z[..] -> Y[..];  Y[..] D[] -> V2[..];  V2[.. p] -> X[..];  I[..] S[] -> F[..];
        A[] X[..] -> Y[..];  B[] Z[..] -> P[..];  P[..] C[] -> V5[..];  V5[..] -> Z[.. p];
        _[..] -> _[..] P[];
        _[..] -'a'-> _[..] A[];  _[..] -'b'-> _[..] B[];  _[..] -'c'-> _[..] C[];  _[..] -'d'-> _[..] D[];
    }";
    let Traced { useful, useless, .. } = traced(automaton, "aabbccdd");
    let printed = "I,I,0,0 | -; A,A,1,1 | -; A,A,2,2 | -; B,B,3,3 | -; B,B,4,4 | -; P,P,4,4 | -; C,C,5,5 | -;
        P,V5,4,5 | -; P,Z,4,5 | p P,V5,4,5; B,P,4,5 | p P,V5,4,5; C,C,6,6 | -; B,V5,4,6 | p P,V5,4,5;
        B,Z,4,6 | p B,V5,4,6; B,Y,3,6 | p B,V5,4,6; D,D,7,7 | -; B,V2,3,7 | p B,V5,4,6; B,X,3,7 | p P,V5,4,5;
        A,Y,2,7 | p P,V5,4,5; D,D,8,8 | -; A,V2,2,8 | p P,V5,4,5; A,X,2,8 | -; A,S,1,8 | -; I,F,0,8 | -";
    assert_eq!(useful, sorted(printed.split(';')));
    assert_eq!((useful.len(), useful.len() + useless.len()), (23, 37));
}

/// Nederhof 1999, Figures 3 and 8. The paper writes `p` where an item here says `pushed` or `popped`.
#[test]
fn left_oriented_tabulation() {
    let automaton = "l_lia Figure3 {
        start I; final F;
        I[..] -> F[..] S[];  S[..] -> X[..] A[];  X[..] -> V2[.. p];  V2[..] -> D[] Y[..];
        Y[..] -> X[..] A[];  Y[..] -> Z[..] B[];  Z[.. p] -> V5[..];  V5[..] -> C[] P[..];  P[..] -> Z[..] B[];
        _[..] P[] -> _[..];
        _[..] A[] -'a'-> _[..];  _[..] B[] -'b'-> _[..];  _[..] C[] -'c'-> _[..];  _[..] D[] -'d'-> _[..];
    }";
    let Traced { useful, useless, run } = traced(automaton, "abcd");
    let printed = "I,I,0,0 | -; S,S,0,0 | -; A,A,0,0 | -; S,X,0,1 | -; V2,V2,1,1 | pushed V2,1; Y,Y,1,1 | pushed V2,1;
        B,B,1,1 | -; Y,Z,1,2 | pushed V2,1; Y,V5,1,2 | popped p; P,P,2,2 | -; Y,C,1,2 | popped p;
        V2,D,1,3 | popped p; S,D,0,3 | -; I,F,0,4 | -";
    assert_eq!(useful, sorted(printed.split(';')));
    assert_eq!(useless, ["A,A,1,1 | -", "B,B,2,2 | -"]);
    assert_eq!(run[4..7], ["F[] V2[p]", "F[] D[] Y[p]", "F[] D[] Z[p] B[]"]);
}

/// Nederhof 1998, "Linear indexed automata and tabulation of TAG parsing", Figure 2.
#[test]
fn run_in_the_forms_of_1998() {
    let automaton = "r_lia Abcd {
        start I; final F;
        I[..] -'a'-> I[..] X[];  X[..] -'a'-> X[..] X[];  X[..] -'b'-> X[..] Y[];  Y[..] -'b'-> Y[..] Y[];
        Y[..] -'c'-> Z[.. p];  Y[] Z[..] -'c'-> Z[.. p];  X[] Z[.. p] -'d'-> P[..];  X[] P[.. p] -'d'-> P[..];
        I[..] P[] -> F[..];
    }";
    let expected = [
        "I[]",
        "a I[] X[]",
        "a I[] X[] X[]",
        "a I[] X[] X[] X[]",
        "b I[] X[] X[] X[] Y[]",
        "b I[] X[] X[] X[] Y[] Y[]",
        "b I[] X[] X[] X[] Y[] Y[] Y[]",
        "c I[] X[] X[] X[] Y[] Y[] Z[p]",
        "c I[] X[] X[] X[] Y[] Z[p p]",
        "c I[] X[] X[] X[] Z[p p p]",
        "d I[] X[] X[] P[p p]",
        "d I[] X[] P[p]",
        "d I[] P[]",
        "F[]",
    ];
    assert_eq!(traced(automaton, "aaabbbcccddd").run, expected);
    assert!(traced(automaton, "aabbbcccdd").run.is_empty());
}
