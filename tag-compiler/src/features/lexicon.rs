//! The lexicon as feature checking sees it. Lemmas and words that behave alike become one.

use tag_runtime::__private::{FeatureTables, LexicalEntry, Selected, Side, WordForm};

use super::solve::{lexical_graph, origins};
use super::{GraphId, Graphs, Plan, PlanId, side_in};
use crate::collections::{Collection, Gather, Map, Order, Set};
use crate::ids::{IdVec, Interner, ids};
use crate::model::{
    Entry, EquationsId, Features, LemmaId, NodeId, NodeKind, NodeNameId, Origin, SelectionId, Tag, Tree, TreeId,
};

ids! {
    /// A row of the tables.
    RowId;
}

/// An entry without its lemmas: its trees, its equations, and each filler's anchor and whether it is a word.
type Frame = (SelectionId, EquationsId, Vec<(Option<NodeNameId>, bool)>);

/// The trees of a [`Frame`] that put its words in one order.
struct Group {
    /// The index of each word's filler, in the order of the anchors.
    order: Vec<usize>,
    selection: RowId,
}

pub(super) struct Lexicon<'a> {
    tag: &'a Tag,
    features: &'a Features,
    plans: &'a Interner<PlanId, Plan>,
    /// The sides of each plan's tree that its entries speak of.
    pub(super) entry_sides: IdVec<PlanId, Set<Side>>,
    /// The sides of an anchor that forms speak of.
    pub(super) form_sides: Set<Side>,
    /// The lexical graphs of each plan that looks up no word.
    pub(super) wordless: IdVec<PlanId, Set<GraphId>>,
    selections: Interner<RowId, Vec<(PlanId, GraphId)>>,
    /// For each lemma, the selection and the other lemmas of each entry in which it comes first.
    entries: IdVec<LemmaId, Vec<(RowId, Vec<LemmaId>)>>,
    entry_graphs: Map<(EquationsId, Vec<Option<Side>>), GraphId>,
    form_graphs: Map<EquationsId, GraphId>,
}

impl<'a> Lexicon<'a> {
    pub(super) fn new(
        tag: &'a Tag,
        features: &'a Features,
        plans: &'a Interner<PlanId, Plan>,
        graphs: &mut Graphs,
    ) -> Self {
        let mut lexicon = Self {
            tag,
            features,
            plans,
            entry_sides: IdVec::filled(Set::default(), plans.len()),
            form_sides: Set::default(),
            wordless: IdVec::filled(Set::default(), plans.len()),
            selections: Interner::default(),
            entries: IdVec::filled(Vec::new(), tag.lexicon.lemmas.len()),
            entry_graphs: Map::default(),
            form_graphs: Map::default(),
        };
        let mut groups = Map::<Frame, Vec<Group>>::default();
        for entry in &tag.lexicon.entries {
            let fillers = entry.fillers.iter().map(|filler| (filler.anchor, filler.lemma.is_some())).gather();
            let frame = (entry.trees, entry.equations, fillers);
            for group in &*groups.entry(frame).or_insert_with(|| lexicon.groups(entry, graphs)) {
                let mut lemmas = group.order.iter().filter_map(|&filler| entry.fillers[filler].lemma);
                let first = lemmas.next().expect("a group has a word");
                lexicon.entries[first].push((group.selection, lemmas.gather()));
            }
        }
        for form in &tag.lexicon.forms {
            lexicon.form_graphs.entry(form.equations).or_insert_with(|| {
                let equations = &features.equations[form.equations];
                lexicon.form_sides.add_all(equations.iter().flat_map(origins).map(side_of_anchor));
                graphs.intern(lexical_graph(equations, |origin| Some(side_of_anchor(origin))))
            });
        }
        lexicon
    }

    fn groups(&mut self, entry: &Entry, graphs: &mut Graphs) -> Vec<Group> {
        let mut by_order = Map::<Vec<usize>, Vec<(PlanId, GraphId)>>::default();
        for &tree in &self.tag.lexicon.selections[entry.trees] {
            let anchors = anchors_filled(&self.tag.trees[tree], entry);
            let mut order: Vec<usize> = (0..anchors.len()).gather();
            order.order_by(|&filler| anchors[filler]);
            let has_word = |filler: &usize| entry.fillers[*filler].lemma.is_some();
            let Some(plan) = self.plans.find(&Plan { tree, filled: order.iter().map(has_word).gather() }) else {
                continue;
            };
            order.retain(has_word);
            let graph = self.entry_graph(entry.equations, tree, anchors.first().copied(), plan, graphs);
            if order.is_empty() {
                self.wordless[plan].insert(graph);
            } else {
                by_order.entry(order).or_default().push((plan, graph));
            }
        }
        let groups = by_order.into_iter().map(|(order, mut selection)| {
            selection.order();
            Group { order, selection: self.selections.intern(selection) }
        });
        groups.gather()
    }

    fn entry_graph(
        &mut self,
        id: EquationsId,
        tree: TreeId,
        first_anchor: Option<NodeId>,
        plan: PlanId,
        graphs: &mut Graphs,
    ) -> GraphId {
        let equations = &self.features.equations[id];
        let locate = |origin| side_in(&self.tag.trees[tree], origin, first_anchor);
        let sides: Vec<_> = equations.iter().flat_map(origins).map(locate).gather();
        self.entry_sides[plan].add_all(sides.iter().flatten().copied());
        *self.entry_graphs.entry((id, sides)).or_insert_with(|| graphs.intern(lexical_graph(equations, locate)))
    }

    /// Writes the lexicon's tables.
    pub(super) fn finish(mut self, lexemes: usize, tables: &mut FeatureTables) {
        let records = |(plan, graph): (PlanId, GraphId)| Selected { plan: plan.0, graph: graph.0 };
        let wordless =
            self.wordless.enumerate().flat_map(|(plan, graphs)| graphs.iter().map(move |&graph| (plan, graph)));
        let wordless = wordless.distinct();
        let selections = [&wordless].into_iter().chain(self.selections.iter());
        tables.selections = selections.map(|selection| selection.iter().copied().map(records)).collect();

        // A lemma that some entry names after its first must stay apart from the others.
        let mut is_partner = IdVec::<LemmaId, _>::filled(false, self.entries.len());
        for entries in self.entries.iter_mut() {
            entries.order();
            entries.dedup();
            entries.iter().flat_map(|(_, partners)| partners).for_each(|&partner| is_partner[partner] = true);
        }
        let mut lemmas = Interner::<RowId, _>::default();
        let lemma_rows: IdVec<LemmaId, RowId> = self
            .entries
            .enumerate()
            .map(|(id, entries)| lemmas.intern((is_partner[id].then_some(id), entries)))
            .gather();
        let mut partner_rows = Interner::<RowId, Vec<u32>>::default();
        let mut record = |(selection, partners): &(RowId, Vec<LemmaId>)| {
            let partners = partner_rows.intern(partners.iter().map(|&lemma| lemma_rows[lemma].0).gather());
            // The row of the wordless entries comes first.
            LexicalEntry { selection: 1 + selection.0, partners: partners.0 }
        };
        tables.entries = lemmas.iter().map(|(_, entries)| entries.iter().map(&mut record).gather::<Vec<_>>()).collect();
        tables.partners = partner_rows.iter().cloned().collect();

        let mut forms = vec![Vec::new(); lexemes];
        for form in &self.tag.lexicon.forms {
            forms[form.word.0 as usize]
                .push(WordForm { lemma: lemma_rows[form.lemma].0, graph: self.form_graphs[&form.equations].0 });
        }
        let mut words = Interner::<RowId, Vec<WordForm>>::default();
        let word = |mut forms: Vec<WordForm>| {
            forms.order_by(|form| (form.lemma, form.graph));
            forms.dedup();
            words.intern(forms).0
        };
        tables.words = forms.into_iter().map(word).collect();
        tables.forms = words.iter().cloned().collect();
    }
}

/// The anchor of each filler of an entry.
fn anchors_filled(tree: &Tree, entry: &Entry) -> Vec<NodeId> {
    let anchors = || tree.nodes.enumerate().filter(|(_, node)| matches!(node.kind, NodeKind::Anchor(_)));
    let filled = entry.fillers.iter().enumerate().map(|(rank, filler)| match filler.anchor {
        None => anchors().nth(rank),
        name => anchors().find(|(_, node)| node.name == name),
    });
    filled.map(|anchor| anchor.expect("an entry's trees have its anchors").0).gather()
}

/// A form calls its anchor node 0.
fn side_of_anchor(origin: Origin) -> Side {
    match origin {
        Origin::Top(_) => Side::top(0),
        Origin::Bottom(_) => Side::bottom(0),
        Origin::Interface | Origin::Variable(_) => Side::TREE,
    }
}
