//! A supertagger's output through `tagc supertags`, beside a parser written by hand for it.

use std::fs::read_to_string;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::corpora::{column, data};
use crate::measure::{Target, best_of, memory, once, row, run, size, time};
use crate::real::{Answer, baseline, by_hand, take_turns};
use crate::{builds, workspace};

const GUM: &str = "corpora/supertags/gum-10best.tsv";
const START: [&str; 2] = ["--start", "ROOT"];

fn supertags(tagc: &Path) -> Command {
    let mut command = Command::new(tagc);
    command.arg("supertags").args(START);
    command
}

fn ours(command: &mut Command) -> Vec<Answer> {
    let answer = |line| {
        let answer: Value = serde_json::from_str(line).unwrap();
        (answer["cost"].as_f64(), answer["seconds"].as_f64().unwrap())
    };
    run(command).lines().map(answer).collect()
}

/// The seconds and the peak of resident memory for some copies of a corpus, which come through a pipe.
fn stream(tagc: &Path, corpus: &str, copies: usize) -> [f64; 2] {
    let mut child = supertags(tagc).arg("--json").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    let sentences = copies * corpus.matches("\n\n").count();
    let (seconds, answers) = once(|| {
        std::thread::scope(|scope| {
            scope.spawn(|| (0..copies).for_each(|_| input.write_all(corpus.as_bytes()).unwrap()));
            output.lines().take(sentences).count()
        })
    });
    assert_eq!(answers, sentences);
    // The process lives for as long as its input is open.
    let bytes = memory(child.id(), "VmHWM:");
    drop(input);
    child.wait().unwrap();
    [seconds, bytes as f64]
}

pub fn rows() {
    let (tagc, hand) = (builds::tagc(workspace()), baseline("supertag"));
    let cases = [
        (
            "Supertags, best derivation of 829 sentences with ten tags and heads a token",
            "gum-10best",
            true,
            Target::AtMost(10.0),
        ),
        ("The same without heads", "gum-10best", false, Target::None),
        ("Supertags that wrap, best derivation of 40 long sentences with heads", "long", true, Target::None),
        ("The same without heads", "long", false, Target::None),
    ];
    for (work, name, has_heads, target) in cases {
        let (flag, input) = ((!has_heads).then_some("--no-heads"), format!("corpora/supertags/{name}.tsv"));
        let [[_, ours], [_, by_hand]] = take_turns(
            &column(&format!("corpora/supertags/{name}.answers.tsv"), if has_heads { 2 } else { 3 }),
            [&mut || ours(supertags(&tagc).arg("--json").args(flag).arg(data(&input))), &mut || {
                by_hand(Command::new(&hand).args(START).args(flag), &input)
            }],
        );
        row(work, time(ours), format!("by hand {}", time(by_hand)), ours / by_hand, target);
    }

    let whole = |command: &mut Command| {
        command.arg(data(GUM));
        best_of(3.0, || once(|| run(command)).0)
    };
    let [one, two] = ["1", "2"].map(|jobs| whole(supertags(&tagc).args(["--jobs", jobs])));
    let by_hand = whole(Command::new(&hand).args(START));
    let work = "`tagc supertags` on the 829 sentences, with reading and printing";
    row(work, time(one), format!("by hand {}", time(by_hand)), one / by_hand, Target::None);
    row("The same with two jobs", time(two), format!("one job {}", time(one)), one / two, Target::None);

    let (corpus, mut least) = (read_to_string(data(GUM)).unwrap(), [[f64::INFINITY; 2]; 2]);
    for _ in 0..3 {
        for (copies, least) in [1, 10].into_iter().zip(&mut least) {
            least.iter_mut().zip(stream(&tagc, &corpus, copies)).for_each(|(least, figure)| *least = least.min(figure));
        }
    }
    let [[short, small], [long, large]] = least;
    let work = "`tagc supertags` on ten times those sentences";
    row(work, time(long), format!("{} for a tenth", time(short)), long / short, Target::AtMost(12.0));
    row("The same: memory", size(large), format!("{} for a tenth", size(small)), large / small, Target::AtMost(1.5));
}
