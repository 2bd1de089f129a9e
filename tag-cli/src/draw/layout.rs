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
    pub centre: usize,
    pub level: usize,
}

impl Place {
    /// The left edge of something that is centred here.
    pub fn left(self, width: usize) -> usize {
        self.centre - width.saturating_sub(1) / 2
    }
}

impl Layout {
    /// `width` gives that of each node, in the same unit as the `gap` between subtrees.
    pub fn new(picture: &Picture, gap: usize, width: impl Fn(usize) -> usize) -> Self {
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
            let label = width(index).max(1);
            let half = (label - 1) / 2;
            let overhang = half.saturating_sub(middle);
            node.children.iter().for_each(|&child| starts[child] += overhang);
            places[index] = Place { centre: middle + overhang, level: 0 };
            widths[index] = (end + overhang).max(middle + overhang - half + label);
        }
        for (index, node) in nodes.iter().enumerate() {
            places[index].centre += starts[index];
            for &child in &node.children {
                starts[child] += starts[index];
                places[child].level = places[index].level + 1;
            }
        }
        Self { width: widths[0], height: places.iter().map(|place| place.level + 1).max().unwrap_or(0), places }
    }

    /// The greatest `height` of a node on each level.
    pub fn level_heights(&self, height: impl Fn(usize) -> usize) -> Vec<usize> {
        let mut heights = vec![0; self.height];
        self.places
            .iter()
            .enumerate()
            .for_each(|(index, place)| heights[place.level] = height(index).max(heights[place.level]));
        heights
    }
}
