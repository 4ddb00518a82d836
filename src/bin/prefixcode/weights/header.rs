//! Finds the row that names a table's columns.

use anyhow::{Result, bail, ensure};

use super::rows::{QUOTE_ADVICE, Row, SPACES};
use super::{names, number};
use crate::text::excerpt;

/// How far down a header is looked for.
pub const HEADER_ROWS: usize = 30;

/// Which cells of a row hold the symbol and the count.
#[derive(Clone, Copy)]
pub struct Columns {
    pub symbol: Option<usize>,
    pub count: usize,
}

/// The index of the header, and the columns that it names. The header is the first row of names
/// that has data below it. If more such rows follow before the data, the last of them is taken.
pub fn find(rows: &[Row], separator: &str) -> Option<(usize, Columns)> {
    let columns_at = |at: usize| {
        let row = &rows[at];
        let failed = row.filled().any(names::is_failed_number);
        if row.filled().count() < 2 || row.has_number() || failed {
            return None;
        }
        let only_other = |column: usize| {
            let mut others =
                (0..row.cells.len()).filter(|&it| it != column && !row.cell(it).is_empty());
            others.next().filter(|_| others.next().is_none())
        };
        let (named_symbol, named_count) = names::pick(&row.texts());
        let count = named_count.or_else(|| only_other(named_symbol?))?;
        let symbol = named_symbol.or_else(|| only_other(count))?;
        // Between spaces, the words of a title look like cells: "Frequency table".
        let is_title = separator == SPACES && (named_count.is_none() || named_symbol.is_none());
        let mut below = rows[at + 1..].iter().take(HEADER_ROWS);
        let fits = below.any(|it| {
            number::is_weight(it.cell(count))
                && (separator != SPACES || it.cells.len() == row.cells.len())
        });
        (fits && !is_title).then_some((at, Columns { symbol: Some(symbol), count }))
    };
    let first = (0..rows.len().min(HEADER_ROWS)).find_map(columns_at)?.0;
    (first..rows.len().min(HEADER_ROWS))
        .take_while(|&at| !rows[at].has_number())
        .filter_map(columns_at)
        .last()
}

/// Checks that the header `rows[0]` leaves no doubt about the rows below it.
pub fn check(rows: &[Row], columns: Columns) -> Result<()> {
    let header = &rows[0];
    let symbols = header.cell(columns.symbol.unwrap_or(columns.count));
    ensure!(
        names::count_rank(symbols).is_none() || names::is_header(&header.cells.join(",")),
        "line {}: {} is ambiguous, as either column may be the weights; use --columns SYMBOL,COUNT",
        header.line,
        excerpt(header.text)
    );
    let width = header.cells.iter().rposition(|cell| !cell.is_empty()).unwrap_or(0) + 1;
    let is_wide = |row: &&Row| row.cells.iter().skip(width).any(|cell| !cell.is_empty());
    if let Some(row) = rows.iter().find(is_wide) {
        bail!(
            "{}, more than the header on line {}{QUOTE_ADVICE}",
            row.describe_width(),
            header.line
        );
    }
    Ok(())
}

/// pandas and R print each row's number in a column that has no name. This gives that column an
/// empty name, so that the header's other names stand above their own cells.
pub fn name_row_numbers(rows: &mut [Row], separator: &str) {
    let Some(start @ 1..) = rows.iter().position(Row::has_number) else { return };
    let (header, data) = (&rows[start - 1], &rows[start..]);
    let is_one_wider = |row: &Row| row.filled().count() == header.filled().count() + 1;
    // The row `1,12,000` under `symbol,count` is also one cell wider than its header, but there the
    // count has a comma in it, which `check` refuses.
    let cannot_be_one_number = separator == SPACES && header.text.starts_with(' ')
        || data.iter().any(|row| !number::is_weight(row.cell(1)));
    let is_numbered = data.iter().all(|row| is_one_wider(row) && number::id(row.cell(0)).is_some());
    let names_counts = header.filled().any(|cell| names::count_rank(cell).is_some());
    if header.filled().count() > 1 && names_counts && is_numbered && cannot_be_one_number {
        rows[start - 1].cells.insert(0, "".into());
    }
}
