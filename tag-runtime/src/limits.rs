//! Bounds on the work of one parse.

/// A bound on the work of one parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The tokens, chart items and forest edges held at once. It bounds memory, and cannot go above 2^28.
    Items,
    /// The inference steps. It bounds time.
    Steps,
    /// The caller's own check asked to stop.
    Cancelled,
}

/// A value for each [`Limit`].
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    items: usize,
    steps: u64,
}

/// Ids in charts and forests have 29 bits, and a limit is noticed a little after it is passed.
const MOST_ITEMS: usize = 1 << 28;

impl Default for Limits {
    fn default() -> Self {
        Self { items: 32_000_000, steps: 300_000_000 }
    }
}

/// Counts one parse's work against its limits.
pub(crate) struct Meter<'a> {
    items: usize,
    steps_left: u64,
    until_poll: i64,
    cancelled: Option<&'a dyn Fn() -> bool>,
}

const STEPS_BETWEEN_POLLS: i64 = 1 << 14;

impl<'a> Meter<'a> {
    pub(crate) fn new(limits: &Limits, cancelled: Option<&'a dyn Fn() -> bool>) -> Self {
        Self { items: limits.items.min(MOST_ITEMS), steps_left: limits.steps, until_poll: 0, cancelled }
    }

    /// Records `steps` more steps, after which `items` things are held.
    #[inline]
    pub(crate) fn spend(&mut self, steps: usize, items: usize) -> Result<(), Limit> {
        self.until_poll -= steps as i64;
        if items > self.items {
            Err(Limit::Items)
        } else if self.until_poll < 0 {
            self.poll()
        } else {
            Ok(())
        }
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Limit> {
        let left = self.steps_left.checked_sub(self.until_poll.unsigned_abs()).ok_or(Limit::Steps)?;
        let granted = left.min(STEPS_BETWEEN_POLLS as u64);
        (self.steps_left, self.until_poll) = (left - granted, granted as i64);
        if self.cancelled.is_some_and(|cancelled| cancelled()) { Err(Limit::Cancelled) } else { Ok(()) }
    }
}
