//! A weights file, in any of the forms that people save one in. docs/weights.md lists them.
//!
//! Each form is reduced to a `Table` of symbols and counts as they were written: JSON and its
//! relatives by `nested`, the output of `uniq -c` by `uniq`, and other text by `rows` and `columns`.
//! `counts` then reads the numbers exactly. A NumPy file goes through `array` instead.
//!
//! Nothing is guessed in silence. Where a file has two readings, an error or a warning names the
//! line, both readings, and the option that decides, which arrives here as one of the [`Hints`].

mod array;
mod columns;
mod counts;
mod filler;
mod header;
mod hints;
pub mod lengths;
mod list;
mod margins;
mod names;
mod nested;
mod number;
mod readings;
mod recognise;
mod rows;
mod structure;
mod table;
mod total;
mod uniq;

use std::hash::Hash;

use anyhow::{Result, bail};
use hashbrown::HashMap;

use crate::symbols::Tally;
use crate::text::{self, FileKind, counted, excerpt, npy};
pub use hints::{Hints, Layout};
pub use number::Mark;
pub use recognise::guess;
use table::{Entry, Table};

/// The weights in `bytes`, and warnings for whoever gave them.
pub fn read(bytes: &[u8], hints: &Hints) -> Result<(Tally, Vec<String>)> {
    let (tally, mut warnings) = if npy::is_npy(bytes) {
        (array::read(bytes, hints)?, Vec::new())
    } else {
        read_text(bytes, hints)?
    };
    if tally.counts.iter().all(|&count| count == 0) {
        warnings.push("there is no weight above 0, so the code is empty".into());
    }
    Ok((tally, warnings))
}

fn read_text(bytes: &[u8], hints: &Hints) -> Result<(Tally, Vec<String>)> {
    match FileKind::of(&bytes[..bytes.len().min(1 << 12)]) {
        None | Some(FileKind::Text) => {}
        Some(FileKind::Zip) => bail!(
            "is a spreadsheet or an archive, not text; save it as CSV, or an array with numpy.save"
        ),
        Some(FileKind::Gzip | FileKind::Zstd) => bail!("is compressed; unpack it first"),
        Some(other) => bail!("is {}, not weights; save it as CSV or JSON", other.name()),
    }
    let mut text = text::decode(bytes)?;
    // Skipped lines become blank ones, so that every other line keeps its number.
    let skipped = text.split_inclusive('\n').take(hints.skip_lines.unwrap_or(0));
    let (size, lines) = skipped.fold((0, 0), |(size, lines), line| (size + line.len(), lines + 1));
    text.replace_range(..size, &"\n".repeat(lines));
    let text = filler::without_box_drawing(&text);
    let (text, reported_rows) = filler::split_footer(&text);

    let bare;
    let mut table = if let Some(table) = nested::read(text, hints, false)? {
        table
    } else if let Some(table) = uniq::read(text, hints)? {
        table
    } else {
        bare = filler::without_empty_columns(filler::without_remarks(text));
        let mut table = columns::pick(rows::split(&bare, hints)?, hints)?;
        if hints.is_empty() && recognise::is_log(text) {
            table.warnings.push(
                "this looks like a log, not like weights; --as words counts its words".into(),
            );
        }
        table
    };
    if let Some(reported) = reported_rows.filter(|&rows| rows != table.entries.len()) {
        let (reported, read) = (counted(reported as u64, "row"), table.entries.len());
        table
            .warnings
            .push(format!("the last line speaks of {reported}, but the table has {read}"));
    }
    let mut values = counts::read(&table, hints.decimal_mark)?;
    counts::refuse_mixed_units(&table.entries, &values)?;
    total::leave_out(&mut table, &mut values);
    let tally = tally(&mut table, number::scale(&values))?;
    Ok((tally, table.warnings))
}

/// Gives each symbol its id. If all are whole numbers, each is its own id, and otherwise all are labels.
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
                Some(_) => "; if the counts come first, use --columns 2,1",
                None => "; give each symbol once (with `uniq -c`, sort first), or pick --columns",
            };
            bail!("line {line}: the symbol {} is already on line {first}{advice}", excerpt(symbol));
        }
    }
    Ok(())
}
