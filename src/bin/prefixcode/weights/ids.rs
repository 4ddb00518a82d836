//! Gives each symbol of a table its id.
//!
//! If every symbol is a whole number, each is its own id. Otherwise all are labels, which are
//! numbered in byte order. Counts that have no symbols are numbered from 0.

use std::hash::Hash;

use anyhow::{Result, bail};
use hashbrown::HashMap;

use super::number;
use super::table::{Entry, Table};
use crate::symbols::Tally;
use crate::text::excerpt;

/// The tally of the symbols in `table`, whose weights are `counts`.
pub fn assign(table: &mut Table, counts: Vec<u64>) -> Result<Tally> {
    let entries = &table.entries;
    let symbols: Vec<&str> = entries.iter().filter_map(|entry| entry.symbol.as_deref()).collect();
    if symbols.is_empty() {
        return Ok(Tally::numbered_from_zero(counts));
    }
    let numbers: Vec<Option<u128>> = symbols.iter().map(|symbol| number::id(symbol)).collect();
    if let Some(at) = numbers.iter().position(Option::is_none) {
        refuse_repeats(entries, symbols.iter())?;
        if 2 * numbers.iter().flatten().count() >= numbers.len() {
            table.warnings.push(format!(
                "line {}: {} is not a whole number, so every symbol is taken as text, not as an id",
                entries[at].line,
                excerpt(symbols[at])
            ));
        }
        return Ok(Tally::of_texts(&symbols.iter().map(|text| text.as_bytes()).collect(), &counts));
    }
    let mut ids = Vec::new();
    for (at, number) in numbers.into_iter().flatten().enumerate() {
        let Ok(id) = u32::try_from(number) else {
            let (line, symbol) = (entries[at].line, excerpt(symbols[at]));
            bail!("line {line}: the symbol {symbol} is past the largest id, {}", u32::MAX);
        };
        ids.push(id);
    }
    refuse_repeats(entries, ids.iter())?;
    Ok(Tally::of_numbers(ids.into_iter().zip(counts).collect()))
}

fn refuse_repeats(entries: &[Entry], keys: impl Iterator<Item = impl Hash + Eq>) -> Result<()> {
    let mut seen = HashMap::with_capacity(entries.len());
    for (Entry { line, symbol, .. }, key) in entries.iter().zip(keys) {
        if let Some(first) = seen.insert(key, line) {
            let symbol = symbol.as_deref().unwrap_or_default();
            let advice = match number::id(symbol) {
                Some(_) => "; if the counts come first, use --columns 2,1",
                None => "; give each symbol once (with `uniq -c`, sort first), or pick --columns",
            };
            bail!("line {line}: the symbol {} is already on line {first}{advice}", excerpt(symbol));
        }
    }
    Ok(())
}
