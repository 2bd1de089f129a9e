//! Where the nodes of a picture stand.
//!
//! Each subtree has a strip of its own, so the tokens stay in order from left to right and nothing overlaps.

use super::picture::Picture;

pub struct Layout {
    pub width: usize,
    /// How many levels there are.
    pub height: usize,
    /// For each node.
    pub places: Vec<Place>,
}

#[derive(Clone, Copy, Default)]
pub struct Place {
    pub left: usize,
    pub centre: usize,
    pub level: usize,
}

impl Layout {
    /// `measure` gives the width of a label, in the same unit as the `gap` between subtrees.
    pub fn new(picture: &Picture, gap: usize, measure: impl Fn(&str) -> usize) -> Self {
        let nodes = &picture.nodes;
        // On the way up, a place is within the node's own strip, and a strip starts within that of the parent.
        let mut places = vec![Place::default(); nodes.len()];
        let (mut starts, mut widths) = (vec![0; nodes.len()], vec![0; nodes.len()]);
        for (index, node) in nodes.iter().enumerate().rev() {
            let mut end = 0;
            for &child in &node.children {
                starts[child] = if end == 0 { 0 } else { end + gap };
                end = starts[child] + widths[child];
            }
            let outer = [node.children.first(), node.children.last()].into_iter().flatten();
            let middle = outer.map(|&child| starts[child] + places[child].centre).sum::<usize>() / 2;
            let label = measure(&node.label()).max(1);
            let half = (label - 1) / 2;
            let overhang = half.saturating_sub(middle);
            node.children.iter().for_each(|&child| starts[child] += overhang);
            places[index] = Place { left: middle + overhang - half, centre: middle + overhang, level: 0 };
            widths[index] = (end + overhang).max(places[index].left + label);
        }
        for (index, node) in nodes.iter().enumerate() {
            places[index].left += starts[index];
            places[index].centre += starts[index];
            for &child in &node.children {
                starts[child] += starts[index];
                places[child].level = places[index].level + 1;
            }
        }
        Self { width: widths[0], height: places.iter().map(|place| place.level + 1).max().unwrap_or(0), places }
    }
}
