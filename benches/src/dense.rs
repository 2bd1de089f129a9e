//! A grammar that is ambiguous in every possible way.

use crate::grammars::{DENSE, Dense, dense};
use crate::measure::{Target, against_peer, best, costs, report_cost, row, size, time};
use crate::peer::{self, Peer};

pub fn rows() {
    let mut parser = Dense::parser();
    for (tokens, recognise, forest) in [(20, None, 10.0), (25, Some(1000.0), 100.0)] {
        let sentence = dense(tokens);
        let (peer, count) = peer::time(DENSE, &sentence, false);
        assert_eq!(parser.parse(&sentence).unwrap().count().to_u64(), count);
        let work = |what| format!("dense.tag, {tokens} tokens: {what}");
        if recognise.is_some() {
            against_peer(work("recognise"), best(|| parser.recognize(&sentence).unwrap()), peer, recognise);
        }
        against_peer(work("forest and count"), best(|| parser.parse(&sentence).unwrap().count()), peer, forest);
    }
    let [ours, peer] = costs([&["dense", "ours"], &["dense", "peer"]]).map(|[_, bytes]| bytes);
    row(
        "dense.tag, 25 tokens: memory for forest and count",
        size(ours),
        format!("peer {}", size(peer)),
        ours / peer,
        Target::AtMost(0.25),
    );

    let [short, long] = [20, 60].map(dense).map(|sentence| best(|| parser.recognize(&sentence).unwrap()));
    let work = "dense.tag, recognise: exponent of growth from 20 to 60 tokens";
    row(work, time(long), format!("{} for 20", time(short)), (long / short).log(3.0), Target::AtMost(6.0));

    // Growth as n^6 would make the first ratio about 1.2.
    let [before, after, longest] =
        [63, 65, 80].map(dense).map(|sentence| best(|| parser.recognize(&sentence).unwrap()));
    let work = "dense.tag, recognise: 65 tokens, across the end of a machine word";
    row(work, time(after), format!("{} for 63", time(before)), after / before, Target::AtMost(1.5));
    let work = "dense.tag, recognise: exponent of growth from 20 to 80 tokens";
    row(work, time(longest), format!("{} for 20", time(short)), (longest / short).log(4.0), Target::AtMost(6.0));
}

pub fn child(who: &str) {
    let sentence = dense(25);
    if who == "peer" {
        let peer = Peer::load(DENSE);
        report_cost(|| peer.chart(&sentence, false));
    } else {
        report_cost(|| Dense::parse(&sentence).unwrap().count());
    }
}
