//! The answer for one line, as text and as JSON.

use std::fmt::Display;
use std::io::{self, Write};

use serde::ser::{Serialize, SerializeMap, Serializer};
use tag_runtime::{Count, Derivation, Features};

use crate::failure::Failure;
use crate::guesses::Guesses;
use crate::report::{counted, visible};

pub struct Answer {
    line: usize,
    counts: bool,
    max_expected: Option<usize>,
    pub accepted: bool,
    pub count: Option<Count>,
    /// With `--best`: minus the natural logarithm of the weight.
    pub cost: Option<f64>,
    pub seconds: f64,
    /// What `--tokenize` made.
    pub tokens: Option<Vec<String>>,
    pub guesses: Guesses,
    pub listed: Option<Vec<Listed>>,
    /// Why the sentence was not accepted or, if it was, why the list ends early.
    pub failure: Option<Failure>,
}

pub struct Listed {
    pub derivation: Derivation,
    /// Present with `--details`.
    pub features: Option<Vec<Features>>,
}

impl Answer {
    pub fn new(line: usize, counts: bool, max_expected: Option<usize>) -> Self {
        Self {
            line,
            counts,
            max_expected,
            accepted: false,
            count: None,
            cost: None,
            seconds: 0.0,
            tokens: None,
            guesses: Guesses::default(),
            listed: None,
            failure: None,
        }
    }

    pub fn write_json(&self, out: &mut Vec<u8>) -> io::Result<()> {
        serde_json::to_writer(&mut *out, self)?;
        writeln!(out)
    }

    pub fn write_text(&self, out: &mut Vec<u8>) -> io::Result<()> {
        write!(out, "{}: ", self.line)?;
        match (&self.count, self.failure.as_ref().filter(|_| !self.accepted)) {
            (_, Some(failure)) => {
                let verdict = if failure.is_verdict() { "rejected" } else { "undecided" };
                write!(out, "{verdict}: {}", visible(&failure.message()))?
            }
            (None, None) => {
                write!(out, "accepted{}", self.cost.map(|cost| format!(", cost {cost:.6}")).unwrap_or_default())?
            }
            (Some(count), None) if count.is_infinite() => write!(out, "accepted, infinitely many derivations")?,
            (Some(count), None) => write!(out, "accepted, {}", counted(count, "derivation"))?,
        }
        if self.guesses.is_empty() { writeln!(out) } else { writeln!(out, "; {}", self.guesses) }?;
        for Listed { derivation, features } in self.listed.iter().flatten() {
            writeln!(out, "  derivation {derivation}\n  derived    {}", derivation.derived())?;
            if let Some(features) = features {
                writeln!(out, "  weight     {}", derivation.weight())?;
                features.iter().try_for_each(|features| writeln!(out, "  features   {features}"))?;
            }
        }
        self.failure
            .iter()
            .filter(|_| self.accepted)
            .try_for_each(|failure| writeln!(out, "  the list ends early: {}", failure.message()))
    }
}

impl Serialize for Answer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("line", &self.line)?;
        map.serialize_entry("accepted", &self.accepted)?;
        match &self.count {
            Some(count) => map.serialize_entry("derivations", &Text(count))?,
            None if self.counts => map.serialize_entry("derivations", "0")?,
            None => {}
        }
        if let Some(cost) = self.cost {
            map.serialize_entry("cost", &cost)?;
        }
        map.serialize_entry("seconds", &self.seconds)?;
        if let Some(tokens) = &self.tokens {
            map.serialize_entry("tokens", tokens)?;
        }
        if !self.guesses.is_empty() {
            map.serialize_entry("guessed", &self.guesses)?;
        }
        if let Some(listed) = &self.listed {
            map.serialize_entry("listed", listed)?;
        }
        if let Some(failure) = &self.failure {
            map.serialize_entry("error", failure.kind())?;
            map.serialize_entry("message", &failure.message())?;
            if let Some(error) = failure.syntax_error().filter(|error| error.is_placed()) {
                map.serialize_entry("position", &error.position())?;
                let (expected, most) = (error.expected(), self.max_expected.unwrap_or(usize::MAX));
                let count = self.max_expected.map(|_| expected.len());
                map.serialize_entry("expected", &expected.take(most).map(Text).collect::<Vec<_>>())?;
                count.iter().try_for_each(|count| map.serialize_entry("expected_count", count))?;
                map.serialize_entry("can_end", &error.can_end())?;
            }
        }
        map.end()
    }
}

impl Serialize for Listed {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("derivation", &Text(&self.derivation))?;
        map.serialize_entry("derived", &Text(self.derivation.derived()))?;
        if let Some(features) = &self.features {
            map.serialize_entry("weight", &Text(self.derivation.weight()))?;
            map.serialize_entry("features", &features.iter().map(Text).collect::<Vec<_>>())?;
        }
        map.end()
    }
}

/// Serializes as the string that it displays.
struct Text<T>(T);

impl<T: Display> Serialize for Text<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}
