//! The same work on the code of the last release, which is built from the repository's history.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::corpora::{DATA, XTAG, column, data};
use crate::measure::{Target, row, run, time};
use crate::{builds, scratch, workspace};

const RELEASE: &str = "177f44e";

fn checkout() -> PathBuf {
    let (folder, archive) = (scratch(RELEASE), scratch("release.tar"));
    if !folder.exists() {
        run(Command::new("git").current_dir(workspace()).args(["archive", RELEASE, "--output"]).arg(&archive));
        std::fs::create_dir(&folder).unwrap();
        run(Command::new("tar").current_dir(&folder).arg("-xf").arg(&archive));
    }
    folder
}

pub fn long_sentences() {
    const LONG: &str = "corpora/xtag/long.tsv";
    let (sentences, counts) = (scratch("long.txt"), column(LONG, 1));
    std::fs::write(&sentences, column(LONG, 0).join("\n")).unwrap();
    // The seconds for each sentence that is decided.
    let parse = |tagc: &Path| -> Vec<Option<f64>> {
        let printed = run(Command::new(tagc).args(["parse", "--json"]).arg(data(XTAG)).arg(&sentences));
        assert_eq!(printed.lines().count(), counts.len());
        let answers = printed.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
        let decided = answers.zip(&counts).map(|(answer, count)| {
            assert!(answer["error"] == "limit" || answer["derivations"] == **count, "{answer}");
            answer["seconds"].as_f64().filter(|_| answer["error"] != "limit")
        });
        decided.collect()
    };
    let [ours, release] = [workspace(), &checkout()].map(builds::tagc).map(|tagc| parse(&tagc));
    let decided = |seconds: &[Option<f64>]| seconds.iter().flatten().count();
    row(
        format!("XTAG with features, {} long sentences, forest and count: how many are decided", counts.len()),
        format!("{} in {}", decided(&ours), time(ours.iter().flatten().sum())),
        format!("release {}", decided(&release)),
        decided(&ours) as f64 / counts.len() as f64,
        Target::AtLeast(1.0),
    );
    let both: Vec<_> = ours.iter().zip(&release).filter_map(|(ours, release)| ours.zip(*release)).collect();
    let (ours, release) = both.iter().fold((0.0, 0.0), |sums, each| (sums.0 + each.0, sums.1 + each.1));
    let compared = format!("release {}", time(release));
    row("The same, those that the release decides", time(ours), compared, release / ours, Target::AtLeast(15.0));
}

pub fn first_builds() {
    builds::first_builds(&checkout());
}

/// The sections that the release's benchmark has too.
const SECTIONS: [&str; 11] =
    ["xtag", "tulipac", "dense", "linear", "lalrpop", "generated", "start", "jobs", "lexicon", "xtag-build", "builds"];
const MOST_SLOWDOWN: f64 = 1.2;
/// A section that seems slower is run again, this many times in all, since the machine may have been busy.
const TURNS: usize = 3;

fn seconds(cell: &str) -> Option<f64> {
    let (figure, unit) = cell.split_once(' ')?;
    let (_, scale) = [("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)].into_iter().find(|&(name, _)| name == unit)?;
    Some(figure.parse::<f64>().ok()? * scale)
}

/// The work and the seconds of each row that measures a time.
fn times(table: &str) -> Vec<(String, f64)> {
    let timed = table.lines().filter_map(|line| {
        let mut cells = line.split(" | ");
        Some((cells.next()?.strip_prefix("| ")?.to_owned(), seconds(cells.next()?)?))
    });
    timed.collect()
}

/// This benchmark, and that of the release.
fn benchmarks() -> [PathBuf; 2] {
    let mut release = Command::new(env!("CARGO"));
    release.current_dir(checkout()).env("TAG_DATA", DATA).env_remove("CARGO_TARGET_DIR");
    run(release.args(["build", "--release", "--manifest-path", "benches/Cargo.toml"]));
    [std::env::current_exe().unwrap(), checkout().join("benches/target/release/tag-benches")]
}

/// The strategies that predict nothing, on the skeleton.
pub fn bottom_up() {
    let tables = benchmarks().map(|program| run(Command::new(program).arg("strategies")));
    for name in ["`epda_bottom_up`", "`sd2sa_bottom_up`"] {
        let [ours, release] = tables.each_ref().map(|table| {
            let line = table.lines().find(|line| line.contains(name)).unwrap();
            seconds(line.rsplit('|').nth(1).unwrap().trim()).unwrap()
        });
        let work = format!("XTAG skeleton under {name}, sentences of up to four words: forest and count");
        row(work, time(ours), format!("release {}", time(release)), release / ours, Target::AtLeast(20.0));
    }
}

/// Prints the rows that have slowed too much since the release, and the worst of the rest.
pub fn slowdown() {
    let programs = benchmarks();
    let mut rows: Vec<(String, [f64; 2])> = Vec::new();
    for section in SECTIONS {
        let first = rows.len();
        for _ in 0..TURNS {
            let [ours, release] = programs.each_ref().map(|program| times(&run(Command::new(program).arg(section))));
            for (rank, (work, release)) in (first..).zip(release) {
                let (_, ours) = *ours.iter().find(|(same, _)| *same == work).expect("no row has been dropped");
                rows.extend((rank == rows.len()).then_some((work, [ours, release])));
                rows[rank].1 = [rows[rank].1[0].min(ours), rows[rank].1[1].min(release)];
            }
            if rows[first..].iter().all(|(_, [ours, release])| ours / release <= MOST_SLOWDOWN) {
                break;
            }
        }
    }
    let (work, [ours, release]) = rows.iter().find(|(work, _)| work.contains("pushes")).unwrap();
    let (work, compared) = (format!("Against the release: {work}"), format!("release {}", time(*release)));
    row(work, time(*ours), compared, release / ours, Target::AtLeast(4.0));
    let slowdown = |(_, [ours, release]): &(String, [f64; 2])| ours / release;
    rows.sort_by(|first, second| slowdown(second).total_cmp(&slowdown(first)));
    let missed = rows.iter().filter(|each| slowdown(each) > MOST_SLOWDOWN).count();
    for (rank, each @ (work, [ours, release])) in (1..).zip(&rows).take(missed + 1) {
        let work = format!("Number {rank} by slowdown, of the release's {} timed rows: {work}", rows.len());
        row(work, time(*ours), format!("release {}", time(*release)), slowdown(each), Target::AtMost(MOST_SLOWDOWN));
    }
}
