//! Chooses the automaton for an item's strategy.

use std::borrow::Cow;

use tag_runtime::__private::LrTables;

use super::normal::Normal;
use super::passes::{Passes, Source, Trimmed};
use super::purity;
use super::strategy::l_lia::Origin;
use super::strategy::{self, Direction};
use crate::limits::{Exceeded, Limit};
use crate::model::{Automaton, Body, Strategy};

/// What a strategy makes.
pub(super) enum Made<'a> {
    Automaton(Cow<'a, Automaton>),
    Lr(Box<LrTables>),
}

impl<'a> Passes<'a> {
    pub(super) fn make(&mut self, source: Source<'a>) -> Result<Made<'a>, Exceeded> {
        match source {
            Source::Automaton(automaton) => Ok(Made::Automaton(Cow::Borrowed(automaton))),
            Source::Grammar(trimmed) => self.apply(self.item.header.strategy.unwrap_or(Strategy::LLia), &trimmed),
        }
    }

    fn apply(
        &mut self,
        strategy: Strategy,
        trimmed @ Trimmed { grammar, trees }: &Trimmed,
    ) -> Result<Made<'a>, Exceeded> {
        let limits = &self.item.header.limits;
        let direction = match strategy {
            Strategy::EpdaTopDown | Strategy::Sd2saTopDown => Direction::TopDown,
            Strategy::EpdaEarley | Strategy::Sd2saEarley => Direction::Earley,
            _ => Direction::BottomUp,
        };
        let automaton = match (strategy, trees) {
            (Strategy::LLia, _) => strategy::l_lia::build(&self.pure(trimmed)?, self.origin()),
            (Strategy::RLia, _) => strategy::r_lia::build(&Normal::of(grammar)),
            (Strategy::Lr, Some((_, shapes))) => {
                return Ok(Made::Lr(strategy::lr::build(shapes, grammar, &self.classes, limits)?.into()));
            }
            (Strategy::EpdaTopDown | Strategy::EpdaEarley | Strategy::EpdaBottomUp, Some(_)) => {
                strategy::epda::build(grammar, direction)
            }
            (_, Some(_)) => strategy::sd2sa::build(grammar, direction, true),
            (Strategy::Sd2saBottomUp, None) => {
                strategy::sd2sa::build(&Normal::of(grammar).to_grammar(), direction, false)
            }
            (Strategy::Sd2saTopDown | Strategy::Sd2saEarley, None) => {
                strategy::sd2sa::build(&self.pure(trimmed)?.to_grammar(), direction, false)
            }
            (_, None) => unreachable!("the reader refuses this strategy for a LIG"),
        };
        limits.check(Limit::Transitions, automaton.transitions.len())?;
        Ok(Made::Automaton(Cow::Owned(automaton)))
    }

    pub(super) fn origin(&self) -> Origin {
        match &self.item.body {
            Body::Tag(tag) if tag.features.is_some() => Origin::TagWithFeatures,
            Body::Tag(_) => Origin::Tag,
            _ => Origin::Lig,
        }
    }

    /// The grammar in normal form, transformed if it is not pure. That of a trimmed TAG always is.
    pub(super) fn pure(&mut self, trimmed: &Trimmed) -> Result<Normal, Exceeded> {
        let normal = Normal::of(&trimmed.grammar);
        let purified = if trimmed.trees.is_some() { None } else { purity::purify(&normal, &self.item.header.limits)? };
        self.note("pure", if purified.is_some() { "no" } else { "yes" });
        if let Some(purified) = &purified {
            self.note(
                "productions before and after the purity transform",
                format!("{}, {}", normal.productions.len(), purified.productions.len()),
            );
        }
        Ok(purified.unwrap_or(normal))
    }
}
