//! Reads a table's counts as numbers. One decimal mark and one unit must hold for all of them.

use anyhow::{Result, anyhow, bail, ensure};

use super::number::{self, Decimal, DecimalMark};
use super::table::{Entry, Table};
use crate::text::excerpt;

/// The counts under the given decimal `mark`, or else under the one that suits them all.
pub fn read(table: &Table, mark: Option<DecimalMark>) -> Result<Vec<Decimal>> {
    let entries = &table.entries;
    if let Some(Entry { line, count, .. }) = entries.iter().find(|it| !number::is_weight(&it.count))
    {
        ensure!(!number::is_negative(count), "line {line}: {count} is negative");
        ensure!(!count.is_empty(), "line {line} has no count");
        bail!("line {line}: {} is not a count or a probability", excerpt(count));
    }
    let under = |mark| -> Result<Vec<Decimal>, &Entry> {
        entries.iter().map(|entry| Decimal::parse(&entry.count, mark).ok_or(entry)).collect()
    };
    if let Some(mark) = mark {
        return under(mark).map_err(|Entry { line, count, .. }| {
            anyhow!("line {line}: {count} is not a number under that --decimal-mark")
        });
    }
    let (points, commas) = match (under(DecimalMark::Point), under(DecimalMark::Comma)) {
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
    // Every count parses under either mark, so every mark has three digits after it, as in `1.200`.
    // The choice does not matter if it scales every weight alike, and a header that says "count"
    // shows that a comma marks thousands. In any other case the user must choose.
    let Some(at) = (0..points.len()).find(|&at| points[at] != commas[at]) else {
        return Ok(points);
    };
    let Entry { line, count, .. } = &entries[at];
    let mark = if count.contains(',') { ',' } else { '.' };
    let alike =
        entries.iter().zip(&points).all(|(it, value)| it.count.contains(mark) || value.is_zero());
    let commas_mark_thousands =
        table.whole_counts && entries.iter().all(|it| !it.count.contains('.'));
    if !(alike || commas_mark_thousands) {
        let (decimals, thousands) =
            if mark == ',' { ("comma", "point") } else { ("point", "comma") };
        bail!(
            "line {line}: {count} is ambiguous, as \"{mark}\" may mark thousands \
             (--decimal-mark {thousands}) or decimals (--decimal-mark {decimals})"
        );
    }
    Ok(points)
}

/// Refuses a bare `30` beside `50%`. It has more likely lost its percent sign than it means 3,000%.
pub fn refuse_mixed_units(entries: &[Entry], values: &[Decimal]) -> Result<()> {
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
