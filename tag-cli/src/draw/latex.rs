//! Pictures for LaTeX's package `forest`.

use std::io::{self, Write};

use super::picture::{Kind, Node, Picture};

/// Deeper nodes are indented no further, so that the output stays linear in the tree.
const MOST_INDENTED: usize = 20;

pub fn write(pictures: &[Picture], out: &mut dyn Write) -> io::Result<()> {
    for (index, picture) in pictures.iter().enumerate() {
        if index > 0 {
            writeln!(out, "\n\\medskip")?;
        }
        picture.title.iter().try_for_each(|title| writeln!(out, "{}:", escape(title)))?;
        write!(out, r"\begin{{forest}}")?;
        // `None` closes a bracket.
        let mut pending = vec![Some((0, 0))];
        while let Some(next) = pending.pop() {
            let Some((index, depth)) = next else {
                write!(out, "]")?;
                continue;
            };
            let node = &picture.nodes[index];
            let edge = if node.dashed { ", edge=dashed" } else { "" };
            write!(out, "\n{:indent$}[{{{}}}{edge}", "", label(node), indent = 2 * MOST_INDENTED.min(depth))?;
            pending.push(None);
            pending.extend(node.children.iter().rev().map(|&child| Some((child, depth + 1))));
        }
        writeln!(out, "\n\\end{{forest}}")?;
    }
    Ok(())
}

fn label(node: &Node) -> String {
    let text = escape(&node.text);
    let marked = match node.kind {
        Kind::Plain => text,
        Kind::Substitution => text + r"$\downarrow$",
        Kind::Foot => text + "$^*$",
        Kind::Anchor => text + r"$\diamond$",
        Kind::Token => format!(r"\textit{{{text}}}"),
        Kind::Empty => r"$\varepsilon$".to_owned(),
    };
    match &node.constraint {
        Some(constraint) => format!(r"{marked}\textsubscript{{{}}}", escape(constraint)),
        None => marked,
    }
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for char in text.chars() {
        let command = match char {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => &format!(r"\{char}"),
            // The braces keep these out of ligatures, such as the dash that two hyphens make.
            '-' | ',' | '\'' => &format!("{char}{{}}"),
            '`' => r"\textasciigrave{}",
            '\\' => r"\textbackslash{}",
            '^' => r"\textasciicircum{}",
            '~' => r"\textasciitilde{}",
            '<' => r"\textless{}",
            '>' => r"\textgreater{}",
            '|' => r"\textbar{}",
            '"' => r"\texttt{\char34}",
            '␣' => r"\textvisiblespace{}",
            'α' => r"$\alpha$",
            'β' => r"$\beta$",
            _ => &char.to_string(),
        };
        escaped.push_str(command);
    }
    escaped
}
