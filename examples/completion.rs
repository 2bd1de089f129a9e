//! Keeps a language model to well-formed XML: at each step, only the pieces that the grammar allows may be chosen.
//!
//! The model here is a stand-in that gives every piece a made-up score. A small beam keeps the best few texts.

use tag_macros::tag_grammar;
use tag_runtime::{Error, Incremental};

tag_grammar! { include "tests/data/workloads/xml.tg"; }

/// As in a real vocabulary, pieces cut across the grammar's own units.
const PIECES: [&str; 14] = ["<", "<li", "st", "st>", "<it", "em", ">", "em>", "</", "</li", "it", "/>", "tea", "><"];
const BEAM: usize = 3;

#[derive(Clone)]
struct Candidate {
    text: String,
    score: f64,
    parse: Incremental<Xml>,
}

/// Which pieces can come next. Each is pushed and taken back, unless its first character already rules it out.
fn mask(parse: &mut Incremental<Xml>) -> [bool; PIECES.len()] {
    let position = parse.position();
    PIECES.map(|piece| {
        let fits =
            piece.chars().next().is_some_and(|first| parse.allows(first)) && parse.push_all(piece.chars()).is_ok();
        parse.rollback(position);
        fits
    })
}

/// Likes long pieces, and once the text has some length, those that close something.
fn score(text: &str, piece: &str) -> f64 {
    let closes = piece.contains('/') || piece.ends_with('>');
    let repeats = text.matches(piece).count();
    piece.len() as f64 - 1.5 * repeats as f64 + if closes && text.len() > 12 { 6.0 } else { 0.0 }
}

fn main() -> Result<(), Error> {
    let mut start = Candidate { text: "<list><it".to_owned(), score: 0.0, parse: Xml::incremental()? };
    start.parse.push_all(start.text.chars())?;

    // Only the grammar knows which name has to be closed.
    let mut closing = start.parse.clone();
    closing.push_all("em></".chars())?;
    let allowed: Vec<_> =
        PIECES.iter().zip(mask(&mut closing)).filter(|&(_, fits)| fits).map(|(piece, _)| *piece).collect();
    println!("after <list><item></ the model may choose {allowed:?}");
    assert_eq!(allowed, ["it"]);

    let mut beam = vec![start];
    for _ in 0..40 {
        if let Some(whole) = beam.iter().find(|candidate| candidate.parse.can_end()) {
            println!("{}", whole.text);
            return Xml::recognize(&whole.text);
        }
        let mut choices = Vec::new();
        for (rank, candidate) in beam.iter_mut().enumerate() {
            let allowed = PIECES.into_iter().zip(mask(&mut candidate.parse)).filter(|&(_, fits)| fits);
            choices.extend(allowed.map(|(piece, _)| (candidate.score + score(&candidate.text, piece), rank, piece)));
        }
        choices.sort_by(|first, second| second.0.total_cmp(&first.0));
        // Only the texts that stay in the beam get a fork of their own.
        let grow = |&(score, rank, piece): &(f64, usize, &str)| {
            let mut parse = beam[rank].parse.clone();
            parse.push_all(piece.chars()).map(|()| Candidate { text: beam[rank].text.clone() + piece, score, parse })
        };
        beam = choices.iter().take(BEAM).map(grow).collect::<Result<_, _>>()?;
    }
    panic!("the model did not close its elements");
}
