//! A code for a person to read: its facts, a chart of its lengths, its codewords and its tree.

use std::io::{self, Write};

use prefixcode::Codeword;

use super::{View, order};
use crate::text::{counted, grouped, quoted, rounded};

/// A code with no more codewords than this is listed whole: any code for bytes.
const MOST_LISTED: usize = 300;
/// How many are listed of a larger one.
const SHORTEST_LISTED: usize = 30;
const MOST_DRAWN: usize = 32;
const BAR_WIDTH: u64 = 50;

pub fn write(view: &View, all: bool, out: &mut impl Write) -> io::Result<()> {
    facts(view, out)?;
    if view.code.used() == 0 {
        return Ok(());
    }
    chart(view, out)?;
    codewords(view, all, out)?;
    if view.code.used() <= MOST_DRAWN {
        writeln!(out, "\ntree")?;
        branches(view, &view.leaves().collect::<Vec<_>>(), 0, "", out)?;
    }
    Ok(())
}

fn facts(view: &View, out: &mut impl Write) -> io::Result<()> {
    let code = view.code;
    let labelled = if view.book.vocabulary.is_some() { ", with labels" } else { "" };
    writeln!(out, "scheme     {}", code.scheme())?;
    writeln!(out, "bit order  {} first", view.bit_order())?;
    writeln!(out, "alphabet   {}{labelled}", counted(code.alphabet(), "symbol"))?;
    let complete = if view.is_complete() { "complete" } else { "incomplete" };
    writeln!(out, "codewords  {}, {complete}", grouped(code.used() as u64))?;
    writeln!(out, "longest    {}", counted(code.longest().into(), "bit"))?;
    write!(out, "memory     {}", counted(code.memory() as u64, "byte"))?;
    if code.used() > MOST_LISTED {
        write!(
            out,
            ", {} bits a symbol",
            rounded(8.0 * code.memory() as f64 / code.used() as f64)
        )?;
    }
    writeln!(out)
}

fn chart(view: &View, out: &mut impl Write) -> io::Result<()> {
    let most = view.lengths.iter().map(|&(_, count)| count).fold(BAR_WIDTH, u64::max);
    writeln!(out, "\nlength    codewords")?;
    for &(length, count) in &view.lengths {
        let bar = "#".repeat((count * BAR_WIDTH).div_ceil(most) as usize);
        writeln!(out, "{length:>6}  {:>11}  {bar}", grouped(count))?;
    }
    Ok(())
}

fn codewords(view: &View, all: bool, out: &mut impl Write) -> io::Result<()> {
    let is_whole = all || view.code.used() <= MOST_LISTED;
    let key = |(symbol, codeword): (u32, Codeword)| (codeword.length, symbol, codeword.bits);
    let shortest =
        (!is_whole).then(|| order::least(view.code.codewords().map(key), SHORTEST_LISTED));
    let longest = shortest.as_ref().map_or(view.code.longest(), |it| it[it.len() - 1].0);
    let width = usize::from(longest).max(8);
    let listed: Box<dyn Iterator<Item = (u32, Codeword)>> = match shortest {
        Some(keys) => Box::new(
            keys.into_iter().map(|(length, symbol, bits)| (symbol, Codeword { bits, length })),
        ),
        None => Box::new(view.code.codewords()),
    };
    let labelled = view.book.vocabulary.is_some() || view.glyphs.is_some();
    let mut row = |symbol: &str, length: &str, codeword: &str, label: &str| {
        writeln!(
            out,
            "{}",
            format!("{symbol:>10}  {length:>6}  {codeword:width$}  {label}").trim_end()
        )
    };
    row("", "", "", "")?;
    row("symbol", "length", "codeword", if labelled { "label" } else { "" })?;
    for (symbol, codeword) in listed {
        let label = view.label(symbol).map(|label| quoted(&label)).unwrap_or_default();
        row(&symbol.to_string(), &codeword.length.to_string(), &codeword.to_string(), &label)?;
    }
    if !is_whole {
        writeln!(out, "These are the {SHORTEST_LISTED} shortest; --all lists every codeword.")?;
    }
    Ok(())
}

/// Draws what hangs below the node at `depth` that `leaves` are under.
fn branches(
    view: &View,
    leaves: &[(u32, Codeword)],
    depth: u8,
    indent: &str,
    out: &mut impl Write,
) -> io::Result<()> {
    let goes_left = |(_, word): &(u32, Codeword)| word.bits >> (word.length - depth - 1) & 1 == 0;
    let (left, right) = leaves.split_at(leaves.partition_point(goes_left));
    for (bit, side, is_last) in [(0, left, right.is_empty()), (1, right, true)] {
        let (fork, below) = if is_last { ("`-", "   ") } else { ("+-", "|  ") };
        match side {
            [] => {}
            [(symbol, codeword)] if codeword.length == depth + 1 => {
                writeln!(out, "{indent}{fork} {bit}: {}", view.name(*symbol))?;
            }
            _ => {
                writeln!(out, "{indent}{fork} {bit}")?;
                branches(view, side, depth + 1, &format!("{indent}{below}"), out)?;
            }
        }
    }
    Ok(())
}
