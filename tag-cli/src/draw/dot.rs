//! Pictures as one graph for Graphviz.

use std::io::{self, Write};

use super::picture::{Kind, Picture};

pub fn write(pictures: &[Picture], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "digraph trees {{")?;
    writeln!(out, "  graph [ordering=out, ranksep=0.3, fontname=Helvetica, color=lightgrey];")?;
    writeln!(out, "  node [shape=plaintext, width=0, height=0, margin=0.05, fontname=Helvetica];")?;
    writeln!(out, "  edge [dir=none];")?;
    for (tree, picture) in pictures.iter().enumerate() {
        writeln!(out, "  subgraph cluster_{tree} {{")?;
        picture.title.iter().try_for_each(|title| writeln!(out, "    label={};", quote(title)))?;
        for (index, node) in picture.nodes.iter().enumerate() {
            let (label, colour) = (quote(&node.label()), node.colour);
            let font = if node.kind == Kind::Token { r#", fontname="Helvetica-BoldOblique""# } else { "" };
            writeln!(out, r#"    n{tree}_{index} [label={label}, fontcolor="{colour}"{font}];"#)?;
            for &child in &node.children {
                let style = if picture.nodes[child].dashed { ", style=dashed" } else { "" };
                writeln!(out, r#"    n{tree}_{index} -> n{tree}_{child} [color="{colour}"{style}];"#)?;
            }
        }
        writeln!(out, "  }}")?;
    }
    writeln!(out, "}}")
}

/// In a label, Graphviz reads both backslash escapes and HTML entities.
fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;"))
}
