//! Pictures as one SVG image. It has a white ground of its own, so it is legible on a page of any colour.

use std::io::{self, Write};

use unicode_width::UnicodeWidthChar;

use super::layout::Layout;
use super::matrix::{Block, Metrics, Part};
use super::picture::{CLASH, Picture};

const FONT: usize = 16;
const LEVEL: usize = 46;
const GAP: usize = 18;
const MARGIN: usize = 24;
const TITLE: usize = 32;
const GREY: &str = "#656d76";
/// The font and the height of a row in a matrix.
const SMALL_FONT: usize = 12;
const ROW: usize = 18;
const METRICS: Metrics =
    Metrics { text: |text| measure(text) * SMALL_FONT / FONT, tag: tag_width, space: 5, bracket: 5 };

/// A picture with all its parts placed.
struct Panel<'a> {
    picture: &'a Picture,
    blocks: Vec<Block<'a>>,
    layout: Layout,
    /// The baseline of each level, from that of the root, and last where a further one would be.
    baselines: Vec<usize>,
}

pub fn write(pictures: &[Picture], out: &mut dyn Write) -> io::Result<()> {
    let panels: Vec<_> = pictures.iter().map(Panel::new).collect();
    let titles = pictures.iter().filter_map(|picture| picture.title.as_deref()).map(measure);
    let width = 2 * MARGIN + panels.iter().map(|panel| panel.layout.width).chain(titles).max().unwrap_or(0);
    let height = MARGIN + panels.iter().map(Panel::height).sum::<usize>();

    let size = format!(r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}""#);
    let font = format!(r#"font-family="Helvetica, Arial, sans-serif" font-size="{FONT}" text-anchor="middle""#);
    writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" {size} {font} stroke-width="1.3">"#)?;
    let card = format!(r#"x="1" y="1" width="{}" height="{}" rx="10""#, width - 2, height - 2);
    writeln!(out, r##"<rect {card} fill="#fff" stroke="#d0d7de"/>"##)?;
    let mut top = MARGIN;
    for panel in &panels {
        if let Some(title) = &panel.picture.title {
            let (y, title) = (top + FONT, escape(title));
            writeln!(out, r#"<text x="{MARGIN}" y="{y}" fill="{GREY}" text-anchor="start">{title}</text>"#)?;
        }
        panel.write([(width - panel.layout.width) / 2, top + panel.title_height() + FONT], out)?;
        top += panel.height();
    }
    writeln!(out, "</svg>")
}

impl<'a> Panel<'a> {
    fn new(picture: &'a Picture) -> Self {
        let blocks: Vec<_> = picture.nodes.iter().map(|node| Block::new(&node.matrices, &METRICS)).collect();
        let layout = Layout::new(picture, GAP, |index| {
            let node = &picture.nodes[index];
            measure(&node.label()).max(blocks[index].width).max(node.clash.as_deref().map_or(0, measure))
        });
        let mut panel = Self { picture, blocks, layout, baselines: vec![0] };
        // The lines of a wide fan would lie on each other.
        let fan = |index: usize| 3 * picture.nodes[index].children.len().saturating_sub(4).min(40);
        for depth in panel.layout.level_heights(|index| panel.depth(index) + fan(index)) {
            panel.baselines.push(panel.baselines[panel.baselines.len() - 1] + depth + LEVEL);
        }
        panel
    }

    /// How far the matrices and the clash of a node reach below its label.
    fn depth(&self, index: usize) -> usize {
        let rows = self.blocks[index].rows + usize::from(self.picture.nodes[index].clash.is_some());
        if rows == 0 { 0 } else { rows * ROW + 4 }
    }

    fn title_height(&self) -> usize {
        if self.picture.title.is_some() { TITLE } else { 0 }
    }

    fn height(&self) -> usize {
        self.title_height() + FONT + self.baselines[self.layout.height] - LEVEL + MARGIN
    }

    /// `top` is the baseline of the root. The words all stand on the lowest line, where they read as a sentence.
    fn write(&self, [left, top]: [usize; 2], out: &mut dyn Write) -> io::Result<()> {
        let Self { picture, layout, .. } = self;
        let point = |index: usize, level: usize| (left + layout.places[index].centre, top + self.baselines[level]);
        for (index, node) in picture.nodes.iter().enumerate() {
            let (level, colour) = (layout.places[index].level, node.colour);
            let (x, y) = point(index, level);
            for &child in &node.children {
                let (to_x, to_y) = point(child, level + 1);
                let dashes = if picture.nodes[child].dashed { r#" stroke-dasharray="5 3""# } else { "" };
                let line = format!("M{x} {}L{to_x} {}", y + self.depth(index) + 6, to_y - FONT - 1);
                writeln!(out, r#"<path d="{line}" stroke="{colour}"{dashes}/>"#)?;
            }
            let (_, floor) = point(index, layout.height - 1);
            let sinks = node.is_word() && self.depth(index) == 0;
            if sinks && y < floor {
                let line = format!("M{x} {}V{}", y - FONT - 1, floor - FONT - 1);
                writeln!(out, r#"<path d="{line}" stroke="{colour}" stroke-dasharray="1 4"/>"#)?;
            }
            let (y, style) = (
                if sinks { floor } else { y },
                if node.is_word() { r#" font-style="italic" font-weight="bold""# } else { "" },
            );
            writeln!(out, r#"<text x="{x}" y="{y}" fill="{colour}"{style}>{}</text>"#, escape(&node.label()))?;
            let block = &self.blocks[index];
            write_block(block, [x - block.width / 2, y + 6], colour, out)?;
            if let Some(clash) = &node.clash {
                let (y, style) = (y + self.depth(index), format!(r#"font-size="{}" font-weight="bold""#, FONT - 2));
                writeln!(out, r#"<text x="{x}" y="{y}" fill="{CLASH}" {style}>{}</text>"#, escape(clash))?;
            }
        }
        Ok(())
    }
}

fn write_block(block: &Block, [left, top]: [usize; 2], colour: &str, out: &mut dyn Write) -> io::Result<()> {
    if block.parts.is_empty() {
        return Ok(());
    }
    writeln!(out, r#"<g font-size="{SMALL_FONT}" text-anchor="start" fill="{colour}" stroke-width="1">"#)?;
    let outline = format!(r#"fill="none" stroke="{colour}""#);
    for &(x, row, ref part) in &block.parts {
        let (x, y) = (left + x, top + row * ROW);
        let baseline = y + SMALL_FONT + 1;
        match *part {
            Part::Name(name) => writeln!(out, r#"<text x="{x}" y="{baseline}">{}</text>"#, escape(name)),
            Part::Atoms(atoms) => {
                writeln!(out, r#"<text x="{x}" y="{baseline}" font-style="italic">{}</text>"#, escape(atoms))
            }
            Part::Tag(number) => {
                let width = tag_width(number);
                writeln!(out, r#"<rect x="{x}" y="{}" width="{width}" height="{}" {outline}/>"#, y + 3, ROW - 6)?;
                let (x, y) = (x + width / 2, baseline - 1);
                writeln!(out, r#"<text x="{x}" y="{y}" font-size="10" text-anchor="middle">{number}</text>"#)
            }
            Part::Brackets { width, rows, depth } => {
                let inset = 1 + depth.min(1);
                let (y, height) = (y + inset, rows * ROW - 2 * inset);
                writeln!(
                    out,
                    r#"<path d="M{} {y}h-3v{height}h3M{} {y}h3v{height}h-3" {outline}/>"#,
                    x + 3,
                    x + width - 3
                )
            }
        }?;
    }
    writeln!(out, "</g>")
}

fn tag_width(number: usize) -> usize {
    6 + 6 * number.to_string().len()
}

/// A generous guess at the width of a label, since the viewer picks the font.
fn measure(label: &str) -> usize {
    let width = |char: char| match (char, char.width()) {
        (_, None | Some(0)) => 0,
        ('m' | 'w' | 'M' | 'W' | '@' | '%', _) | (_, Some(2..)) => FONT,
        ('i' | 'j' | 'l' | 't' | 'f' | 'r' | ' ' | '.' | ',' | '(' | ')' | '[' | ']', _) => FONT * 3 / 8,
        ('a'..='z' | '0'..='9' | '_', _) => FONT * 5 / 8,
        _ => FONT * 3 / 4,
    };
    label.chars().map(width).sum()
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
