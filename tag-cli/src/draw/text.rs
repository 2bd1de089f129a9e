//! Pictures for a terminal.

use std::io::{self, Write};

use anyhow::{Result, ensure};
use unicode_width::UnicodeWidthStr;

use super::layout::Layout;
use super::picture::Picture;
use crate::report;

const GAP: usize = 2;

/// A tree's text grows with its width times its depth, which is why `most_cells` bounds it.
pub fn print(pictures: &[Picture], most_cells: usize) -> Result<()> {
    let layouts: Vec<_> = pictures.iter().map(|picture| Layout::new(picture, GAP, |label| label.width())).collect();
    ensure!(
        layouts.iter().all(|layout| layout.width.saturating_mul(2 * layout.height - 1) <= most_cells),
        "the tree is too large to draw as text: the limit `cells` is {most_cells}; \
         choose another `--format`, or raise it with `--limit cells=N`"
    );
    report::print(|out| {
        for (index, (picture, layout)) in pictures.iter().zip(&layouts).enumerate() {
            if index > 0 {
                writeln!(out)?;
            }
            picture.title.iter().try_for_each(|title| writeln!(out, "{title}:"))?;
            write(picture, layout, out)?;
        }
        Ok(())
    })
}

fn write(picture: &Picture, layout: &Layout, out: &mut dyn Write) -> io::Result<()> {
    let mut level = vec![0];
    while !level.is_empty() {
        let (mut labels, mut lines, mut below) = (Row::default(), Row::default(), Vec::new());
        for index in level {
            let (node, place) = (&picture.nodes[index], layout.places[index]);
            labels.put(place.left, &node.label());
            let stems: Vec<_> = node.children.iter().map(|&child| layout.places[child].centre).collect();
            if let (Some(&first), Some(&last)) = (stems.first(), stems.last()) {
                let piece = |column| match (column == place.centre, stems.binary_search(&column).is_ok()) {
                    _ if first == last => '│',
                    _ if column == first => '┌',
                    _ if column == last => '┐',
                    (true, true) => '┼',
                    (true, false) => '┴',
                    (false, true) => '┬',
                    (false, false) => '─',
                };
                lines.put(first, &(first..=last).map(piece).collect::<String>());
            }
            below.extend(&node.children);
        }
        writeln!(out, "{}", labels.text)?;
        if !below.is_empty() {
            writeln!(out, "{}", lines.text)?;
        }
        level = below;
    }
    Ok(())
}

/// A line that is filled from left to right.
#[derive(Default)]
struct Row {
    text: String,
    width: usize,
}

impl Row {
    fn put(&mut self, column: usize, text: &str) {
        self.text.extend(std::iter::repeat_n(' ', column - self.width));
        self.text.push_str(text);
        self.width = column + text.width();
    }
}
