//! What the `node` elements of a tree say.

use super::features::{Scope, feature};
use super::xml::Element;
use crate::collections::{Collection, Gather};
use crate::diagnostic::Diagnostic;
use crate::read::builder::unmatchable;
use crate::read::faults::Faults;

/// The values of `phon` that stand for the empty string.
const SILENT: [&str; 3] = ["e", "epsilon", "ε"];
const TYPES: [&str; 12] =
    ["std", "nadj", "NA", "star", "subst", "foot", "anchor", "nadjanc", "coanchor", "nadjcoanc", "lex", "flex"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Inner,
    Site,
    Foot,
    /// The anchor that the selecting word fills.
    Head,
    Coanchor,
    /// A fixed word, or the empty string.
    Leaf,
}

pub(super) struct WrittenNode<'a> {
    pub(super) element: Element<'a>,
    /// Its rank in preorder.
    pub(super) parent: Option<usize>,
    pub(super) role: Role,
    pub(super) admits_adjunction: bool,
    /// The categories or words that it may have. A category without any is a variable.
    pub(super) labels: Vec<&'a str>,
    /// The name by which other values share its label.
    pub(super) variable: Option<&'a str>,
}

pub(super) fn structure(node: Element) -> Option<Element> {
    node.child("narg")?.child("fs")
}

/// A feature of a node, which may also stand in its top or its bottom.
fn anywhere<'a>(node: Element<'a>, name: &str) -> Option<Element<'a>> {
    let own = structure(node);
    [own, feature(own, "top"), feature(own, "bot")].into_iter().find_map(|structure| feature(structure, name))
}

/// The nodes of an entry's tree, in preorder.
pub(super) fn read<'a>(
    entry: Element<'a>,
    scope: &Scope<'a>,
    faults: &mut Faults,
) -> Result<Vec<WrittenNode<'a>>, Diagnostic> {
    let roots: Vec<_> = entry.children("tree").flat_map(|tree| tree.children("node")).gather();
    let [root] = roots[..] else { return Err(Diagnostic::error(entry.place(), "it does not have exactly one root")) };
    let (mut nodes, mut pending, mut has_head) = (Vec::new(), vec![(None, root)], false);
    while let Some((parent, element)) = pending.pop() {
        let mut node = node(element, parent, scope, faults)?;
        if node.role == Role::Head && std::mem::replace(&mut has_head, true) {
            faults.guess(Diagnostic::warning(element.place(), "this further anchor of its tree is read as a coanchor"));
            node.role = Role::Coanchor;
        }
        pending.add_all(element.children("node").rev().map(|child| (Some(nodes.len()), child)));
        nodes.push(node);
    }
    Ok(nodes)
}

fn node<'a>(
    element: Element<'a>,
    parent: Option<usize>,
    scope: &Scope<'a>,
    faults: &mut Faults,
) -> Result<WrittenNode<'a>, Diagnostic> {
    let fault = |message: &str| Diagnostic::error(element.place(), message);
    let written = element.attribute("type").unwrap_or("std");
    let word = feature(structure(element), "lex").filter(|&word| !scope.atoms(word).is_empty());
    let (category, sound) = (anywhere(element, "cat"), anywhere(element, "phon"));
    let role = match (written, element.child("node").is_some()) {
        ("lex" | "flex" | "foot" | "anchor" | "nadjanc", true) => {
            return Err(fault(&format!("this node of the type `{written}` has children")));
        }
        (_, true) => Role::Inner,
        ("lex" | "flex", _) => Role::Leaf,
        ("foot", _) => Role::Foot,
        ("anchor" | "nadjanc", _) => Role::Head,
        ("coanchor" | "nadjcoanc", _) => Role::Coanchor,
        _ if word.or(category).is_none() && sound.is_some() => Role::Leaf,
        _ => Role::Site,
    };
    if !TYPES.contains(&written) {
        let unknown = fault(&format!("the type `{written}` is unknown, so this node is read as an ordinary one"));
        let unknown = faults.suggest(unknown, written, TYPES);
        faults.guess(unknown);
    }
    let constraint = element.attribute("constraints").filter(|constraint| !constraint.is_empty());
    if let Some(other) = constraint.filter(|&constraint| constraint != "NA") {
        faults.guess(fault(&format!("the constraint `{other}` is unknown and is ignored")));
    }
    let is_barred = matches!(written, "nadj" | "NA" | "nadjanc" | "nadjcoanc") || constraint == Some("NA");

    let label = if role == Role::Head { category.or(word) } else { word.or(category) };
    let mut labels = label.map(|label| scope.atoms(label)).unwrap_or_default();
    let variable = label.and_then(|label| scope.name(label));
    if role == Role::Leaf {
        let sounds = sound.map(|sound| scope.atoms(sound)).unwrap_or_default();
        if labels.is_empty() && sounds.is_empty() && label.or(sound).or(anywhere(element, "lex")).is_some() {
            faults.guess(fault("the word of this leaf is a variable, so it is read as the empty string"));
        } else if labels.is_empty() {
            labels = if matches!(sounds[..], [only] if SILENT.contains(&only)) { Vec::new() } else { sounds };
        } else if !sounds.is_empty() && sounds != labels {
            faults.guess(fault(&format!("this leaf reads its label `{}`, and not its `phon`", labels.join("|"))));
        }
        if labels == [""] {
            labels.clear();
        }
        if let Some(message) = labels.iter().find_map(|word| unmatchable(word)) {
            return Err(fault(&message));
        }
    } else if labels.is_empty() && variable.is_none() {
        return Err(fault("this node has no category"));
    }
    let admits_adjunction = matches!(role, Role::Inner | Role::Head | Role::Coanchor) && !is_barred;
    Ok(WrittenNode { element, parent, role, admits_adjunction, labels, variable })
}
