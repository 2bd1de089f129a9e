//! The ways to turn a grammar into an automaton.

/// A way to turn a grammar into an automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// A left-oriented linear indexed automaton, top-down, after the purity transform.
    LLia,
    /// A right-oriented linear indexed automaton, bottom-up.
    RLia,
    /// An LR table for a TAG, run as a right-oriented automaton.
    Lr,
    /// An embedded push-down automaton that predicts nodes.
    EpdaTopDown,
    /// An embedded push-down automaton that predicts nodes and propagates them.
    EpdaEarley,
    /// An embedded push-down automaton that propagates nodes.
    EpdaBottomUp,
    /// A strongly-driven two-stack automaton that predicts symbols and indices.
    Sd2saTopDown,
    /// A strongly-driven two-stack automaton that predicts symbols and indices and propagates them.
    Sd2saEarley,
    /// A strongly-driven two-stack automaton that propagates symbols and indices.
    Sd2saBottomUp,
}

impl Strategy {
    /// Every strategy.
    pub const ALL: &[Self] = &[
        Self::LLia,
        Self::RLia,
        Self::Lr,
        Self::EpdaTopDown,
        Self::EpdaEarley,
        Self::EpdaBottomUp,
        Self::Sd2saTopDown,
        Self::Sd2saEarley,
        Self::Sd2saBottomUp,
    ];

    /// The name in `#[strategy(...)]` and after `--strategy`.
    pub fn name(self) -> &'static str {
        match self {
            Self::LLia => "l_lia",
            Self::RLia => "r_lia",
            Self::Lr => "lr",
            Self::EpdaTopDown => "epda_top_down",
            Self::EpdaEarley => "epda_earley",
            Self::EpdaBottomUp => "epda_bottom_up",
            Self::Sd2saTopDown => "sd2sa_top_down",
            Self::Sd2saEarley => "sd2sa_earley",
            Self::Sd2saBottomUp => "sd2sa_bottom_up",
        }
    }

    /// Whether its errors have the exact position and expected tokens.
    pub fn has_exact_errors(self) -> bool {
        !matches!(self, Self::RLia | Self::Lr | Self::EpdaBottomUp | Self::Sd2saBottomUp)
    }

    /// Whether it takes a LIG as well as a TAG.
    pub fn takes_lig(self) -> bool {
        !matches!(self, Self::Lr | Self::EpdaTopDown | Self::EpdaEarley | Self::EpdaBottomUp)
    }
}
