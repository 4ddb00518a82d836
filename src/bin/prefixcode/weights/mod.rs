//! A weights file, in any of the forms that people save one in.
//!
//! The text is cut into rows (`rows`, `uniq`, `json`), the symbol and the count are picked out of
//! each (`columns`), and the counts are read exactly (`number`). Nothing is guessed in silence:
//! what has two readings is an error that names its line, and a doubtful line that is left out
//! gets a warning. A list of codeword lengths (`lengths`) is read with the same parts.

mod columns;
mod filler;
mod json;
pub mod lengths;
mod names;
mod number;
mod rows;
mod total;
mod uniq;

use std::borrow::Cow;
use std::hash::Hash;

use anyhow::{Result, bail, ensure};
use hashbrown::HashMap;

use crate::symbols::Tally;
use crate::text::{self, excerpt};
use number::{Decimal, Mark};

/// One symbol and its count, as they were written.
struct Entry<'a> {
    line: usize,
    /// `None` where there is one count a line.
    symbol: Option<Cow<'a, str>>,
    count: Cow<'a, str>,
}

#[derive(Default)]
struct Table<'a> {
    entries: Vec<Entry<'a>>,
    /// The header says that the weights are counts, so `1,200` is no fraction.
    whole_counts: bool,
    warnings: Vec<String>,
}

/// The weights in `bytes`, and warnings for whoever gave them.
pub fn read(bytes: &[u8]) -> Result<(Tally, Vec<String>)> {
    let text = text::decode(bytes)?;
    let bare;
    let mut table = match json::read(&text)? {
        Some(table) => table,
        None => match uniq::read(&text)? {
            Some(table) => table,
            None => {
                bare = filler::without_remarks(&text);
                columns::pick(rows::split(&bare)?)?
            }
        },
    };
    let mut values = values(&table)?;
    refuse_mixed_units(&table.entries, &values)?;
    total::leave_out(&mut table, &mut values);
    let counts = number::scale(&values);
    if counts.iter().all(|&count| count == 0) {
        table.warnings.push("there is no weight above 0, so the code is empty".into());
    }
    let tally = tally(&mut table, counts)?;
    Ok((tally, table.warnings))
}

/// Whether a file that starts with `head` seems to be weights: short lines, most of which start
/// or end with a number.
pub fn seems_likely(head: &[u8]) -> bool {
    let (text, _) = text::decode_start(head);
    let lines = text.lines().map(|line| line.trim_matches(|c| " \t\"%,;|[]{}".contains(c)));
    let lines: Vec<&str> = lines.filter(|line| !line.is_empty()).take(100).collect();
    let is_row = |line: &str| {
        let mut cells = line.split([' ', '\t', ',', ';', '|', '"']);
        line.len() < 80
            && [cells.next(), cells.next_back()].into_iter().flatten().any(number::is_one)
    };
    !text.contains('\0') && 2 * lines.iter().filter(|line| is_row(line)).count() > lines.len()
}

/// The counts, under the one decimal mark that suits them all.
fn values(table: &Table) -> Result<Vec<Decimal>> {
    let entries = &table.entries;
    if let Some(Entry { line, count, .. }) = entries.iter().find(|it| !number::is_one(&it.count)) {
        ensure!(!number::is_negative(count), "line {line}: {count} is negative");
        ensure!(!count.is_empty(), "line {line} has no count");
        bail!("line {line}: {} is not a count or a probability", excerpt(count));
    }
    let under = |mark| -> Result<Vec<Decimal>, &Entry> {
        entries.iter().map(|entry| Decimal::parse(&entry.count, mark).ok_or(entry)).collect()
    };
    let (points, commas) = match (under(Mark::Point), under(Mark::Comma)) {
        (Ok(points), Ok(commas)) => (points, commas),
        (Ok(values), Err(_)) | (Err(_), Ok(values)) => return Ok(values),
        (Err(comma), Err(point)) => bail!(
            "line {}: {} has a decimal comma, but {} on line {} has a decimal point",
            comma.line,
            comma.count,
            point.count,
            point.line
        ),
    };
    // Both marks suit, so each mark is followed by three digits. That is harmless if it scales
    // every weight alike.
    let Some(at) = (0..points.len()).find(|&at| points[at] != commas[at]) else {
        return Ok(points);
    };
    let Entry { line, count, .. } = &entries[at];
    let mark = if count.contains(',') { ',' } else { '.' };
    let alike =
        entries.iter().zip(&points).all(|(it, value)| it.count.contains(mark) || value.is_zero());
    let thousands = table.whole_counts && entries.iter().all(|it| !it.count.contains('.'));
    if !(alike || thousands) {
        bail!(
            "line {line}: {count} is ambiguous, as \"{mark}\" may mark thousands or decimals; \
             write {} or {}0",
            count.replace(mark, ""),
            count.replace(mark, ".")
        );
    }
    Ok(points)
}

/// Beside `50%`, a bare `30` is more likely a lost sign than sixty times as much.
fn refuse_mixed_units(entries: &[Entry], values: &[Decimal]) -> Result<()> {
    let is_percent = |entry: &Entry| entry.count.ends_with('%');
    let Some(percent) = entries.iter().find(|entry| is_percent(entry)) else { return Ok(()) };
    for (entry @ Entry { line, count, .. }, value) in entries.iter().zip(values) {
        ensure!(
            is_percent(entry) || value.approximate() <= 1.0,
            "line {line}: {count} is ambiguous, as line {} has a percentage; write all alike",
            percent.line
        );
    }
    Ok(())
}

/// Whole numbers are their own ids. If any symbol is something else, all are texts.
fn tally(table: &mut Table, counts: Vec<u64>) -> Result<Tally> {
    let entries = &table.entries;
    let symbols: Vec<&str> = entries.iter().filter_map(|entry| entry.symbol.as_deref()).collect();
    if symbols.is_empty() {
        return Ok(Tally::of_numbers((0..).zip(counts).collect()));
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
                Some(0) => "; if the commas are decimal, write points",
                Some(_) => "; if the counts come first, add the header \"count symbol\"",
                None => "; give each symbol once (with `uniq -c`, sort first)",
            };
            bail!("line {line}: the symbol {} is already on line {first}{advice}", excerpt(symbol));
        }
    }
    Ok(())
}
