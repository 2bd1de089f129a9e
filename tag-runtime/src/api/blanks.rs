//! Sentences with blanks, from which `tagc generate` finds whole ones.

use alloc::vec;
use alloc::vec::Vec;

use super::{Error, ExpectedTokens, Grammar, Parser};
use crate::engine::Goal;
use crate::forest::Kind;
use crate::tables::{Definition, Lexeme};

/// A blank is a token that matches every lexeme, so the forest of some blanks holds all the sentences of that length.
#[derive(Debug)]
pub struct Blanks<'a> {
    definition: &'a Definition,
    /// One of each group of lexemes that behave alike.
    lexemes: Vec<Lexeme>,
}

impl<'a> Blanks<'a> {
    /// The blanks of one grammar.
    pub fn new(definition: &'a Definition) -> Self {
        let Definition { vocabulary, features, .. } = definition;
        let behaviour = |lexeme: Lexeme| {
            (vocabulary.class(lexeme), features.as_ref().map(|tables| tables.words.get(lexeme.index())))
        };
        let mut lexemes: Vec<_> = vocabulary.all().collect();
        lexemes.sort_by_key(|&lexeme| behaviour(lexeme));
        lexemes.dedup_by_key(|lexeme| behaviour(*lexeme));
        Self { definition, lexemes }
    }

    /// The position of each `None`, and the tokens that stand there in some sentence. If there are features, some of
    /// those tokens may clash.
    ///
    /// # Errors
    /// If no tokens in the blanks make a sentence, or a limit is reached.
    pub fn fill(
        &self,
        parser: &mut Parser<impl Grammar>,
        tokens: &[Option<impl AsRef<str>>],
    ) -> Result<Vec<(usize, ExpectedTokens<'a>)>, Error> {
        let (vocabulary, reader) = (&self.definition.vocabulary, parser.core().reset());
        tokens.iter().all(|token| {
            reader.own(|matched| {
                match token {
                    Some(text) => matched.extend(vocabulary.lookup(text.as_ref()).map(|lexeme| lexeme.0)),
                    None => matched.extend(self.lexemes.iter().map(|lexeme| lexeme.0)),
                }
                0
            })
        });
        let graph = parser.core().forest(None, Goal::Forest, None)?.graph;

        let mut used = vec![false; graph.reads.len()];
        for part in graph.order().iter().flat_map(|&node| graph.edges(node)).flatten() {
            if let Kind::Read(read) = part.kind() {
                used[read] = true;
            }
        }
        let mut terminals = vec![Vec::new(); tokens.len()];
        for (read, _) in graph.reads.iter().zip(used).filter(|&(_, used)| used) {
            terminals[read.position as usize].push(read.terminal);
        }
        let blanks = terminals.into_iter().enumerate().filter(|&(position, _)| tokens[position].is_none());
        let fillers =
            blanks.map(|(position, terminals)| (position, ExpectedTokens::new(vocabulary, terminals.into_iter())));
        Ok(fillers.collect())
    }
}
