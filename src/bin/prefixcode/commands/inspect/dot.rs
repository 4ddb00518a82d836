//! A code's tree for Graphviz. A node is named by the bits that lead to it, never by a label.

use std::io::{self, Write};

use super::View;

pub fn write(view: &View, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "digraph code {{\n  ordering=out;\n  node [shape=point];")?;
    writeln!(out, "  edge [arrowhead=none];\n  n;")?;
    let mut previous = String::new();
    for (symbol, codeword) in view.leaves() {
        let path = codeword.to_string();
        let name = escape(&view.name(symbol));
        writeln!(out, "  n{path} [shape=box, label=\"{name}\\n{path}\"];")?;
        let drawn = path.bytes().zip(previous.bytes()).take_while(|(one, other)| one == other);
        for depth in drawn.count()..path.len() {
            let (parent, child) = (&path[..depth], &path[..=depth]);
            writeln!(out, "  n{parent} -> n{child} [label=\"{}\"];", &child[depth..])?;
        }
        previous = path;
    }
    writeln!(out, "}}")
}

/// Graphviz expands both backslash escapes and HTML entities in a label.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
