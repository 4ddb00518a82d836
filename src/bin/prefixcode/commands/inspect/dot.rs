//! A code's tree for Graphviz. A node is named by the numbers of the letters that lead to it, so no
//! label or letter's name can break the syntax.

use std::io::{self, Write};

use super::view::{Leaf, View};

pub fn write(view: &View, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "digraph code {{\n  ordering=out;\n  node [shape=point];")?;
    writeln!(out, "  edge [arrowhead=none];\n  n;")?;
    // Every letter's number gets as many digits as the largest, so that names stay distinct.
    let digits = (view.letters.len() - 1).to_string().len();
    let numbers: Vec<String> = (0..view.letters.len()).map(|it| format!("{it:0digits$}")).collect();
    let edge_labels: Vec<String> = view.letters.iter().map(|name| escape(name)).collect();
    let mut previous: Vec<u8> = Vec::new();
    for Leaf { symbol, path, .. } in view.left_to_right() {
        let node: String = path.iter().map(|&letter| &numbers[usize::from(letter)][..]).collect();
        let (name, codeword) = (escape(&view.name(symbol)), escape(&view.spell(&path)));
        writeln!(out, "  n{node} [shape=box, label=\"{name}\\n{codeword}\"];")?;
        // The edges that this leaf shares with the one before it have been drawn.
        let drawn = path.iter().zip(&previous).take_while(|(one, other)| one == other).count();
        for (depth, &letter) in path.iter().enumerate().skip(drawn) {
            let (parent, child) = (&node[..depth * digits], &node[..(depth + 1) * digits]);
            writeln!(
                out,
                "  n{parent} -> n{child} [label=\"{}\"];",
                edge_labels[usize::from(letter)]
            )?;
        }
        previous = path;
    }
    writeln!(out, "}}")
}

/// Graphviz expands both backslash escapes and HTML entities in a label.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
