//! Bounds on the work of one parse.

/// A bound that was reached. [`Limits`] gives the defaults.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// The tokens, stack entries, chart items and forest edges held at once. It bounds memory.
    Items,
    /// The inference steps. It bounds time.
    Steps,
    /// The derivations that one iterator lists.
    Derivations,
    /// The rules, tokens and derived nodes of one derivation.
    DerivationSize,
    /// The feature structures that one tree carries from node to node: about two for each feature in them.
    FeatureSize,
    /// The check given to [`Parser::set_cancel`](crate::Parser::set_cancel) asked to stop.
    Cancelled,
}

/// A value for each [`Limit`], to give to [`Parser::set_limits`](crate::Parser::set_limits).
///
/// | Limit | Default | At most |
/// |---|---|---|
/// | `items` | 32,000,000 | 2^28 |
/// | `steps` | 300,000,000 | 2^64 - 1 |
/// | `derivations` | 1,000,000 | 2^28 |
/// | `derivation_size` | 16,000,000 | 2^28 |
/// | `feature_size` | 4,096 | 2^24 |
///
/// A value above the most is taken as the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    items: usize,
    steps: u64,
    derivations: usize,
    derivation_size: usize,
    feature_size: usize,
}

/// Ids in charts and forests have 29 bits, and a limit is noticed a little after it is passed.
const MOST_ITEMS: usize = 1 << 28;

impl Default for Limits {
    fn default() -> Self {
        Self {
            items: 32_000_000,
            steps: 300_000_000,
            derivations: 1_000_000,
            derivation_size: 16_000_000,
            feature_size: 4096,
        }
    }
}

impl Limits {
    /// The value of [`Limit::Items`].
    pub fn items(&self) -> usize {
        self.items
    }

    /// Sets [`Limit::Items`].
    #[must_use]
    pub fn with_items(self, items: usize) -> Self {
        Self { items: items.min(MOST_ITEMS), ..self }
    }

    /// The value of [`Limit::Steps`].
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Sets [`Limit::Steps`].
    #[must_use]
    pub fn with_steps(self, steps: u64) -> Self {
        Self { steps, ..self }
    }

    /// The value of [`Limit::Derivations`].
    pub fn derivations(&self) -> usize {
        self.derivations
    }

    /// Sets [`Limit::Derivations`].
    #[must_use]
    pub fn with_derivations(self, derivations: usize) -> Self {
        Self { derivations: derivations.min(MOST_ITEMS), ..self }
    }

    /// The value of [`Limit::DerivationSize`].
    pub fn derivation_size(&self) -> usize {
        self.derivation_size
    }

    /// Sets [`Limit::DerivationSize`].
    #[must_use]
    pub fn with_derivation_size(self, derivation_size: usize) -> Self {
        Self { derivation_size: derivation_size.min(MOST_ITEMS), ..self }
    }

    /// The value of [`Limit::FeatureSize`].
    pub fn feature_size(&self) -> usize {
        self.feature_size
    }

    /// Sets [`Limit::FeatureSize`].
    #[must_use]
    pub fn with_feature_size(self, feature_size: usize) -> Self {
        Self { feature_size: feature_size.min(1 << 24), ..self }
    }
}

/// Is told the steps so far, every few thousand, and says whether to stop.
pub(crate) type Watch<'a> = &'a dyn Fn(u64) -> bool;

/// Counts one engine's work against the limits.
pub(crate) struct Meter<'a> {
    limits: &'a Limits,
    most_items: usize,
    most_steps: u64,
    spent: u64,
    next_poll: u64,
    watch: Option<Watch<'a>>,
}

const STEPS_BETWEEN_POLLS: u64 = 1 << 14;

impl<'a> Meter<'a> {
    pub(crate) fn new(limits: &'a Limits, watch: Option<Watch<'a>>) -> Self {
        Self { limits, most_items: limits.items, most_steps: limits.steps, spent: 0, next_poll: 0, watch }
    }

    /// A meter with the same limits, on which nothing is spent.
    pub(crate) fn renewed(&self) -> Self {
        Self::new(self.limits, self.watch)
    }

    pub(crate) fn limits(&self) -> &Limits {
        self.limits
    }

    /// The steps so far.
    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    /// Sets the bound on all the steps, those so far included.
    pub(crate) fn allow(&mut self, steps: u64) {
        (self.most_steps, self.next_poll) = (steps, self.next_poll.min(steps));
    }

    /// Records `steps` more steps, after which `items` things are held.
    #[inline]
    pub(crate) fn spend(&mut self, steps: usize, items: usize) -> Result<(), Limit> {
        self.spent += steps as u64;
        if items > self.most_items {
            Err(Limit::Items)
        } else if self.spent >= self.next_poll {
            self.poll()
        } else {
            Ok(())
        }
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Limit> {
        if self.spent > self.most_steps {
            return Err(Limit::Steps);
        }
        self.next_poll = self.most_steps.min(self.spent + STEPS_BETWEEN_POLLS);
        if self.watch.is_some_and(|should_stop| should_stop(self.spent)) { Err(Limit::Cancelled) } else { Ok(()) }
    }
}
