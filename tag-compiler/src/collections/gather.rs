//! `collect` and `extend` as plain loops.

use proc_macro2::TokenStream;

use super::Order;

/// What takes values one at a time.
pub(crate) trait Collection<T>: Default {
    fn add(&mut self, value: T);

    /// Like `extend`.
    fn add_all(&mut self, values: impl IntoIterator<Item = T>) {
        let mut values = values.into_iter();
        while let Some(value) = values.next() {
            self.add(value);
        }
    }
}

impl<T> Collection<T> for Vec<T> {
    fn add(&mut self, value: T) {
        self.push(value);
    }
}

impl Collection<TokenStream> for TokenStream {
    fn add(&mut self, tokens: TokenStream) {
        self.extend([tokens]);
    }
}

pub(crate) trait Gather: Iterator + Sized {
    /// Like `collect`.
    fn gather<All: Collection<Self::Item>>(mut self) -> All {
        let mut all = All::default();
        while let Some(value) = self.next() {
            all.add(value);
        }
        all
    }

    /// All the values, or the first error.
    fn try_gather<T, E>(mut self) -> Result<Vec<T>, E>
    where
        Self: Iterator<Item = Result<T, E>>,
    {
        let mut all = Vec::new();
        while let Some(value) = self.next() {
            all.push(value?);
        }
        Ok(all)
    }

    /// The values in order, each once.
    fn distinct(self) -> Vec<Self::Item>
    where
        Self::Item: Ord,
    {
        let mut all: Vec<_> = self.gather();
        all.order();
        all.dedup();
        all
    }
}

impl<I: Iterator> Gather for I {}
