//! The answer for one sentence, in each format.

use std::io::{self, Write};

use serde::Serializer;
use serde_json::{Map, Value, json};
use tag_runtime::__private::Atom;
use tag_runtime::{Count, Operation};

use super::analysis::{Analysis, Relation, Row};
use super::read::{Fault, Sentence};
use crate::failure::Failure;
use crate::report::visible;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// A line for each token, with its head and tree
    Partage,
    /// CoNLL-U
    Conllu,
    /// The derived tree, on one line
    Brackets,
}

pub struct Answer<'a> {
    sentence: &'a Sentence,
    counts: bool,
    /// How many derivations were asked for, if a list was.
    list: Option<usize>,
    pub accepted: bool,
    pub count: Option<Count>,
    /// The best derivations, or else the pieces.
    pub analyses: Vec<Analysis<'a>>,
    /// Why the sentence was not accepted or, if it was, why the list ends early.
    pub problem: Option<Problem<'a>>,
    pub seconds: f64,
}

pub enum Problem<'a> {
    Input(&'a Fault),
    Parser(Failure),
}

impl<'a> Answer<'a> {
    pub fn new(sentence: &'a Sentence, counts: bool, list: Option<usize>) -> Self {
        Self { sentence, counts, list, accepted: false, count: None, analyses: Vec::new(), problem: None, seconds: 0.0 }
    }

    pub fn accept(&mut self, analysis: Analysis<'a>) {
        self.accepted = true;
        self.analyses.push(analysis);
    }

    /// The kind of the problem, its line, and its cause.
    fn problem(&self) -> Option<(&'static str, usize, String)> {
        let failure = match self.problem.as_ref()? {
            Problem::Input(Fault { kind, line, cause }) => return Some((kind, *line, cause.clone())),
            Problem::Parser(failure) => failure,
        };
        let (position, cause) = match failure {
            Failure::Parser(error) if failure.is_verdict() && error.is_placed() => {
                (error.position(), error.message().to_string())
            }
            _ => (0, failure.message()),
        };
        Some((failure.kind(), self.sentence.tokens[position].line, visible(&cause).into_owned()))
    }

    /// The problem, with its place.
    pub fn complaint(&self) -> Option<String> {
        self.problem().map(|(_, line, cause)| format!("sentence {}, line {line}: {cause}", self.sentence.number))
    }

    fn derivations(&self) -> Option<String> {
        self.counts.then(|| self.count.as_ref().map_or_else(|| "0".to_owned(), Count::to_string))
    }

    pub fn write_json(&self, out: &mut Vec<u8>, top: &str) -> io::Result<()> {
        let mut fields = vec![("sentence", json!(self.sentence.number)), ("accepted", json!(self.accepted))];
        fields.extend(self.derivations().map(|count| ("derivations", json!(count))));
        fields.push(("seconds", json!(self.seconds)));
        fields.extend(self.analyses.first().into_iter().flat_map(|best| json_fields(best, top)));
        if let Some(most) = self.list.filter(|_| self.accepted) {
            let listed = self.analyses.iter().take(most).map(|analysis| {
                let fields = json_fields(analysis, top).chain([("derivation", json!(analysis.pieces[0].to_string()))]);
                fields.map(|(name, value)| (name.to_owned(), value)).collect::<Map<_, _>>()
            });
            fields.push(("listed", listed.collect()));
        }
        if let Some((kind, line, cause)) = self.problem() {
            fields.extend([
                ("error", json!(kind)),
                ("line", json!(line)),
                ("message", json!(format!("line {line}: {cause}"))),
            ]);
        }
        serde_json::Serializer::new(&mut *out).collect_map(fields)?;
        writeln!(out)
    }

    pub fn write(&self, out: &mut Vec<u8>, format: Format, top: &str) -> io::Result<()> {
        let is_annotated = self.counts || self.list.is_some();
        // A sentence without an analysis keeps its place in the output.
        for rank in 0..self.analyses.len().max(1) {
            let analysis = self.analyses.get(rank);
            match format {
                Format::Conllu => self.write_comments(out, rank)?,
                Format::Partage if is_annotated || !self.accepted => self.write_comments(out, rank)?,
                Format::Brackets if is_annotated => self.write_comments(out, rank)?,
                Format::Partage | Format::Brackets => {}
            }
            match (format, analysis) {
                (Format::Partage, _) => write_partage(out, analysis.map_or(&[], |analysis| &analysis.rows))?,
                (Format::Conllu, _) => write_conllu(out, self.sentence, analysis)?,
                (Format::Brackets, Some(analysis)) => writeln!(out, "{}", analysis.derived(top))?,
                (Format::Brackets, None) => writeln!(out, "()")?,
            }
        }
        Ok(())
    }

    fn write_comments(&self, out: &mut Vec<u8>, rank: usize) -> io::Result<()> {
        let suffix = if self.list.is_some() { format!("-{}", rank + 1) } else { String::new() };
        let words: Vec<_> = self.sentence.tokens.iter().map(|token| field(&token.word)).collect();
        writeln!(out, "# sent_id = {}{suffix}\n# text = {}", self.sentence.number, words.join(" "))?;
        let analysis = self.analyses.get(rank);
        let comments = [
            ("cost", analysis.map(|analysis| format!("{:.6}", analysis.cost))),
            ("derivations", self.derivations()),
            ("pieces", analysis.filter(|analysis| !analysis.is_whole).map(|analysis| analysis.tops().to_string())),
            ("error", self.problem().map(|(_, line, cause)| field(&format!("line {line}: {cause}")))),
        ];
        let mut comments = comments.into_iter().filter_map(|(name, value)| Some((name, value?)));
        comments.try_for_each(|(name, value)| writeln!(out, "# {name} = {value}"))
    }
}

fn json_fields(analysis: &Analysis, top: &str) -> impl Iterator<Item = (&'static str, Value)> {
    let fields = [
        ("cost", json!(analysis.cost)),
        ("derived", json!(analysis.derived(top).to_string())),
        ("heads", analysis.rows.iter().map(|row| row.head).collect()),
        ("tags", analysis.rows.iter().map(|row| row.tag.map(|tag| &*tag.text)).collect()),
    ];
    fields.into_iter().chain((!analysis.is_whole).then(|| ("pieces", json!(analysis.tops()))))
}

/// Text as one field of a line. Some readers take two spaces for a tab.
fn field(text: &str) -> String {
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    if text.is_empty() { "_".to_owned() } else { visible(&text).into_owned() }
}

/// As ParTAGe writes it, with the word in place of the anchor.
fn write_partage(out: &mut Vec<u8>, rows: &[Row]) -> io::Result<()> {
    for (number, Row { token, head, tag, .. }) in (1..).zip(rows) {
        let mut tree = field(tag.map_or("", |tag| &tag.text));
        let is_leaf = |&at: &usize| tree[..at].ends_with([' ', ')']) && tree[at + 2..].starts_with([' ', '(', ')']);
        let anchor = tree.match_indices("<>").map(|(at, _)| at).find(is_leaf);
        if let Some(at) = anchor.filter(|_| tag.is_some_and(|tag| tag.tree.is_some())) {
            tree.replace_range(at..at + 2, &Atom(&token.word).to_string());
        }
        writeln!(out, "{number}\t{}\t{head}\t{tree}", field(&token.word))?;
    }
    writeln!(out)
}

/// CoNLL-U allows one root, so the top tokens of later pieces depend on that of the first.
fn write_conllu(out: &mut Vec<u8>, sentence: &Sentence, analysis: Option<&Analysis>) -> io::Result<()> {
    let Some(analysis) = analysis else {
        for (number, token) in (1..).zip(&sentence.tokens) {
            writeln!(out, "{number}\t{}{}", field(&token.word), "\t_".repeat(8))?;
        }
        return writeln!(out);
    };
    let root = 1 + analysis.rows.iter().take_while(|row| row.head != 0).count();
    for ((number, row), category) in (1..).zip(&analysis.rows).zip(analysis.categories()) {
        let (head, relation) = match row.relation {
            _ if number == root => (0, "root"),
            Relation::Top | Relation::Lone => (root, "dep"),
            Relation::Attached(Operation::Substitution) => (row.head, "subst"),
            Relation::Attached(Operation::Adjunction) => (row.head, "adjoin"),
            Relation::Attached(_) => (row.head, "sister"),
            Relation::Partner => (row.head, "coanchor"),
        };
        let (word, category) = (field(&row.token.word), field(&category.unwrap_or_default()).replace(' ', "_"));
        let misc = row.tag.map_or_else(
            || "_".to_owned(),
            |tag| format!("Supertag={}", field(&tag.text).replace('\\', r"\\").replace('|', r"\p")),
        );
        writeln!(out, "{number}\t{word}\t_\t_\t{category}\t_\t{head}\t{relation}\t_\t{misc}")?;
    }
    writeln!(out)
}
