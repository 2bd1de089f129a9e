//! XMG's text lexicons, `.lex` for lemmas and `.mph` for word forms. Each becomes the document that its XML would be.

use super::xml::{Document, ElementId};
use crate::collections::Gather;
use crate::diagnostic::Diagnostic;
use crate::limits::{Limit, Limits};
use crate::read::faults::{Faults, Part};
use crate::read::sources::Text;

/// The last two say nothing that parsing needs: they number the senses of a lemma, and give examples.
const FIELDS: [&str; 9] = ["ENTRY", "CAT", "FAM", "FILTERS", "EQUATIONS", "COANCHORS", "SEM", "ACC", "EX"];

/// The features that lead to a value, and its atoms or its one `?variable`.
struct Feature<'a> {
    path: Vec<&'a str>,
    values: Vec<&'a str>,
}

/// `*KEY: value`, with the lines up to the next field.
struct Field<'a> {
    key: &'a str,
    lines: Vec<&'a str>,
}

struct Reader<'a> {
    text: Text<'a>,
    limits: &'a Limits,
    document: Document,
}

/// The lines that say something, without their comments.
fn lines(text: Text<'_>) -> impl Iterator<Item = &str> {
    text.all.lines().filter_map(|line| {
        let comment = line.match_indices('%').find(|&(at, _)| at == 0 || line[..at].ends_with([' ', '\t', ']']));
        Some(line[..comment.map_or(line.len(), |(at, _)| at)].trim()).filter(|line| !line.is_empty())
    })
}

pub(super) fn lemmas(text: Text, limits: &Limits, faults: &mut Faults) -> Document {
    let mut entries = Vec::<Vec<Field>>::new();
    for line in lines(text) {
        let halves = line.split_once(':').map(|(key, value)| (key.trim_start_matches('*').trim(), value.trim()));
        let field = halves.filter(|(key, _)| line.starts_with('*') || FIELDS.contains(key));
        match (field, entries.last_mut()) {
            (Some((key @ "ENTRY", value)), _) => entries.push(vec![Field { key, lines: vec![value] }]),
            // An entry that has lost its first line must not spoil the one before.
            (Some((key @ "CAT", value)), Some(fields)) if fields.iter().any(|field| field.key == key) => {
                entries.push(vec![Field { key, lines: vec![value] }]);
            }
            (Some((key, value)), Some(fields)) => fields.push(Field { key, lines: vec![value] }),
            _ if line.split_whitespace().next() == Some("include") && !line.contains("->") => {
                faults.skip(Part::File, None, text.error(line, "the macros of semantics are not read"));
            }
            (None, Some(fields)) => fields.last_mut().expect("an entry has its first field").lines.push(line),
            (_, None) => faults.skip(Part::Statement, None, text.error(line, "expected `*ENTRY: lemma`")),
        }
    }
    let mut reader = Reader::new(text, limits);
    for mut fields in entries {
        fields.iter_mut().for_each(|field| field.lines.retain(|line| !line.is_empty()));
        reader.add(Part::Entry, faults, |reader, faults| reader.lemma(&fields, faults));
    }
    reader.document
}

pub(super) fn morphs(text: Text, limits: &Limits, faults: &mut Faults) -> Document {
    let mut reader = Reader::new(text, limits);
    lines(text).for_each(|line| reader.add(Part::Form, faults, |reader, _| reader.morph(line)));
    reader.document
}

impl<'a> Reader<'a> {
    fn new(text: Text<'a>, limits: &'a Limits) -> Self {
        Self { text, limits, document: Document::with_root("mcgrammar", text.place(&text.all[..0])) }
    }

    /// Adds all that `read` adds, or nothing.
    fn add(
        &mut self,
        part: Part,
        faults: &mut Faults,
        read: impl FnOnce(&mut Self, &mut Faults) -> Result<(), Diagnostic>,
    ) {
        let before = self.document.len();
        if let Err(cause) = read(self, faults) {
            self.document.truncate(before);
            faults.skip(part, None, cause);
        }
    }

    fn element(&mut self, parent: ElementId, name: &str, attributes: &[(&str, &str)], written: &str) -> ElementId {
        self.document.push(parent, name, attributes, self.text.place(written))
    }

    /// `form lemma [pos = v; num = sg]`
    fn morph(&mut self, line: &'a str) -> Result<(), Diagnostic> {
        let malformed = || self.text.error(line, "expected a word, its lemma, and `[pos = category]`");
        let (word, rest) = line.split_once(char::is_whitespace).ok_or_else(malformed)?;
        let rest = rest.trim_start();
        let end = rest.char_indices().skip(1).find(|&(_, next)| next == '[').ok_or_else(malformed)?.0;
        let lemma =
            Some(rest[..end].trim()).filter(|lemma| !lemma.contains(char::is_whitespace)).ok_or_else(malformed)?;
        let mut features = self.structure(&rest[end..])?;
        let rank = |name| features.iter().position(|feature| feature.path == [name]);
        let categories = features.remove(rank("pos").or(rank("cat")).ok_or_else(malformed)?).values;
        let morph = self.element(Document::ROOT, "morph", &[("lex", word)], word);
        for category in categories {
            let reference = self.element(morph, "lemmaref", &[("name", lemma), ("cat", category)], lemma);
            self.add_structure(reference, "fs", &features, line);
        }
        Ok(())
    }

    fn lemma(&mut self, fields: &[Field<'a>], faults: &mut Faults) -> Result<(), Diagnostic> {
        let text = self.text;
        let lines =
            |key| fields.iter().filter(move |field| field.key == key).flat_map(|field| field.lines.iter().copied());
        let single = |key| match lines(key).gather::<Vec<_>>()[..] {
            [value] => Ok(value),
            [_, second, ..] => Err(text.error(second, format!("it has a second `*{key}`"))),
            [] => Err(text.error(fields[0].key, format!("it lacks its `*{key}`"))),
        };
        let (name, category, family) = (single("ENTRY")?, single("CAT")?, single("FAM")?);
        let lemma = self.element(Document::ROOT, "lemma", &[("name", name), ("cat", category)], name);
        let anchor = self.element(lemma, "anchor", &[("tree_id", &format!("family[@name={family}]"))], family);

        let filter = self.element(anchor, "filter", &[], family);
        for line in lines("FILTERS") {
            self.add_structure(filter, "fs", &self.structure(line)?, line);
        }
        lines("EQUATIONS").try_for_each(|line| self.equation(anchor, line))?;
        lines("COANCHORS").try_for_each(|line| self.coanchor(anchor, line))?;
        let meaning = self.element(anchor, "sem", &[], name);
        for line in lines("SEM") {
            let (class, arguments) = line.split_at(line.find(['[', '<']).unwrap_or(line.len()));
            let arguments = if arguments.is_empty() { Ok(Vec::new()) } else { self.structure(arguments) };
            let Some(arguments) = faults.or_skip(Part::Meaning, arguments) else { continue };
            let class = self.element(meaning, "semclass", &[("name", class.trim())], line);
            self.add_structure(class, "args", &arguments, line);
        }
        for line in lines("ACC").chain(lines("EX")).filter(|line| line.contains("->")) {
            faults.skip(
                Part::Statement,
                None,
                text.error(line, "it stands under neither `*EQUATIONS:` nor `*COANCHORS:`"),
            );
        }
        for Field { key, .. } in fields.iter().filter(|field| !FIELDS.contains(&field.key)) {
            let fault = faults.suggest(text.error(key, format!("the field `*{key}` is unknown")), key, FIELDS);
            faults.skip(Part::Statement, None, fault);
        }
        Ok(())
    }

    /// `node -> feature = value`, which speaks of the bottom unless the node or the feature says `top`.
    fn equation(&mut self, anchor: ElementId, line: &'a str) -> Result<(), Diagnostic> {
        let parts = line.split_once("->").and_then(|(node, rest)| Some((node.trim(), rest.split_once('=')?)));
        let (node, (path, value)) = parts.ok_or_else(|| self.text.error(line, "expected `node -> feature = value`"))?;
        let mut path: Vec<_> = path.split('.').map(|name| self.name(name)).try_gather()?;
        let (node, half) = match (node.rsplit_once('.'), &path[..]) {
            (Some((node, half @ ("top" | "bot"))), _) => (node, half),
            (_, ["top" | "bot", _, ..]) => (node, path.remove(0)),
            _ => (node, "bot"),
        };
        self.check_depth(&path)?;
        let mut features = match value.trim() {
            nested if nested.starts_with('[') => self.structure(nested)?,
            value => vec![Feature { path: Vec::new(), values: self.values(value)? }],
        };
        features.iter_mut().for_each(|feature| drop(feature.path.splice(..0, path.iter().copied())));
        let equation = self.element(anchor, "equation", &[("type", half), ("node_id", node)], line);
        self.add_structure(equation, "fs", &features, line);
        Ok(())
    }

    /// `node -> word/category`
    fn coanchor(&mut self, anchor: ElementId, line: &'a str) -> Result<(), Diagnostic> {
        let (node, rest) =
            line.split_once("->").ok_or_else(|| self.text.error(line, "expected `node -> word/category`"))?;
        let words = self.values(rest.rsplit_once('/').map_or(rest, |(words, _)| words))?;
        let coanchor = self.element(anchor, "coanchor", &[("node_id", node.trim())], line);
        for word in words {
            let lex = self.element(coanchor, "lex", &[], word);
            self.document.set_text(lex, word);
        }
        Ok(())
    }

    /// `[a = b | c; d = [e = ?X]]`, with commas or semicolons.
    fn structure(&self, written: &'a str) -> Result<Vec<Feature<'a>>, Diagnostic> {
        let expected = |found: &str, what| self.text.error(found, format!("expected {what} in these features"));
        let mut rest = written.strip_prefix('[').ok_or_else(|| expected(written, "`[`"))?;
        let (mut features, mut path) = (Vec::new(), Vec::new());
        loop {
            rest = rest.trim_start_matches(|next: char| next.is_whitespace() || next == ';' || next == ',');
            if let Some(after) = rest.strip_prefix(']') {
                rest = after;
                match path.pop() {
                    Some(_) => continue,
                    None if rest.trim().is_empty() => return Ok(features),
                    None => return Err(expected(rest, "nothing after the `]`")),
                }
            }
            let (name, after) = rest.split_once('=').ok_or_else(|| expected(rest, "`feature = value` or `]`"))?;
            path.push(self.name(name)?);
            self.check_depth(&path)?;
            if let Some(inside) = after.trim_start().strip_prefix('[') {
                rest = inside;
                continue;
            }
            let value;
            (value, rest) = after.split_at(after.find([';', ',', ']']).unwrap_or(after.len()));
            features.push(Feature { path: path.clone(), values: self.values(value)? });
            path.pop();
        }
    }

    fn check_depth(&self, path: &[&str]) -> Result<(), Diagnostic> {
        let last = self.text.place(path[path.len() - 1]);
        self.limits.check(Limit::Nesting, path.len()).map_err(|exceeded| exceeded.at(last))
    }

    fn values(&self, written: &'a str) -> Result<Vec<&'a str>, Diagnostic> {
        written.split('|').map(|value| self.name(value)).try_gather()
    }

    fn name(&self, written: &'a str) -> Result<&'a str, Diagnostic> {
        let name = written.trim();
        let name = name.strip_prefix('"').and_then(|name| name.strip_suffix('"')).unwrap_or(name);
        match name.is_empty() || name.contains(|next: char| next.is_whitespace() || "[]=".contains(next)) {
            true => Err(self.text.error(name, "expected one name or value here")),
            false => Ok(name),
        }
    }

    /// Features that follow each other share the structures on their common path.
    fn add_structure(&mut self, parent: ElementId, name: &str, features: &[Feature<'a>], written: &str) {
        let (root, mut open) = (self.element(parent, name, &[], written), Vec::<(&str, ElementId)>::new());
        for Feature { path, values } in features {
            let (last, outer) = path.split_last().expect("a feature has a name");
            open.truncate(open.iter().zip(outer).take_while(|((open, _), name)| open == *name).count());
            for name in &outer[open.len()..] {
                let feature = self.element(open.last().map_or(root, |open| open.1), "f", &[("name", name)], name);
                open.push((name, self.element(feature, "fs", &[], name)));
            }
            let feature = self.element(open.last().map_or(root, |open| open.1), "f", &[("name", last)], last);
            let holder = if values.len() > 1 { self.element(feature, "vAlt", &[], last) } else { feature };
            for value in values {
                let is_variable = value.len() > 1 && value.starts_with('?');
                self.element(holder, "sym", &[(if is_variable { "varname" } else { "value" }, value)], value);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::super::xml::Element;
    use super::*;
    use crate::read::sources::Sources;

    /// All that an element says, in an order of its own.
    fn outline(element: Element) -> String {
        let keys = ["lex", "name", "cat", "tree_id", "type", "node_id", "value", "varname"];
        let attributes = keys.into_iter().filter_map(|key| Some(format!("{key}={}", element.attribute(key)?)));
        let mut parts: Vec<_> = attributes.chain(element.elements().map(outline)).gather();
        parts.sort();
        format!("{}({}{})", element.name(), element.text(), parts.join(" "))
    }

    #[test]
    #[ignore = "needs TAG_DATA"]
    fn each_text_lexicon_has_the_entries_of_its_xml_twin() {
        let data = std::env::var_os("TAG_DATA").expect("TAG_DATA names the data folder");
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(data).join("corpora/xmg/text-lexicons");
        type Read = fn(Text, &Limits, &mut Faults) -> Document;
        for (file, read, entry, count) in [
            ("copy/lemma.lex", lemmas as Read, "anchor", 10),
            ("copy/morph.mph", morphs, "lemmaref", 29),
            ("verbs/lemma.lex", lemmas, "anchor", 19),
            ("verbs/morph.mph", morphs, "lemmaref", 21),
        ] {
            let (mut sources, mut faults, limits) = (Sources::default(), Faults::default(), Limits::default());
            let [text, xml] = [folder.join(file), folder.join(file).with_extension("xml")]
                .map(|path| sources.add(path.clone(), std::fs::read_to_string(path).unwrap(), true, None));
            let documents =
                [read(sources.text(text), &limits, &mut faults), Document::parse(sources.text(xml), &limits).unwrap()];
            let [ours, theirs] = documents.each_ref().map(|document| {
                let owner =
                    |entry: Element| ["lex", "name", "cat"].map(|key| entry.parent()?.attribute(key).map(String::from));
                let mut entries: Vec<_> = document.all(entry).map(|entry| (owner(entry), outline(entry))).gather();
                entries.sort();
                entries
            });
            assert_eq!(ours, theirs, "{file}");
            assert_eq!((ours.len(), faults.into_sorted().len()), (count, 0), "{file}");
        }
    }
}
