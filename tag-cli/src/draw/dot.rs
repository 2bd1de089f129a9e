//! Pictures as one graph for Graphviz.

use std::io::{self, Write};

use super::matrix::{Content, Value};
use super::picture::{CLASH, Kind, Node, Picture};

const TABLE: &str = r#"<table border="0" cellspacing="0" cellpadding="1">"#;

pub fn write(pictures: &[Picture], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "digraph trees {{")?;
    writeln!(out, "  graph [ordering=out, ranksep=0.3, splines=polyline, fontname=Helvetica, color=lightgrey];")?;
    writeln!(out, "  node [shape=plaintext, width=0, height=0, margin=0.05, fontname=Helvetica];")?;
    writeln!(out, "  edge [dir=none, tailport=s, headport=n];")?;
    for (tree, picture) in pictures.iter().enumerate() {
        writeln!(out, "  subgraph cluster_{tree} {{")?;
        picture.title.iter().try_for_each(|title| writeln!(out, "    label={};", quote(title)))?;
        for index in picture.drawn_order() {
            let node = &picture.nodes[index];
            let (label, colour) = (label(node), node.colour);
            let font = if node.is_word() { r#", fontname="Helvetica-BoldOblique""# } else { "" };
            writeln!(out, r#"    n{tree}_{index} [label={label}, fontcolor="{colour}"{font}];"#)?;
            for &child in &node.children {
                let style = if picture.nodes[child].dashed { ", style=dashed" } else { "" };
                // A heavy line is short and upright, which that to an only child should be.
                let weight = if node.children.len() == 1 { 100 } else { 4 };
                writeln!(out, r#"    n{tree}_{index} -> n{tree}_{child} [color="{colour}"{style}, weight={weight}];"#)?;
            }
        }
        // Graphviz orders only the children of one node, unless the words are chained on one line.
        let words: Vec<_> = picture.drawn_order().filter(|&index| is_chained(&picture.nodes[index])).collect();
        if words.len() > 1 {
            writeln!(out, "    {{\n      rank=same; edge [style=invis, tailport=c, headport=c];")?;
            words.windows(2).try_for_each(|pair| writeln!(out, "      n{tree}_{} -> n{tree}_{};", pair[0], pair[1]))?;
            writeln!(out, "    }}")?;
        }
        writeln!(out, "  }}")?;
    }
    writeln!(out, "}}")
}

fn is_chained(node: &Node) -> bool {
    matches!(node.kind, Kind::Token | Kind::Anchor)
}

fn label(node: &Node) -> String {
    if node.matrices.is_empty() && node.clash.is_none() {
        return quote(&node.label());
    }
    let mut rows = format!("<tr><td>{}</td></tr>", html(&node.label()));
    if !node.matrices.is_empty() {
        let sides = node.matrices.iter().map(|(side, value)| (*side, value));
        rows += &format!("<tr><td>{}</td></tr>", table(sides, node.colour));
    }
    rows.extend(
        node.clash
            .iter()
            .map(|clash| format!(r#"<tr><td><font color="{CLASH}"><b>{}</b></font></td></tr>"#, html(clash))),
    );
    format!("<{TABLE}{rows}</table>>")
}

fn table<'a>(rows: impl Iterator<Item = (&'a str, &'a Value)>, colour: &str) -> String {
    let row = |(name, value)| {
        format!(r#"<tr><td align="left">{}</td><td align="left">{}</td></tr>"#, small(name), matrix(value, colour))
    };
    format!("{TABLE}{}</table>", rows.map(row).collect::<String>())
}

/// A bracket is a narrow cell with three sides.
fn matrix(value: &Value, colour: &str) -> String {
    let bracket = |sides| format!(r#"<td border="1" color="{colour}" sides="{sides}" width="3"></td>"#);
    let tag = value.tag.map(|number| {
        let (width, cell) = (8 + 6 * number.to_string().len(), format!(r#"<font point-size="8">{number}</font>"#));
        let cell = format!(r#"<td width="{}" height="12">{cell}</td>"#, width - 2);
        let style =
            format!(r#"color="{colour}" cellborder="0" cellspacing="0" cellpadding="0" align="left" fixedsize="true""#);
        format!(r#"<td width="{}"><table {style} width="{width}" height="14"><tr>{cell}</tr></table></td>"#, width + 4)
    });
    let content = match &value.content {
        Content::Nothing => String::new(),
        Content::Atoms(atoms) => format!(r#"<td align="left"><i>{}</i></td>"#, small(atoms)),
        Content::Rows(rows) => {
            let rows = table(rows.iter().map(|(name, value)| (name.as_str(), value)), colour);
            format!("{}<td>{rows}</td>{}", bracket("LTB"), bracket("RTB"))
        }
    };
    format!("{TABLE}<tr>{}{content}</tr></table>", tag.unwrap_or_default())
}

/// Graphviz refuses a `font` with nothing in it.
fn small(text: &str) -> String {
    format!(r#"<font point-size="10">{} </font>"#, html(text))
}

fn html(text: &str) -> String {
    text.replace('\\', r"\\").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(']', "&#93;")
}

/// In a label, Graphviz reads both backslash escapes and HTML entities.
fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;"))
}
