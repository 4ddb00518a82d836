//! A code for a person to read: its facts, a chart of its lengths, its codewords and its tree.

use std::io::{self, Write};

use super::view::{Leaf, Leaves, View, bit_order};
use crate::container::AnyCode;
use crate::text::{counted, grouped, quoted, rounded};

/// A code with no more codewords than this is listed whole, which covers any code for bytes.
const MOST_LISTED: usize = 300;
/// How many codewords are listed of a larger code.
const CHEAPEST_LISTED: usize = 30;
/// The tree is drawn for a code with no more codewords than this.
const MOST_DRAWN: usize = 32;
/// The longest bar of the chart, in characters.
const BAR_WIDTH: u64 = 50;

pub fn write(view: &View, all: bool, out: &mut impl Write) -> io::Result<()> {
    facts(view, out)?;
    if view.used == 0 {
        return Ok(());
    }
    chart(view, out)?;
    codewords(view, all, out)?;
    if view.used <= MOST_DRAWN {
        writeln!(out, "\ntree")?;
        branches(view, &view.left_to_right().collect::<Vec<_>>(), 0, "", out)?;
    }
    Ok(())
}

fn facts(view: &View, out: &mut impl Write) -> io::Result<()> {
    let labelled = if view.vocabulary.is_some() { ", with labels" } else { "" };
    let alphabet = format!("alphabet   {}{labelled}", counted(view.alphabet(), "symbol"));
    let used = grouped(view.used as u64);
    match view.code {
        AnyCode::Binary(book) => {
            let complete = if view.is_complete() { "complete" } else { "incomplete" };
            writeln!(out, "scheme     {}", book.code.scheme())?;
            writeln!(out, "bit order  {} first", bit_order(&book.code))?;
            writeln!(out, "{alphabet}\ncodewords  {used}, {complete}")?;
            writeln!(out, "longest    {}", counted(book.code.longest().into(), "bit"))?;
        }
        AnyCode::Letters(book) => {
            let letters = view.letters.iter().zip(book.code.costs());
            let letters: Vec<String> =
                letters.map(|(name, cost)| format!("{name}={cost}")).collect();
            writeln!(out, "letters    {}", letters.join(", "))?;
            writeln!(out, "{alphabet}\ncodewords  {used}")?;
        }
    }
    write!(out, "memory     {}", counted(view.memory() as u64, "byte"))?;
    if view.used > MOST_LISTED {
        write!(out, ", {} bits a symbol", rounded(8.0 * view.memory() as f64 / view.used as f64))?;
    }
    writeln!(out)
}

fn chart(view: &View, out: &mut impl Write) -> io::Result<()> {
    let most = view.cost_counts.values().copied().fold(BAR_WIDTH, u64::max);
    writeln!(out, "\n{:>6}    codewords", view.cost_name())?;
    for (cost, &count) in &view.cost_counts {
        let bar = "#".repeat((count * BAR_WIDTH).div_ceil(most) as usize);
        writeln!(out, "{cost:>6}  {:>11}  {bar}", grouped(count))?;
    }
    Ok(())
}

fn codewords(view: &View, all: bool, out: &mut impl Write) -> io::Result<()> {
    let is_whole = all || view.used <= MOST_LISTED;
    let listed = || -> Leaves {
        if is_whole { view.by_id() } else { Box::new(view.cheapest(CHEAPEST_LISTED).into_iter()) }
    };
    let widest = match view.code {
        AnyCode::Binary(book) if is_whole => usize::from(book.code.longest()),
        _ => listed().map(|leaf| view.spell(&leaf.path).chars().count()).max().unwrap_or(0),
    };
    // A format's width must fit in 16 bits, and no column is of use past a screen's width anyway.
    let width = widest.clamp("codeword".len(), 200);
    let mut row = |symbol: &str, cost: &str, codeword: &str, label: &str| {
        let line = format!("{symbol:>10}  {cost:>6}  {codeword:width$}  {label}");
        writeln!(out, "{}", line.trim_end())
    };
    row("", "", "", "")?;
    row("symbol", view.cost_name(), "codeword", if view.has_labels() { "label" } else { "" })?;
    for Leaf { symbol, cost, path } in listed() {
        let label = view.label(symbol).map(|label| quoted(&label)).unwrap_or_default();
        row(&view.id(symbol).to_string(), &cost.to_string(), &view.spell(&path), &label)?;
    }
    if !is_whole {
        let least = if let AnyCode::Binary(_) = view.code { "shortest" } else { "cheapest" };
        writeln!(out, "These are the {CHEAPEST_LISTED} {least}; --all lists every codeword.")?;
    }
    Ok(())
}

/// Draws the subtree that holds `leaves`, whose codewords share their first `depth` letters.
fn branches(
    view: &View,
    leaves: &[Leaf],
    depth: usize,
    indent: &str,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut children = leaves.chunk_by(|one, next| one.path[depth] == next.path[depth]).peekable();
    while let Some(child) = children.next() {
        let (fork, below) = if children.peek().is_none() { ("`-", "   ") } else { ("+-", "|  ") };
        let letter = &view.letters[usize::from(child[0].path[depth])];
        match child {
            [leaf] if leaf.path.len() == depth + 1 => {
                writeln!(out, "{indent}{fork} {letter}: {}", view.name(leaf.symbol))?;
            }
            _ => {
                writeln!(out, "{indent}{fork} {letter}")?;
                branches(view, child, depth + 1, &format!("{indent}{below}"), out)?;
            }
        }
    }
    Ok(())
}
