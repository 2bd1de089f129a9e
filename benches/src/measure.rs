//! Clocks, memory gauges and the table's rows.

use std::fmt::Display;
use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

pub fn once<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = black_box(work());
    (start.elapsed().as_secs_f64(), result)
}

/// The least seconds of as many runs as fit in half a second, and of at least one.
pub fn best<T>(mut work: impl FnMut() -> T) -> f64 {
    best_of(0.5, || once(&mut work).0)
}

/// The least seconds of each work. They take turns for a second and a half, so that a slow spell meets them all.
pub fn in_turns<T, const N: usize>(mut works: [impl FnMut() -> T; N]) -> [f64; N] {
    let (start, mut least) = (Instant::now(), [f64::INFINITY; N]);
    while start.elapsed().as_secs_f64() < 1.5 {
        works
            .iter_mut()
            .zip(&mut least)
            .for_each(|(work, least)| *least = least.min(best_of(0.01, || once(&mut *work).0)));
    }
    least
}

/// The least figure that `measure` gives, called again and again for some seconds.
pub fn best_of(seconds: f64, mut measure: impl FnMut() -> f64) -> f64 {
    let (start, mut least) = (Instant::now(), measure());
    while start.elapsed().as_secs_f64() < seconds {
        least = least.min(measure());
    }
    least
}

/// Returns what the command printed. It may reject sentences, but not fail.
pub fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(matches!(output.status.code(), Some(0 | 1)), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Runs this program again, for one task that needs a process of its own.
pub fn child(arguments: &[&str]) -> String {
    run(Command::new(std::env::current_exe().unwrap()).arg("--child").args(arguments))
}

/// The least seconds and bytes that each of two children reports through [`report_cost`].
///
/// They take turns for three seconds, so that a slow spell of the machine meets both.
pub fn costs(children: [&[&str]; 2]) -> [[f64; 2]; 2] {
    let (start, mut least) = (Instant::now(), [[f64::INFINITY; 2]; 2]);
    while start.elapsed().as_secs() < 3 {
        for (arguments, least) in children.iter().zip(&mut least) {
            for (figure, least) in child(arguments).split_whitespace().zip(least) {
                *least = least.min(figure.parse().unwrap());
            }
        }
    }
    least
}

/// The bytes in one field of a process's status.
pub fn memory(process: impl Display, field: &str) -> u64 {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix(field)).unwrap();
    1024 * line.trim_end_matches("kB").trim().parse::<u64>().unwrap()
}

/// Prints how long the work takes, and by how many bytes it raises the peak of resident memory. It needs Linux.
pub fn report_cost<T>(work: impl FnOnce() -> T) {
    let before = memory("self", "VmRSS:");
    let (seconds, _result) = once(work);
    println!("{seconds} {}", memory("self", "VmHWM:") - before);
}

fn rounded(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 3.0) as usize;
    format!("{value:.decimals$}")
}

pub fn time(seconds: f64) -> String {
    let (scale, unit) =
        [(1.0, "s"), (1e-3, "ms")].into_iter().find(|&(scale, _)| seconds >= scale).unwrap_or((1e-6, "µs"));
    format!("{} {unit}", rounded(seconds / scale))
}

pub fn size(bytes: f64) -> String {
    if bytes >= 1e6 { format!("{} MB", rounded(bytes / 1e6)) } else { format!("{} kB", rounded(bytes / 1e3)) }
}

#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    None,
}

pub const HEADER: &str = "| Work | Measured | Compared with | Ratio | Target |\n|---|---|---|---|---|";

pub fn row(work: impl Display, measured: impl Display, compared: impl Display, ratio: f64, target: Target) {
    let verdict = |met| if met { "" } else { ", **missed**" };
    let target = match target {
        Target::AtLeast(bound) => format!("≥ {bound}{}", verdict(ratio >= bound)),
        Target::AtMost(bound) => format!("≤ {bound}{}", verdict(ratio <= bound)),
        Target::None => String::new(),
    };
    println!("| {work} | {measured} | {compared} | {} | {target} |", rounded(ratio));
}

/// A row in which we should be `factor` times as fast as the peer.
pub fn against_peer(work: impl Display, ours: f64, peer: f64, factor: impl Into<Option<f64>>) {
    row(
        work,
        time(ours),
        format!("peer {}", time(peer)),
        peer / ours,
        factor.into().map_or(Target::None, Target::AtLeast),
    );
}

pub fn figure(work: impl Display, measured: impl Display) {
    println!("| {work} | {measured} | | | |");
}
