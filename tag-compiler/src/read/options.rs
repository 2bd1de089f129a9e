//! What the caller may change about a reading.

use std::path::PathBuf;

use super::decode::normalize;
use super::syntax::Settings;
use crate::limits::Limits;
use crate::model::Strategy;

/// Choices that override what the grammar says.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    strategy: Option<Strategy>,
    no_features: bool,
    pub(super) supertags: bool,
    limits: Limits,
    pub(super) strict: bool,
    pub(super) no_other_files: bool,
    pub(crate) item: Option<String>,
    pub(super) any_start: bool,
    pub(super) start: Option<String>,
    pub(super) lemmas: Option<PathBuf>,
    pub(super) morphs: Option<PathBuf>,
    pub(super) base: Option<PathBuf>,
}

impl ReadOptions {
    /// Options that leave everything to the grammar.
    pub fn new() -> Self {
        Self::default()
    }

    /// The strategy of every item.
    #[must_use]
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy: Some(strategy), ..self }
    }

    /// The start symbol of every item.
    #[must_use]
    pub fn start(self, category: &str) -> Self {
        Self { start: Some(normalize(category)), ..self }
    }

    /// With `false`, all feature structures are dropped.
    #[must_use]
    pub fn features(self, enabled: bool) -> Self {
        Self { no_features: !enabled, ..self }
    }

    /// With `false`, a grammar cannot have any file read but those that you name yourself: the one given to
    /// [`read_file`](crate::read_file), and those in these options. Use it for grammars from other people, since `include` and
    /// `from` take any path, and an error may quote from the file.
    #[must_use]
    pub fn other_files(self, allowed: bool) -> Self {
        Self { no_other_files: !allowed, ..self }
    }

    /// The item that [`load_file`](crate::load_file) and [`load_str`](crate::load_str) compile, if there are several.
    #[must_use]
    pub fn item(self, name: &str) -> Self {
        Self { item: Some(normalize(name)), ..self }
    }

    /// With `true`, a warning that something was skipped, or read by a guess, is an error.
    #[must_use]
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// With `true`, every TAG also takes [tagged input](tag_runtime::Tagged), as if it had `#[supertags]`.
    #[must_use]
    pub fn supertags(self, enabled: bool) -> Self {
        Self { supertags: enabled, ..self }
    }

    /// Lets a grammar in another tool's format lack its start category, since only its trees are wanted.
    #[doc(hidden)]
    #[must_use]
    pub fn any_start(self) -> Self {
        Self { any_start: true, ..self }
    }

    /// The lemmas of an XMG grammar, or a lexicon in place of the one that an XTAG grammar names.
    #[must_use]
    pub fn lemmas(self, path: impl Into<PathBuf>) -> Self {
        Self { lemmas: Some(path.into()), ..self }
    }

    /// The word forms of an XMG grammar, or a morphology in place of the one that an XTAG grammar names.
    #[must_use]
    pub fn morphs(self, path: impl Into<PathBuf>) -> Self {
        Self { morphs: Some(path.into()), ..self }
    }

    /// Each bound that is set here replaces the item's own.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Where the paths in a grammar start: for a macro, the directory of the crate's `Cargo.toml`.
    #[must_use]
    pub fn base_directory(self, directory: impl Into<PathBuf>) -> Self {
        Self { base: Some(directory.into()), ..self }
    }

    pub(super) fn settings(&self) -> Settings {
        let strategy = self.strategy.map(|strategy| (strategy, None));
        Settings {
            strategy,
            limits: self.limits,
            no_features: self.no_features,
            supertags: self.supertags,
            ..Settings::default()
        }
    }
}
