//! The features at the nodes of a derived tree, and the node at which they clash.

use alloc::vec::Vec;

use super::arena::Arena;
use super::{DerivedNode, DerivedTree};
use crate::api::{Error, Features};
use crate::forest::Event;
use crate::limits::{Limit, Meter};
use crate::tables::{Label, NodeKind, Slot};
use crate::unify::{Fault, Unified};

impl DerivedTree {
    /// The features of each of its [`nodes`](Self::nodes), as unified. Those of a token are empty.
    ///
    /// A value that several nodes share has the same [number](Features::shared) in all of them. If several choices of
    /// entries and word forms fit the derivation, this is the result of one.
    ///
    /// # Errors
    /// A limit; or its clash, if the parser [was told not to check](crate::Parser::set_features) features.
    ///
    /// ```
    /// tag_macros::tag_grammar! {
    ///     tag French {
    ///         start NP;
    ///         tree phrase: NP { D! [num=?n] N+ [num=?n] };
    ///         tree article: D+;
    ///         word "des": article [num=pl];
    ///         word "chats": phrase [gen=m];
    ///     }
    /// }
    ///
    /// let features = French::best("des chats")?.derived().features()?;
    /// let shown: Vec<_> = features.iter().map(ToString::to_string).collect();
    /// assert_eq!(shown, ["[]", "[num=?1:pl]", "[]", "[gen=m, num=?1:pl]", "[]"]);
    /// # Ok::<(), tag_runtime::Error>(())
    /// ```
    pub fn features(&self) -> Result<Vec<Features>, Error> {
        self.0.node_features(Unified::check)
    }

    /// The features of each node when unification came to its first clash.
    pub(crate) fn features_until_clash(&self) -> Result<Vec<Features>, Error> {
        self.0.node_features(|_| Ok(()))
    }

    /// The index of the node that stands for one of the tree of an event, or for what is adjoined there.
    pub(crate) fn locate(&self, events: &[Event], event: usize, Slot { mut node, adjunction }: Slot) -> usize {
        let (arena, derived) = (&*self.0, &self.0.layout.derived);
        let entry = events[..event].iter().filter(|&&event| is_entry(event)).count() as u32;
        let topmost = |entry: u32| {
            derived.iter().position(|node| (entry..arena.entries[entry as usize].end).contains(&node.entry))
        };
        let filler = |slot| topmost(arena.children(entry).find(|&child| arena.entries[child as usize].slot == slot)?);
        if let Some(adjoined) = adjunction.then(|| filler(Slot { node, adjunction })).flatten() {
            return adjoined;
        }
        // A foot, an empty leaf and a gap leave no node, so their parent stands for them.
        loop {
            let own = derived.iter().position(|own| (own.entry, own.node) == (entry, node));
            let is_gap = arena.nodes(entry).kind(node) == NodeKind::Gap;
            match own.or_else(|| filler(Slot { node, adjunction: false }).filter(|_| !is_gap)) {
                Some(index) => return index,
                None if node == 0 => return topmost(entry).unwrap_or(0),
                None => node = arena.nodes(entry).parent(node),
            }
        }
    }
}

impl Arena {
    /// A piece of a partial parse is no sentence, and its features are ignored.
    pub(super) fn is_piece(&self) -> bool {
        self.sentence.tags.as_ref().is_some_and(|tags| tags.in_pieces)
    }

    /// `check` decides whether a clash is an error.
    fn node_features(&self, check: fn(&mut Unified) -> Result<(), Fault>) -> Result<Vec<Features>, Error> {
        let Self { sentence, limits, layout, .. } = self;
        let (Some(tables), false) = (&sentence.definition.features, self.is_piece()) else {
            return Ok(layout.derived.iter().map(|_| Features::empty()).collect());
        };
        let (events, mut meter) = (self.events(), Meter::new(limits, None));
        let mut work = || {
            let mut unified = Unified::new(&events, sentence, &mut meter)?;
            check(&mut unified)?;
            let event_of: Vec<_> = (0..events.len()).filter(|&event| is_entry(events[event])).collect();
            let cells = layout.derived.iter().map(|node| match event_of[node.entry as usize] {
                event if matches!(events[event], Event::Read(_)) => unified.heap.structure(&[]),
                event => unified.bottom(event, node.node),
            });
            let (cells, mut held) = (cells.collect::<Vec<_>>(), 0);
            let all = Features::of_tables(tables, &unified.heap, &cells).map(|features| {
                held += features.size();
                meter.spend(features.size(), held).map(|()| features)
            });
            Ok(all.collect::<Result<_, Limit>>()?)
        };
        work().map_err(|fault| Error::unification(sentence, fault, limits))
    }
}

/// Whether an event has an entry in the derivation. They come in the same order.
fn is_entry(event: Event) -> bool {
    event != Event::Label(Label::NO_ADJUNCTION)
}

impl DerivedNode<'_> {
    /// Its features, as unified. This unifies the whole tree, so for many nodes use [`DerivedTree::features`].
    ///
    /// # Errors
    /// As for [`DerivedTree::features`].
    pub fn features(self) -> Result<Features, Error> {
        Ok(self.arena.node_features(Unified::check)?.swap_remove(self.index as usize))
    }
}
