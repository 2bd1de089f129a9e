//! Pictures for LaTeX's package `forest`.

use std::collections::BTreeSet;
use std::io::{self, Write};

use super::matrix::{Content, Value};
use super::picture::{Kind, Node, Picture};

/// Deeper nodes are indented no further, so that the output stays linear in the tree.
const MOST_INDENTED: usize = 20;
/// So many characters are named as examples of those that need another engine.
const MOST_NAMED: usize = 40;

/// These shrink a tree that is larger than the page. `forest` loads what they need.
const FIT_HEIGHT: &str = r"\resizebox*{!}{\ifdim\totalheight>.9\textheight .9\textheight\else\totalheight\fi}";
const FIT_WIDTH: &str = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}";

/// Letters and signs that every engine has in mathematics.
const MATHEMATICS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi \
    πpi ρrho σsigma ςvarsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma \
    ΥUpsilon ΦPhi ΨPsi ΩOmega ∅emptyset";
/// The Latin letters and signs that pdfLaTeX's default fonts lack.
const LACKING: &str = "«»ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";

pub fn write(pictures: &[Picture], out: &mut dyn Write) -> io::Result<()> {
    let mut writer = Writer { is_unicode: false, lacking: BTreeSet::new() };
    let mut text = writer.pictures(pictures);
    if !writer.lacking.is_empty() {
        (writer.is_unicode, writer.lacking) = (true, BTreeSet::new());
        text = writer.pictures(pictures);
        let lacking: Vec<_> = writer.lacking.iter().take(MOST_NAMED).map(char::to_string).collect();
        writeln!(
            out,
            r"% Needs XeLaTeX or LuaLaTeX, with \usepackage{{fontspec}} and a main font that has: {}",
            lacking.join(" ")
        )?;
    }
    out.write_all(text.as_bytes())
}

struct Writer {
    /// Whether the engine reads all of Unicode, so that Greek can stay text.
    is_unicode: bool,
    /// The characters so far that pdfLaTeX cannot set.
    lacking: BTreeSet<char>,
}

impl Writer {
    fn pictures(&mut self, pictures: &[Picture]) -> String {
        pictures.iter().map(|picture| self.picture(picture)).collect::<Vec<_>>().join("\n\\medskip\n")
    }

    fn picture(&mut self, picture: &Picture) -> String {
        let mut text = String::from(r"\noindent");
        text.extend(picture.title.iter().map(|title| format!(" {}:\\\\*", self.escape(title))));
        // Lines that end above a label cross no other.
        text += &format!(
            "\n{FIT_HEIGHT}{{%\n{FIT_WIDTH}{{%\n\\begin{{forest}} for tree={{parent anchor=south, child anchor=north}}"
        );
        // `None` closes a bracket.
        let mut pending = vec![Some((0, 0))];
        while let Some(next) = pending.pop() {
            let Some((index, depth)) = next else {
                text.push(']');
                continue;
            };
            let node = &picture.nodes[index];
            text += &format!("\n{:indent$}[{{{}}}", "", self.node(node), indent = 2 * MOST_INDENTED.min(depth));
            text.extend(node.dashed.then_some(", edge=dashed"));
            text.extend((node.is_word() && node.matrices.is_empty()).then_some(", tier=word"));
            // The lines of a wide fan would lie on each other.
            text.extend((node.children.len() > 4).then(|| format!(", l sep={}mm", node.children.len().min(40))));
            pending.push(None);
            pending.extend(node.children.iter().rev().map(|&child| Some((child, depth + 1))));
        }
        text + "\n\\end{forest}}}\n"
    }

    fn node(&mut self, node: &Node) -> String {
        let mut lines = vec![self.label(node)];
        if !node.matrices.is_empty() {
            lines.push(format!(
                r"\scriptsize${}$",
                self.array(node.matrices.iter().map(|(side, value)| (*side, value)))
            ));
        }
        lines.extend(
            node.clash
                .iter()
                .map(|clash| format!(r"\textcolor{{red}}{{\footnotesize\bfseries {}}}", self.escape(clash))),
        );
        match &lines[..] {
            [label] => label.clone(),
            _ => format!(r"\begin{{tabular}}[t]{{@{{}}c@{{}}}}{{{}}}\end{{tabular}}", lines.join(r"}\\{")),
        }
    }

    fn array<'a>(&mut self, rows: impl Iterator<Item = (&'a str, &'a Value)>) -> String {
        let rows: Vec<_> =
            rows.map(|(name, value)| format!(r"\mbox{{{}}}&{}", self.escape(name), self.matrix(value))).collect();
        format!(r"\begin{{array}}{{@{{}}l@{{\;}}l@{{}}}}{}\end{{array}}", rows.join(r"\\[1pt]"))
    }

    fn matrix(&mut self, value: &Value) -> String {
        let tag =
            value.tag.map(|number| format!(r"\mbox{{\fboxsep=1pt\fbox{{\tiny {number}}}}}\,")).unwrap_or_default();
        match &value.content {
            Content::Nothing => tag,
            Content::Atoms(atoms) => format!(r"{tag}\mbox{{\itshape {}}}", self.escape(atoms)),
            Content::Rows(rows) => {
                format!(r"{tag}\left[{}\right]", self.array(rows.iter().map(|(name, value)| (name.as_str(), value))))
            }
        }
    }

    fn label(&mut self, node: &Node) -> String {
        let text = self.escape(&node.text);
        let marked = match node.kind {
            Kind::Plain => text,
            Kind::Substitution => text + r"$\downarrow$",
            Kind::Foot => text + "$^*$",
            Kind::Anchor => text + r"$\diamond$",
            Kind::Token => format!(r"\textit{{{text}}}"),
            Kind::Empty => r"$\varepsilon$".to_owned(),
        };
        match &node.constraint {
            Some(constraint) => format!(r"{marked}\textsubscript{{{}}}", self.escape(constraint)),
            None => marked,
        }
    }

    fn escape(&mut self, text: &str) -> String {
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
                '≠' => r"$\neq$",
                _ => &self.character(char),
            };
            escaped.push_str(command);
        }
        escaped
    }

    fn character(&mut self, char: char) -> String {
        if matches!(char, ' '..='ž' | '–' | '—' | '‘' | '’' | '“' | '”' | '…' | '€') && !LACKING.contains(char)
        {
            return char.into();
        }
        match MATHEMATICS.split_whitespace().find_map(|entry| entry.strip_prefix(char)) {
            Some(name) if !self.is_unicode => format!(r"$\{name}$"),
            _ => {
                self.lacking.insert(char);
                char.into()
            }
        }
    }
}
