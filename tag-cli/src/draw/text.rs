//! Pictures for a terminal.

use std::io::{self, Write};

use anyhow::{Result, ensure};
use unicode_width::UnicodeWidthStr;

use super::layout::Layout;
use super::matrix::{Block, Metrics, Part};
use super::picture::{Node, Picture};
use crate::report;

const GAP: usize = 2;
const METRICS: Metrics = Metrics { text: |text| text.width(), tag: |number| tag(number).len(), space: 1, bracket: 1 };
const LEFT_TO_RIGHT_MARK: char = '\u{200E}';

/// A tree's text grows with its width times its depth, which is why `most_cells` bounds it.
pub fn print(pictures: &[Picture], most_cells: usize) -> Result<()> {
    let lines: Vec<Vec<_>> = pictures.iter().map(|picture| picture.nodes.iter().map(node_lines).collect()).collect();
    let layouts = pictures.iter().zip(&lines).map(|(picture, lines)| {
        Layout::new(picture, GAP, |index| lines[index].iter().map(|line| line.width).max().unwrap_or(0))
    });
    let layouts: Vec<_> = layouts.collect();
    let fits = |(layout, lines): (&Layout, &Vec<Vec<Row>>)| {
        let rows = layout.level_heights(|index| lines[index].len() + 1).iter().sum::<usize>() - 1;
        layout.width.saturating_mul(rows) <= most_cells
    };
    ensure!(
        layouts.iter().zip(&lines).all(fits),
        "the tree is too large to draw as text: the limit `cells` is {most_cells}; \
         choose another `--format`, or raise it with `--limit cells=N`"
    );
    report::print(|out| {
        for (index, (picture, layout)) in pictures.iter().zip(&layouts).enumerate() {
            if index > 0 {
                writeln!(out)?;
            }
            picture.title.iter().try_for_each(|title| writeln!(out, "{title}:"))?;
            write(picture, layout, &lines[index], out)?;
        }
        Ok(())
    })
}

/// As the XTAG report writes it.
fn tag(number: usize) -> String {
    format!("<{number}>")
}

/// The label of a node, its matrices, and its clash. Each line is to be centred.
fn node_lines(node: &Node) -> Vec<Row> {
    let block = Block::new(&node.matrices, &METRICS);
    let mut pieces = vec![Vec::new(); block.rows];
    for &(left, top, ref part) in &block.parts {
        match *part {
            Part::Name(text) | Part::Atoms(text) => pieces[top].push((left, text.to_owned())),
            Part::Tag(number) => pieces[top].push((left, tag(number))),
            Part::Brackets { width, rows, .. } => {
                for row in 0..rows {
                    let [open, close] = match (row == 0, row + 1 == rows) {
                        (true, true) => ["[", "]"],
                        (true, false) => ["⎡", "⎤"],
                        (false, false) => ["⎢", "⎥"],
                        (false, true) => ["⎣", "⎦"],
                    };
                    pieces[top + row].extend([(left, open.to_owned()), (left + width - 1, close.to_owned())]);
                }
            }
        }
    }
    let matrices = pieces.into_iter().map(|mut pieces| {
        pieces.sort();
        pieces.push((block.width, String::new()));
        pieces
    });
    let clash = node.clash.iter().map(|clash| vec![(0, format!("✗ {clash}"))]);
    let lines = [vec![(0, node.label())]].into_iter().chain(matrices).chain(clash).map(|pieces| {
        let mut line = Row::default();
        pieces.iter().for_each(|(column, text)| line.put(*column, &in_place(text)));
        line
    });
    lines.collect()
}

/// Keeps a terminal from turning round the order of several words that are each written from right to left.
fn in_place(text: &str) -> String {
    let is_right_to_left = |char| {
        matches!(char, '\u{590}'..='\u{8FF}' | '\u{FB1D}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}')
            || matches!(char, '\u{10800}'..='\u{10FFF}' | '\u{1E800}'..='\u{1EFFF}')
    };
    let Some(start) = text.find(is_right_to_left) else { return text.to_owned() };
    let end = text.trim_end_matches(|char| !is_right_to_left(char)).len();
    format!("{}{LEFT_TO_RIGHT_MARK}{}{LEFT_TO_RIGHT_MARK}{}", &text[..start], &text[start..end], &text[end..])
}

fn write(picture: &Picture, layout: &Layout, node_lines: &[Vec<Row>], out: &mut dyn Write) -> io::Result<()> {
    let mut level = vec![0];
    for height in layout.level_heights(|index| node_lines[index].len()) {
        for row in 0..height {
            let mut labels = Row::default();
            for &index in &level {
                let place = layout.places[index];
                match node_lines[index].get(row) {
                    Some(line) => labels.put(place.left(line.width), &line.text),
                    None if picture.nodes[index].children.is_empty() => {}
                    None => labels.put(place.centre, "│"),
                }
            }
            writeln!(out, "{}", labels.text.trim_end())?;
        }
        let (mut lines, mut below) = (Row::default(), Vec::new());
        for index in level {
            let (node, place) = (&picture.nodes[index], layout.places[index]);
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
        self.text.extend(std::iter::repeat_n(' ', column.saturating_sub(self.width)));
        self.text.push_str(text);
        self.width = column + text.width();
    }
}
