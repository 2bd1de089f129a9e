//! Follows includes, and sends each item to the reader of its kind.

use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;

use super::builder::TagBuilder;
use super::faults::Faults;
use super::files::{Files, Includes, LexiconPaths};
use super::lexer::{Dialect, lex};
use super::parser::Parser;
use super::resolve::{self, Scope};
use super::sources::Sources;
use super::syntax::{self, Body, Declaration, Foreign, Settings};
use super::token::Tokens;
use super::{ReadOptions, Reading, supertags, tulipac, xmg, xtag};
use crate::collections::{Gather, Set};
use crate::diagnostic::{Diagnostic, FileId, Place};
use crate::model::{Header, Item, Name, Strategy, SymbolId};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Native,
    Tulipac,
    Xtag,
    Xmg,
    Supertags,
}

impl Format {
    fn of(path: &Path, place: Place) -> Result<Self, Diagnostic> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("tg") => Ok(Self::Native),
            Some("tag") => Ok(Self::Tulipac),
            Some("gram") => Ok(Self::Xtag),
            Some("xml") => Ok(Self::Xmg),
            Some("supertags") => Ok(Self::Supertags),
            _ => Err(Diagnostic::error(place, format!("the extension of `{}` names no known format", path.display()))
                .hint("the formats are `.tg`, `.tag` (tulipac), `.gram` (XTAG), `.xml` (XMG) and `.supertags`")),
        }
    }
}

pub(super) struct Reader<'a> {
    options: &'a ReadOptions,
    sources: Sources,
    faults: Faults,
    includes: Includes,
    names: Set<String>,
    items: Vec<Item>,
    failed: Vec<(Header, Vec<String>)>,
}

impl<'a> Reader<'a> {
    pub(super) fn run(options: &'a ReadOptions, read: impl FnOnce(&mut Self)) -> Reading {
        let ((sources, includes, names), faults) = (Default::default(), Faults::new(options.strict));
        let mut reader = Self { options, sources, faults, includes, names, items: Vec::new(), failed: Vec::new() };
        let named = [&options.lemmas, &options.morphs].into_iter().flatten().cloned();
        reader.sources.permitted = options.no_other_files.then(|| named.gather());
        read(&mut reader);
        let Self { items, failed, mut faults, sources, .. } = reader;
        Reading {
            items,
            failed,
            skipped: std::mem::take(&mut faults.skipped).into_sorted(),
            diagnostics: faults.into_sorted(),
            sources,
        }
    }

    pub(super) fn tokens(&mut self, stream: TokenStream) {
        let tokens = Tokens::from_macro(stream);
        let declarations =
            Parser::new(&tokens, Dialect::Native, &mut self.faults).declarations(&self.options.settings());
        self.declarations(declarations);
    }

    pub(super) fn text(&mut self, text: &str) {
        let (settings, path) = (self.options.settings(), Path::new("<text>"));
        let place = self.beginning(path);
        let file =
            Files::new(&mut self.sources, &mut self.faults, settings.limits).add(path, text.as_bytes(), false, place);
        if let Some(file) = self.faults.report(file) {
            self.native(file, &settings);
        }
    }

    /// A place for faults of the first file as a whole, which nothing names.
    fn beginning(&mut self, path: &Path) -> Place {
        Place::in_file(self.sources.add(path.to_owned(), String::new(), false, None), 0..0)
    }

    pub(super) fn file(&mut self, path: &Path) {
        let (settings, place) = (self.options.settings(), self.beginning(path));
        self.sources.permitted.iter_mut().for_each(|permitted| permitted.push(path.to_owned()));
        match self.faults.report(Format::of(path, place)) {
            Some(Format::Native) => self.include(path, place, &settings),
            Some(_) => {
                let name = Name { text: item_name(path), place };
                let foreign =
                    Foreign { path: Name { text: String::new(), place }, start: None, lemmas: None, morphs: None };
                let item = syntax::Item::bare(name, settings);
                self.record(&item, Vec::new(), |reader, header| reader.foreign(path, foreign, header));
            }
            None => {}
        }
        if self.items.is_empty() && self.faults.refusal_count() == 0 {
            self.faults.error(place, "the file holds no grammar");
        }
    }

    fn include(&mut self, path: &Path, place: Place, settings: &Settings) {
        match self.includes.enter(path, place, &settings.limits) {
            Ok(true) => {
                if let Some(file) = Files::new(&mut self.sources, &mut self.faults, settings.limits).open(path, place) {
                    self.native(file, settings);
                }
                self.includes.leave();
            }
            Ok(false) => self.faults.error(place, format!("`{}` is included twice", path.display())),
            Err(fault) => self.faults.push(fault),
        }
    }

    fn native(&mut self, file: FileId, settings: &Settings) {
        let tokens = lex(self.sources.files[file].text(), file, Dialect::Native, &mut self.faults);
        let Some(tokens) = self.faults.report(tokens) else { return };
        let declarations = Parser::new(&tokens, Dialect::Native, &mut self.faults).declarations(settings);
        self.declarations(declarations);
    }

    fn declarations(&mut self, declarations: Vec<Declaration>) {
        for declaration in declarations {
            match declaration {
                Declaration::Item(item) => self.item(*item),
                Declaration::Include { settings, path } => {
                    let found = self.find(&path);
                    if Format::of(&found, path.place).is_ok_and(|format| format != Format::Native) {
                        let fault = Diagnostic::error(path.place, "`include` takes a file in the macro's own notation");
                        self.faults.push(fault.hint(format!("write `tag Name from {:?};`", path.text)));
                    } else {
                        self.include(&found, path.place, &settings);
                    }
                }
            }
        }
    }

    /// Where a path that stands in a grammar leads.
    fn find(&self, path: &Name) -> PathBuf {
        // Looking for the file would tell whether it is there.
        if self.options.no_other_files {
            return path.text.clone().into();
        }
        let holder = self.sources.locate(path.place).and_then(|location| location.file().path().parent());
        let package = holder.and_then(|directory| {
            let directory = std::path::absolute(directory.join(".")).ok()?;
            directory.ancestors().find(|ancestor| ancestor.join("Cargo.toml").is_file()).map(Path::to_owned)
        });
        let starts = match &self.options.base {
            Some(base) => [Some(base.as_path()), holder],
            None => [holder, package.as_deref()],
        };
        let mut candidates = starts.into_iter().flatten().map(|start| start.join(&path.text));
        let first = candidates.clone().next().unwrap_or_else(|| path.text.clone().into());
        candidates.find(|candidate| candidate.exists()).unwrap_or(first)
    }

    fn item(&mut self, mut item: syntax::Item) {
        if !self.names.insert(item.name.text.clone()) {
            return self.faults.error(item.name.place, format!("the item `{}` is defined twice", item.name.text));
        }
        let body = item.body.take();
        let rule_names = body.as_ref().map(Body::rule_names).unwrap_or_default();
        self.record(&item, rule_names, |reader, header| {
            let mut body = body?;
            reader.faults.report(check_strategy(&item, &body));
            if header.deterministic && matches!(body, Body::Automaton(..)) {
                reader.faults.error(header.name.place, "`#[deterministic]` takes a LIG or a TAG, not an automaton");
            }
            if header.supertags && matches!(body, Body::Lig(..) | Body::Automaton(..)) && !reader.options.supertags {
                reader.faults.error(header.name.place, "`#[supertags]` takes a TAG, since tags name trees");
            }
            let options = reader.options;
            if (options.lemmas.is_some() || options.morphs.is_some()) && !matches!(body, Body::Foreign(_)) {
                let message =
                    format!("`{}` has its own words, so it ignores the files of lemmas and morphs", header.name.text);
                reader.faults.warn(header.name.place, message);
            }
            if let Body::Lig(preamble, _) | Body::Tag(preamble, _) | Body::Automaton(preamble, ..) = &mut body {
                preamble.start = reader.start(header).or(preamble.start.take());
            }
            let faults = &mut reader.faults;
            match body {
                Body::Lig(preamble, rules) => {
                    resolve::lig(Scope { header, preamble: &preamble, faults }, &rules).map(Resolved::Item)
                }
                Body::Automaton(preamble, machine, transitions) => {
                    resolve::automaton(Scope { header, preamble: &preamble, faults }, machine, &transitions)
                        .map(Resolved::Item)
                }
                Body::Tag(preamble, statements) => {
                    resolve::tag(Scope { header, preamble: &preamble, faults }, &statements, Dialect::Native)
                        .map(Resolved::Tag)
                }
                Body::Foreign(foreign) => reader.foreign(&reader.find(&foreign.path), foreign, header),
            }
        });
    }

    /// Keeps what `resolve` makes of an item if that goes without an error, and otherwise what its stub needs.
    fn record(
        &mut self,
        item: &syntax::Item,
        rule_names: Vec<String>,
        resolve: impl FnOnce(&mut Self, &Header) -> Option<Resolved>,
    ) {
        let (header, errors) = (item.header(), self.faults.refusal_count());
        self.faults.quiet = header.allow_warnings;
        let resolved =
            resolve(self, &header).filter(|_| !item.has_syntax_errors && self.faults.refusal_count() == errors);
        self.faults.quiet = false;
        let checked = resolved.and_then(|resolved| match resolved {
            Resolved::Item(item) => Some(item),
            Resolved::Tag((tag, start)) => {
                self.faults.report(tag.finish(header.clone(), start, item.settings.no_features))
            }
        });
        match checked {
            Some(item) => self.items.push(item),
            None => self.failed.push((header, rule_names)),
        }
    }

    /// The start symbol that the options ask for.
    fn start(&self, header: &Header) -> Option<Name> {
        self.options.start.clone().map(|text| Name { text, place: header.name.place })
    }

    fn foreign(&mut self, path: &Path, foreign: Foreign, header: &Header) -> Option<Resolved> {
        let place = foreign.path.place;
        let format = self.faults.report(Format::of(path, place))?;
        let start = self.start(header).or(foreign.start);
        let [lemmas, morphs] = [(&self.options.lemmas, foreign.lemmas), (&self.options.morphs, foreign.morphs)].map(
            |(option, written)| {
                option.clone().map(|path| (path, place)).or(written.map(|name| (self.find(&name), name.place)))
            },
        );
        if let Some((_, place)) =
            lemmas.as_ref().or(morphs.as_ref()).filter(|_| matches!(format, Format::Tulipac | Format::Supertags))
        {
            self.faults.error(*place, "only an XMG or XTAG grammar takes files of lemmas and morphs");
        }
        if format == Format::Native {
            let fault = Diagnostic::error(place, "`from` takes a file in another tool's format");
            self.faults.push(fault.hint(format!("write `include {:?};`", foreign.path.text)));
            return None;
        }
        let mut files = Files::new(&mut self.sources, &mut self.faults, header.limits);
        let file = files.open(path, place)?;
        if files.sources.text(file).all.trim().is_empty() {
            self.faults.error(place, format!("`{}` is empty", path.display()));
            return None;
        }
        let (start_place, lexicon) = (start.as_ref().map_or(place, |name| name.place), LexiconPaths { lemmas, morphs });
        let start = start.as_ref().map(|name| name.text.as_str());
        let (tag, start) = match format {
            Format::Xtag => xtag::read(&mut files, file, lexicon, start),
            Format::Xmg => xmg::read(&mut files, file, lexicon, start),
            Format::Supertags => Some(supertags::read(&mut files, file, start)),
            Format::Tulipac | Format::Native => tulipac::read(&mut files, file, header, start),
        }?;
        if tag.trees.is_empty() {
            self.faults.error(place, format!("`{}` holds no tree that can be read", path.display()));
        } else if !self.options.any_start {
            self.faults.report(tag.check_start(start, start_place));
        }
        Some(Resolved::Tag((tag, start)))
    }
}

/// An item whose names are resolved. A TAG still lacks its variants, which only a sound one can have.
enum Resolved {
    Item(Item),
    Tag((TagBuilder, SymbolId)),
}

fn check_strategy(item: &syntax::Item, body: &Body) -> Result<(), Diagnostic> {
    let Some((strategy, place)) = item.settings.strategy else { return Ok(()) };
    let (name, place) = (&item.name.text, place.unwrap_or(item.name.place));
    let unfit =
        |what| Diagnostic::error(place, format!("the strategy `{}` does not fit `{name}`, {what}", strategy.name()));
    match body {
        Body::Automaton(..) => {
            Err(unfit("which is an automaton already").hint("a strategy turns a grammar into an automaton"))
        }
        Body::Lig(..) if !strategy.takes_lig() => {
            let fitting: Vec<_> =
                Strategy::ALL.iter().filter(|other| other.takes_lig()).map(|other| other.name()).gather();
            Err(unfit("which is a LIG").hint(format!("it takes only a TAG; a LIG takes {}", fitting.join(", "))))
        }
        _ => Ok(()),
    }
}

/// `swiss-german.tag` gives `SwissGerman`.
fn item_name(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let capitalised = |word: &str| word[..1].to_ascii_uppercase() + &word[1..];
    let words = stem.split(|character: char| !character.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let name: String = words.map(capitalised).collect();
    if name.starts_with(char::is_alphabetic) && name != "Self" { name } else { format!("Grammar{name}") }
}
