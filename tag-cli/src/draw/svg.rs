//! Pictures as one SVG image. It has a white ground of its own, so it is legible on a page of any colour.

use std::io::{self, Write};

use unicode_width::UnicodeWidthChar;

use super::layout::Layout;
use super::picture::{Kind, Picture};

const FONT: usize = 16;
const LEVEL: usize = 46;
const GAP: usize = 18;
const MARGIN: usize = 24;
const TITLE: usize = 32;
const GREY: &str = "#656d76";

pub fn write(pictures: &[Picture], out: &mut dyn Write) -> io::Result<()> {
    let layouts: Vec<_> = pictures.iter().map(|picture| Layout::new(picture, GAP, measure)).collect();
    let titles = pictures.iter().filter_map(|picture| picture.title.as_deref()).map(measure);
    let width = 2 * MARGIN + layouts.iter().map(|layout| layout.width).chain(titles).max().unwrap_or(0);
    let panels = || pictures.iter().zip(&layouts);
    let height = MARGIN + panels().map(|(picture, layout)| panel_height(picture, layout)).sum::<usize>();

    let size = format!(r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}""#);
    let font = format!(r#"font-family="Helvetica, Arial, sans-serif" font-size="{FONT}" text-anchor="middle""#);
    writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" {size} {font} stroke-width="1.3">"#)?;
    let card = format!(r#"x="1" y="1" width="{}" height="{}" rx="10""#, width - 2, height - 2);
    writeln!(out, r##"<rect {card} fill="#fff" stroke="#d0d7de"/>"##)?;
    let mut top = MARGIN;
    for (picture, layout) in panels() {
        if let Some(title) = &picture.title {
            let (y, title) = (top + FONT, escape(title));
            writeln!(out, r#"<text x="{MARGIN}" y="{y}" fill="{GREY}" text-anchor="start">{title}</text>"#)?;
        }
        tree(picture, layout, [(width - layout.width) / 2, top + title_height(picture) + FONT], out)?;
        top += panel_height(picture, layout);
    }
    writeln!(out, "</svg>")
}

fn title_height(picture: &Picture) -> usize {
    if picture.title.is_some() { TITLE } else { 0 }
}

fn panel_height(picture: &Picture, layout: &Layout) -> usize {
    title_height(picture) + FONT + (layout.height - 1) * LEVEL + MARGIN
}

/// `top` is the baseline of the root. The tokens all stand on the lowest line, where they read as a sentence.
fn tree(picture: &Picture, layout: &Layout, [left, top]: [usize; 2], out: &mut dyn Write) -> io::Result<()> {
    let point = |index: usize, level: usize| (left + layout.places[index].centre, top + level * LEVEL);
    for (index, node) in picture.nodes.iter().enumerate() {
        let (level, colour) = (layout.places[index].level, node.colour);
        let (x, y) = point(index, level);
        for &child in &node.children {
            let (to_x, to_y) = point(child, level + 1);
            let dashes = if picture.nodes[child].dashed { r#" stroke-dasharray="5 3""# } else { "" };
            writeln!(out, r#"<path d="M{x} {}L{to_x} {}" stroke="{colour}"{dashes}/>"#, y + 6, to_y - FONT - 1)?;
        }
        let (_, floor) = point(index, layout.height - 1);
        let is_token = node.kind == Kind::Token;
        if is_token && y < floor {
            let line = format!("M{x} {}V{}", y - FONT - 1, floor - FONT - 1);
            writeln!(out, r#"<path d="{line}" stroke="{colour}" stroke-dasharray="1 4"/>"#)?;
        }
        let (y, style) = if is_token { (floor, r#" font-style="italic" font-weight="bold""#) } else { (y, "") };
        writeln!(out, r#"<text x="{x}" y="{y}" fill="{colour}"{style}>{}</text>"#, escape(&node.label()))?;
    }
    Ok(())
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
