//! Two readings of one input, and where they part.

use alloc::string::ToString;
use core::fmt;
use core::ops::Range;

use super::{Derivation, Step};

/// Two derivations of one input, and where they part. [`Error::ambiguity`](crate::Error::ambiguity) gives it.
#[derive(Clone, Debug)]
pub struct Ambiguity {
    readings: [Derivation; 2],
    /// The same entry in both.
    fork: u32,
}

/// How many characters of each reading a message shows.
const SHOWN: usize = 200;

impl Ambiguity {
    pub(crate) fn between(first: Derivation, second: Derivation) -> Self {
        let (ours, theirs) = (&first.0.entries, &second.0.entries);
        let shared = ours.iter().zip(theirs).take_while(|(our, their)| our.key() == their.key()).count();

        // Up to `shared` the readings number their entries alike. Climb to a step that holds the difference in both.
        let mut fork = match [ours, theirs].map(|entries| entries.get(shared).map(|entry| (entry.parent, entry.slot))) {
            [our, their] if our == their => shared as u32,
            places => places.into_iter().flatten().map(|(parent, _)| parent).max().unwrap_or(0),
        };
        let covers_alike = |entry: u32| {
            let [our, their] = [&first, &second].map(|reading| Step::at(&reading.0, entry));
            our.zip(their).is_some_and(|(our, their)| (our.span(), our.gap()) == (their.span(), their.gap()))
        };
        while !covers_alike(fork) {
            fork = ours[fork as usize].parent;
        }
        Self { readings: [first, second], fork }
    }

    /// The two derivations. There may be more.
    pub fn readings(&self) -> &[Derivation; 2] {
        &self.readings
    }

    /// The step of each reading at or just below which they first differ. Both derive the same tokens.
    pub fn steps(&self) -> [Step<'_>; 2] {
        self.readings.each_ref().map(|reading| Step { arena: &reading.0, entry: self.fork })
    }

    /// The positions of the tokens that those steps derive.
    pub fn span(&self) -> Range<usize> {
        self.steps()[0].span()
    }
}

impl fmt::Display for Ambiguity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [first, second] = self.steps().map(|step| step.to_string());
        if first == second {
            let cut = first.char_indices().nth(SHOWN).map_or(&first[..], |(end, _)| &first[..end]);
            let rest = if cut.len() < first.len() { "..." } else { "" };
            return write!(
                f,
                "ambiguous input: a repetition, group or set can match in several ways within {cut}{rest}"
            );
        }
        let shared = first.chars().zip(second.chars()).take_while(|(our, their)| our == their).count();
        // A long reading is cut to the part around the first difference.
        let skipped = if shared < SHOWN { 0 } else { shared - SHOWN / 2 };
        f.write_str("ambiguous input:")?;
        for (lead, reading) in [(" it reads as ", first), (" and as ", second)] {
            let mut chars = reading.chars().skip(skipped);
            write!(f, "{lead}{}", if skipped > 0 { "..." } else { "" })?;
            chars.by_ref().take(SHOWN).try_for_each(|char| write!(f, "{char}"))?;
            f.write_str(if chars.next().is_some() { "..." } else { "" })?;
        }
        Ok(())
    }
}
