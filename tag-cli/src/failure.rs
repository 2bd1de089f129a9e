//! Why a sentence has no answer, or only a part of one.

use tag_compiler::DecodeError;
use tag_runtime::{Error, ErrorKind};

use crate::limits::Timeout;
use crate::sentence::describe;

pub enum Failure {
    Encoding(DecodeError),
    Timeout(Timeout),
    Parser(Error),
}

impl Failure {
    pub fn of(error: Error, timeout: Option<Timeout>) -> Self {
        let timeout = timeout.filter(|_| Timeout::caused(&error));
        timeout.map_or(Self::Parser(error), Self::Timeout)
    }

    pub fn kind(&self) -> &'static str {
        match self {
            Self::Encoding(_) => "encoding",
            Self::Timeout(_) => "timeout",
            Self::Parser(error) => match error.kind() {
                ErrorKind::Syntax => "syntax",
                ErrorKind::UnknownWord => "unknown_word",
                ErrorKind::FeatureClash => "feature_clash",
                ErrorKind::Limit(_) => "limit",
                ErrorKind::Cycle => "cycle",
                _ => "other",
            },
        }
    }

    pub fn message(&self) -> String {
        match self {
            Self::Encoding(error) => error.to_string(),
            Self::Timeout(timeout) => timeout.message(),
            Self::Parser(error) => describe(error),
        }
    }

    pub fn syntax_error(&self) -> Option<&Error> {
        let Self::Parser(error) = self else { return None };
        matches!(error.kind(), ErrorKind::Syntax | ErrorKind::UnknownWord).then_some(error)
    }

    /// Whether the sentence is known to be outside the language.
    pub fn is_verdict(&self) -> bool {
        self.syntax_error().is_some() || matches!(self, Self::Parser(error) if error.clash().is_some())
    }
}
