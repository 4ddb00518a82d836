//! Counts that run across the page: `45,13,12,16` on one line or wrapped over several, or a row of
//! symbols above a row of counts.

use anyhow::{Result, ensure};

use super::names;
use super::number::{self, DecimalMark};
use super::rows::{Row, stands_for_count};
use super::table::Entry;
use crate::text::excerpt;

/// The cells of `row` without those that are empty at its ends, and without a name in front, as in
/// `counts: 45, 13` or R's `[1] 45 13`.
fn cells<'a>(row: &'a Row) -> Vec<&'a str> {
    let mut cells = row.texts();
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    if row.text.trim_start().starts_with('|') && !cells.is_empty() {
        cells.remove(0);
    }
    let name_size = cells.iter().take(3).rposition(|cell| {
        let is_index = cell
            .strip_prefix('[')
            .and_then(|it| it.strip_suffix(']'))
            .is_some_and(number::is_weight);
        is_index
            || cell.ends_with([':', '='])
            || names::count_rank(cell).is_some() && !cell.contains([':', '='])
    });
    cells.drain(..name_size.map_or(0, |last| last + 1));
    if let Some(first) = cells.first_mut() {
        *first = first.rsplit([':', '=']).next().unwrap_or_default().trim();
    }
    cells
}

/// Whether `rows` are nothing but counts, in a shape that no table of columns has: a single row, or
/// rows that wrap, so that the last is shorter or is the only one not to end with a comma.
pub fn is_list(rows: &[Row]) -> bool {
    let Some((last, full)) = rows.split_last() else { return false };
    let all_counts = rows.iter().all(|row| {
        let cells = cells(row);
        !cells.is_empty() && cells.iter().all(|cell| cell.is_empty() || stands_for_count(cell))
    });
    if !all_counts || cells(&rows[0]).len() < 3 {
        return false;
    }
    let continues = |row: &Row| row.text.trim_end().ends_with(',');
    let is_longer = |row: &Row| cells(row).len() > cells(last).len().max(3);
    full.iter().all(is_longer) || full.iter().all(continues) && !continues(last)
}

/// Every cell of `rows` as a count.
pub fn entries(
    rows: &[Row],
    separator: &str,
    mark: Option<DecimalMark>,
) -> Result<Vec<Entry<'static>>> {
    let mut entries = Vec::new();
    for row in rows {
        let joins_digits = |three: &[u8]| three[1] == b',' && three[2].is_ascii_digit();
        let has_two_kinds_of_comma = separator == ","
            && row.text.trim_end().contains(", ")
            && row.text.as_bytes().windows(3).any(joins_digits);
        let counts = if has_two_kinds_of_comma {
            ensure!(
                mark.is_some(),
                "line {}: {} is ambiguous, as a comma with no space after it may be part of a \
                 number (--decimal-mark); if it is not, space all commas alike",
                row.line,
                excerpt(row.text)
            );
            row.text.trim_end_matches([',', ' ']).split(", ").map(str::trim).collect()
        } else {
            cells(row)
        };
        let entry =
            |count: &str| Entry { line: row.line, symbol: None, count: count.to_owned().into() };
        entries.extend(counts.into_iter().map(entry));
    }
    Ok(entries)
}

/// The entries of a table that lies on its side, if the last two of `rows` are one. Both rows may
/// start with a name, as in `word,the,of,and` above `count,800,400,200`.
pub fn transposed(rows: &[Row]) -> Option<Vec<Entry<'static>>> {
    let [titles @ .., symbols, counts] = rows else { return None };
    let (mut labels, mut numbers): (Vec<&str>, Vec<&str>) =
        (symbols.filled().collect(), counts.filled().collect());
    let is_named = names::count_rank(numbers.first()?).is_some();
    if is_named {
        numbers.remove(0);
        labels.drain(..labels.len().saturating_sub(numbers.len()).min(1));
    }
    // Without names, the upper row might be a title in words, or a header above a single row.
    let is_header = names::pick(&labels).1.is_some() && labels.iter().any(|it| it.len() > 1);
    let has_labels = is_named || !is_header && !labels.iter().all(|it| number::is_weight(it));
    let is_transposed = has_labels
        && numbers.len() > 2
        && labels.len() == numbers.len()
        && symbols.line + 2 >= counts.line
        && numbers.iter().all(|cell| stands_for_count(cell))
        && titles.iter().all(|row| row.filled().filter(|it| number::is_weight(it)).count() < 2);
    let entry = |(symbol, count): (&str, &str)| Entry {
        line: counts.line,
        symbol: Some(symbol.to_owned().into()),
        count: count.to_owned().into(),
    };
    is_transposed.then(|| labels.into_iter().zip(numbers).map(entry).collect())
}
