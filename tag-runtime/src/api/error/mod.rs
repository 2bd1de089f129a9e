//! Why an input gave no answer.

mod message;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::{Ambiguity, Clash, ExpectedTokens};
use crate::input::{Sentence, Source};
use crate::limits::{Limit, Limits};
use crate::tables::{Handle, Lexeme, Terminal};
use crate::unify::Fault;

/// What kind of fault an [`Error`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No sentence goes on with this token, or the input ends too soon.
    Syntax,
    /// The token matches no terminal of the grammar.
    UnknownWord,
    /// The syntax is sound, but in every derivation some features fail to unify. See [`Error::clash`].
    FeatureClash,
    /// The work passed a limit, or was cancelled.
    Limit(Limit),
    /// One derivation was asked for, and there are several. See [`Error::ambiguity`].
    Ambiguous,
    /// There are infinitely many derivations, so the sum or the best one that was asked for cannot be given.
    Cycle,
    /// An action after `=>?` gave an `Err`, whose text is the [message](Error::message).
    Action,
    /// [`Tagged`](crate::Tagged) input has a tree or head that does not exist, or a weight that is negative or not
    /// finite; or its grammar lacks `#[supertags]`.
    BadTags,
}

/// Why an input gave no answer, and where. Of several faults, it is the earliest.
///
/// The position and the expected tokens are exact under the default strategy and `l_lia`, and refer to the grammar
/// without its features. A strategy that works bottom-up may notice a fault later and expect more.
///
/// ```
/// use tag_runtime::ErrorKind;
///
/// tag_macros::tag_grammar! {
///     lig Order { start S; S -> "one" Drink "please"; Drink -> "tea" | "coffee"; }
/// }
///
/// let error = Order::recognize("one please").unwrap_err();
/// assert_eq!((error.kind(), error.position(), error.span()), (ErrorKind::Syntax, 1, Some(4..10)));
/// assert_eq!(error.to_string(), r#"line 1, column 5: unexpected "please"; expected "coffee" or "tea""#);
/// ```
#[derive(Clone)]
pub struct Error(Box<Report>);

#[derive(Clone)]
struct Report {
    definition: Handle,
    cause: Cause,
    position: usize,
    found: Option<String>,
    place: Option<Place>,
}

/// Where a fault lies in a text.
#[derive(Clone)]
struct Place {
    span: Range<usize>,
    line: usize,
    column: usize,
}

impl Place {
    fn new(text: &str, span: Range<usize>) -> Self {
        let (lines, last_line) = text[..span.start].split_at(text[..span.start].rfind('\n').map_or(0, |end| end + 1));
        Self {
            span,
            line: 1 + lines.bytes().filter(|&byte| byte == b'\n').count(),
            column: 1 + last_line.chars().count(),
        }
    }
}

#[derive(Clone)]
pub(crate) enum Cause {
    /// The terminals are turned into tokens only on demand, so that a rejection is cheap.
    Syntax {
        expected: Vec<Terminal>,
        unknown: bool,
    },
    /// The input is no sentence, but the search for the place reached a limit.
    Unplaced {
        unknown: bool,
        limit: Limit,
        limits: Limits,
    },
    Limit {
        limit: Limit,
        limits: Limits,
    },
    Clash(Clash),
    Ambiguous(Ambiguity),
    /// A sum over infinitely many derivations.
    EndlessSum,
    /// A cycle that raises the weight each time round.
    RisingCycle,
    Action(String),
    /// A fault of tagged input.
    Tags {
        kind: ErrorKind,
        is_placed: bool,
        message: String,
    },
}

impl Error {
    /// The sentence must be located up to and including `position`.
    pub(crate) fn new(sentence: &Sentence, position: usize, cause: Cause) -> Self {
        let place = sentence.bytes(position..position + 1).map(|span| Place::new(&sentence.text, span));
        let found = sentence.text(position).map(String::from);
        Self(Box::new(Report { definition: sentence.definition.clone(), cause, position, found, place }))
    }

    pub(crate) fn limit(sentence: &Sentence, position: usize, limit: Limit, limits: &Limits) -> Self {
        Self::new(sentence, position, Cause::Limit { limit, limits: *limits })
    }

    /// An error at an offset of input that was read in place.
    #[cold]
    pub(crate) fn at(definition: &Handle, source: Source, offset: usize, cause: Cause) -> Self {
        let vocabulary = &definition.vocabulary;
        let (position, token) = (source.position(vocabulary, offset), source.token(vocabulary, offset));
        let place = if let Source::Text(text) = source { Some(Place::new(text, token.clone())) } else { None };
        let pattern = || source.lexemes(vocabulary, token.clone()).first().map(|&first| vocabulary.name(first));
        let found =
            (!token.is_empty()).then(|| source.text(token.clone()).or_else(pattern)).flatten().map(String::from);
        Self(Box::new(Report { definition: definition.clone(), cause, position, found, place }))
    }

    pub(crate) fn syntax_at(definition: &Handle, source: Source, offset: usize, expected: Vec<Terminal>) -> Self {
        let vocabulary = &definition.vocabulary;
        let token = source.token(vocabulary, offset);
        let is_unread = |&lexeme: &Lexeme| vocabulary.terminals(lexeme).next().is_none();
        let unknown = !token.is_empty() && source.lexemes(vocabulary, token).iter().all(is_unread);
        Self::at(definition, source, offset, Cause::Syntax { expected, unknown })
    }

    /// `rule` reaches up to the start of the token after it.
    #[cold]
    pub(crate) fn action(definition: &Handle, source: Source, rule: Range<usize>, message: String) -> Self {
        let mut error = Self::at(definition, source, rule.start, Cause::Action(message));
        if let (Some(place), Source::Text(text)) = (&mut error.0.place, source) {
            let text = if definition.vocabulary.reads_chars() { &text[rule] } else { text[rule].trim_end() };
            place.span.end = place.span.start + text.len();
        }
        error
    }

    pub(crate) fn unification(sentence: &Sentence, fault: Fault, limits: &Limits) -> Self {
        match fault {
            Fault::Clash { position, mismatch } => {
                Self::new(sentence, position, Cause::Clash(Clash::new(sentence.definition.clone(), mismatch, *limits)))
            }
            Fault::Limit(limit) => Self::limit(sentence, sentence.len(), limit, limits),
        }
    }

    /// What kind of fault this is.
    pub fn kind(&self) -> ErrorKind {
        match self.0.cause {
            Cause::Syntax { unknown: false, .. } | Cause::Unplaced { unknown: false, .. } => ErrorKind::Syntax,
            Cause::Syntax { unknown: true, .. } | Cause::Unplaced { unknown: true, .. } => ErrorKind::UnknownWord,
            Cause::Limit { limit, .. } => ErrorKind::Limit(limit),
            Cause::Clash(_) => ErrorKind::FeatureClash,
            Cause::Ambiguous(_) => ErrorKind::Ambiguous,
            Cause::EndlessSum | Cause::RisingCycle => ErrorKind::Cycle,
            Cause::Action(_) => ErrorKind::Action,
            Cause::Tags { kind, .. } => kind,
        }
    }

    /// The index, from zero, of the first token with which no sentence can go on; the number of tokens if the input
    /// is only unfinished.
    ///
    /// After a limit, it is how far the parser had come; after an ambiguity, where the readings part; after a
    /// feature clash, the first token of what did not fit; after a failed action, the first token of its rule.
    pub fn position(&self) -> usize {
        self.0.position
    }

    /// False only if the input is known to be no sentence, but the search for the place of the error reached a limit
    /// or was cancelled. Nothing is then expected, and [`position`](Self::position) is that of an unknown word if
    /// there is one, or else how far the search had come.
    ///
    /// It is also false for [`Tagged`](crate::Tagged) input whose tokens each fit some tag, but not together.
    pub fn is_placed(&self) -> bool {
        !matches!(self.0.cause, Cause::Unplaced { .. } | Cause::Tags { is_placed: false, .. })
    }

    /// Exactly the tokens that could stand at [`position`](Self::position), sorted. There are none unless this is a
    /// syntax error or an unknown word. The end of input is not among them: see [`can_end`](Self::can_end).
    pub fn expected(&self) -> ExpectedTokens<'_> {
        ExpectedTokens::new(&self.0.definition.vocabulary, self.terminals().iter().copied())
    }

    /// Whether the input could have ended at [`position`](Self::position).
    pub fn can_end(&self) -> bool {
        self.terminals().first() == Some(&Terminal::END)
    }

    fn terminals(&self) -> &[Terminal] {
        match &self.0.cause {
            Cause::Syntax { expected, .. } => expected,
            _ => &[],
        }
    }

    /// The text of the token at [`position`](Self::position), if there is one. For a token of the user's own type,
    /// it is the text of the first pattern that the token matches, if any does.
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// The bytes of that token, if the input was one text. At the end of input the range is empty. After a failed
    /// action, they are the bytes of its whole rule.
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.place.as_ref().map(|place| place.span.clone())
    }

    /// The line and column of that token, if the input was one text. Both count from one, the column in `char`s.
    pub fn line_column(&self) -> Option<(usize, usize)> {
        self.0.place.as_ref().map(|place| (place.line, place.column))
    }

    /// Which features failed to unify, if the kind is [`ErrorKind::FeatureClash`].
    pub fn clash(&self) -> Option<&Clash> {
        match &self.0.cause {
            Cause::Clash(clash) => Some(clash),
            _ => None,
        }
    }

    /// Two readings and where they part, if the kind is [`ErrorKind::Ambiguous`].
    pub fn ambiguity(&self) -> Option<&Ambiguity> {
        match &self.0.cause {
            Cause::Ambiguous(ambiguity) => Some(ambiguity),
            _ => None,
        }
    }

    /// What `Display` says after the place, for callers that show the place in their own way.
    pub fn message(&self) -> impl fmt::Display {
        message::Message(self)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.kind(), self.line_column()) {
            (ErrorKind::Limit(_) | ErrorKind::Cycle, _) => {}
            (ErrorKind::Syntax, _) if !self.is_placed() => {}
            (_, Some((line, column))) => write!(f, "line {line}, column {column}: ")?,
            (_, None) => write!(f, "position {}: ", self.position())?,
        }
        self.message().fmt(f)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.kind())
            .field("position", &self.position())
            .field("message", &format_args!("{}", self.message()))
            .finish()
    }
}

impl core::error::Error for Error {}
