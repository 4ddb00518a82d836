//! A weights file, in any of the forms that people save one in. docs/weights.md lists them.
//!
//! Each form is reduced to a `Table` of symbols and counts as they were written: JSON and its
//! relatives by `nested`, the output of `uniq -c` by `uniq`, and other text by `rows` and
//! `columns`. `counts` then reads the numbers, `total` leaves out a row of totals, and `ids`
//! numbers the symbols. A NumPy file goes through `array` instead.
//!
//! Nothing is guessed in silence. Where a file has two readings, an error or a warning names the
//! line, both readings, and the option that decides, which arrives here as one of the [`Hints`].

mod array;
mod columns;
mod counts;
mod filler;
mod header;
mod hints;
mod ids;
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

use anyhow::{Result, bail};

use crate::symbols::Tally;
use crate::text::{self, FileKind, counted, npy};
pub use hints::{ColumnChoice, Hints};
pub use number::DecimalMark;
pub use recognise::guess;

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
    let tally = ids::assign(&mut table, number::scale(&values))?;
    Ok((tally, table.warnings))
}
