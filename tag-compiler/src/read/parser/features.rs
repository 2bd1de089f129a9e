//! Feature structures.

use super::{Parsed, Parser};
use crate::read::syntax::{FeatureValue, NodeFeatures, Structure};

impl Parser<'_> {
    /// An optional top, and then an optional bottom.
    pub(super) fn node_features(&mut self) -> Parsed<NodeFeatures> {
        Ok(NodeFeatures { top: self.structure()?, bottom: self.structure()? })
    }

    /// An optional `[case=nom/acc, agr=[num=?n]]`.
    pub(super) fn structure(&mut self) -> Parsed<Structure> {
        let (mut structure, mut path) = (Structure::new(), Vec::new());
        if !self.eat_open('[') {
            return Ok(structure);
        }
        loop {
            if self.at_end() {
                self.position += 1;
                if path.pop().is_none() {
                    return Ok(structure);
                }
            } else {
                path.push(self.name("a feature")?.text);
                self.expect("=")?;
                if self.eat_open('[') {
                    continue;
                }
                structure.push((path.clone(), self.feature_value()?));
                path.pop();
            }
            if !self.at_end() && !self.eat(",") {
                return Err(self.expected("`,` or `]`"));
            }
        }
    }

    fn feature_value(&mut self) -> Parsed<FeatureValue> {
        if self.eat("?") {
            return Ok(FeatureValue::Variable(self.name("the name of a variable")?.text));
        }
        let mut atoms = Vec::new();
        while atoms.is_empty() || self.eat("/") {
            atoms.push(match ["+", "-"].into_iter().find(|sign| self.eat(sign)) {
                Some(sign) => sign.to_owned(),
                None => self.name("an atom, a `?variable` or a structure")?.text,
            });
        }
        Ok(FeatureValue::Atoms(atoms))
    }
}
