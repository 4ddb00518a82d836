//! Where a table's data starts, and which of its columns are the symbol and the count.
//!
//! A header that names the counts settles both. Without one, the data starts at the first row with
//! a number, the column of numbers is the count, and of two such columns it is the second.

use std::mem::take;

use anyhow::{Result, bail, ensure};

use super::rows::{NONE, Row, Rows, SPACES, stands_for_count};
use super::{Entry, Table, names, number};
use crate::text::{counted, excerpt};

/// How far down a header is looked for.
const HEADER_ROWS: usize = 30;
const ADD_A_HEADER: &str = "add a header that names the columns \"symbol\" and \"count\"";

struct Columns {
    symbol: Option<usize>,
    count: usize,
}

pub fn pick(Rows { separator, mut rows, commented }: Rows<'_>) -> Result<Table<'_>> {
    let mut table = Table::default();
    table.warnings.extend(commented.iter().map(|row| left_out(row, "is taken as a comment")));
    let Some(first) = rows.first() else { return Ok(table) };
    if !rows.iter().flat_map(Row::filled).any(stands_for_count) {
        bail!("no line has a count; line {} is {}", first.line, excerpt(first.text));
    }
    let joined = if separator == SPACES { join_phrases(&mut rows) } else { Vec::new() };

    let (start, columns) = if let Some((at, columns)) = find_header(&rows, separator) {
        let header = &rows[at];
        let symbols = columns.symbol.unwrap_or(columns.count);
        ensure!(
            names::count_rank(header.cell(symbols)).is_none()
                || names::is_header(&header.cells.join(",")),
            "line {}: {} is ambiguous, as either column may be the weights; name them \"symbol\" and \"count\"",
            header.line,
            excerpt(header.text)
        );
        table.whole_counts = names::is_whole_count(header.cell(columns.count));
        // A phrase with a number at its end, set off by a blank line, is a title.
        let is_title =
            |pair: &[Row]| joined.contains(&pair[0].line) && pair[0].line + 1 < pair[1].line;
        let above =
            rows[..=at].windows(2).filter(|pair| pair[0].is_data(separator) && !is_title(pair));
        table.warnings.extend(above.map(|pair| left_out(&pair[0], "is above the header")));
        let width = header.cells.iter().rposition(|cell| !cell.is_empty()).unwrap_or(0) + 1;
        let is_wide = |row: &&Row| row.cells.iter().skip(width).any(|cell| !cell.is_empty());
        if let Some(row) = rows[at..].iter().find(is_wide) {
            bail!("{}, more than the header on line {}{QUOTE}", cells_of(row), header.line);
        }
        (at + 1, columns)
    } else {
        let start = find_start(&rows, separator, &joined)?;
        if let Some(row) = rows[..start].last() {
            ensure!(
                separator != NONE || !names::is_header(row.text),
                "line {} names two columns, but line {} has one cell",
                row.line,
                rows[start].line
            );
            // Only the row just above the data could be taken for a part of it.
            table.whole_counts = separator == NONE && names::is_whole_count(row.text);
            if names::count_rank(row.text).is_none() {
                table.warnings.push(left_out(row, "is taken as a title or a header"));
            }
        }
        if start == 0 && commented.is_empty() && seems_a_heading(&rows) {
            let (line, text) = (rows[0].line, excerpt(rows[0].text));
            table.warnings.push(format!(
                "line {line} ({text}) is read as data; if it is a heading, {ADD_A_HEADER}"
            ));
        }
        (start, guess_columns(&rows[start..], separator)?)
    };

    for mut row in rows.into_iter().skip(start) {
        let (line, text) = (row.line, row.text);
        let mut cell = |column: usize| row.cells.get_mut(column).map(take).unwrap_or_default();
        let (symbol, count) = (columns.symbol.map(&mut cell), cell(columns.count));
        let unnamed = symbol.as_deref() == Some("") && !text.contains("\"\"");
        ensure!(!unnamed, "line {line} has no symbol{QUOTE}");
        table.entries.push(Entry { line, symbol, count });
    }
    unquote(&mut table.entries);
    Ok(table)
}

/// Takes off single quotes, if they are around every symbol.
fn unquote(entries: &mut [Entry]) {
    let inside = |entry: &Entry| {
        Some(entry.symbol.as_deref()?.strip_prefix('\'')?.strip_suffix('\'')?.to_owned())
    };
    let symbols: Option<Vec<String>> = entries.iter().map(inside).collect();
    for (entry, symbol) in entries.iter_mut().zip(symbols.unwrap_or_default()) {
        entry.symbol = Some(symbol.into());
    }
}

/// Whether the first row, for all its number, stands apart like a title or reads `word,2024`.
fn seems_a_heading(rows: &[Row]) -> bool {
    let [first, second, .., last] = rows else { return false };
    let apart = first.line + 1 < second.line && last.line - second.line == rows.len() - 2;
    apart || names::is_symbol(first.cell(0)) && matches!(first.cell(1).parse(), Ok(1900..2100))
}

const QUOTE: &str = "; a cell with a separator in it needs quotes";

fn left_out(row: &Row, why: &str) -> String {
    format!("line {} ({}) {why}, and is left out", row.line, excerpt(row.text))
}

fn cells_of(row: &Row) -> String {
    format!("line {} has {}", row.line, counted(row.filled().count() as u64, "cell"))
}

/// Where spaces separate a count from a phrase, makes each phrase one cell. Gives their lines.
fn join_phrases(rows: &mut [Row]) -> Vec<usize> {
    rows.iter_mut().for_each(|row| {
        row.cells.truncate(row.cells.len() - usize::from(row.text.ends_with([' ', '\t'])))
    });
    let most_rows = |is_count: fn(usize, usize) -> bool| {
        let fits = |row: &&Row| {
            let mut cells = row.cells.iter().enumerate();
            cells.all(|(at, cell)| number::is_one(cell) == is_count(at, row.cells.len()))
        };
        2 * rows.iter().filter(fits).count() > rows.iter().filter(|row| row.has_number()).count()
    };
    let count_first = most_rows(|at, _| at == 0);
    if !count_first && !most_rows(|at, cells| at + 1 == cells) {
        return Vec::new();
    }
    let mut lines = Vec::new();
    for row in rows.iter_mut().filter(|row| row.cells.len() > 2) {
        let last = row.cells.len() - 1;
        let (count, phrase) = if count_first { (0, 1..last + 1) } else { (last, 0..last) };
        if number::is_one(row.cell(count)) {
            let text = row.cells[phrase.clone()].join(" ");
            row.cells.splice(phrase, [text.into()]);
            lines.push(row.line);
        }
    }
    lines
}

/// The first header that has data below it, or the last of several in a row.
fn find_header(rows: &[Row], separator: &str) -> Option<(usize, Columns)> {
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
        let cells: Vec<&str> = row.cells.iter().map(|cell| &**cell).collect();
        let (named_symbol, named_count) = names::pick(&cells);
        let count = named_count.or_else(|| only_other(named_symbol?))?;
        let symbol = named_symbol.or_else(|| only_other(count))?;
        // Between spaces, the words of a title look like cells: "Frequency table".
        let is_title = separator == SPACES && (named_count.is_none() || named_symbol.is_none());
        let mut below = rows[at + 1..].iter().take(HEADER_ROWS);
        let fits = below.any(|it| {
            number::is_one(it.cell(count))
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

/// The first row of data, where no header says. `joined` are the lines that hold phrases.
fn find_start(rows: &[Row], separator: &str, joined: &[usize]) -> Result<usize> {
    let is_data = |row: &Row| row.is_data(separator) || row.filled().any(names::is_failed_number);
    let mut start = rows.iter().position(is_data).unwrap_or(0);
    let lone_phrase = joined == [rows[start].line] && start + 1 < rows.len();
    if lone_phrase {
        start += 1 + rows[start + 1..].iter().position(is_data).unwrap_or(0);
    }
    if let Some(above) = rows[..start].last().filter(|row| row.line + 1 == rows[start].line) {
        let numeric_end = |cell: &str| {
            cell.trim_start_matches('-').starts_with(char::is_numeric)
                || cell.ends_with(char::is_numeric)
        };
        ensure!(
            above.text.starts_with('#') || !above.filled().any(numeric_end),
            "line {}: {} is ambiguous, as it may be a title or a row; put a blank line after a \
             title, or a header above a row",
            above.line,
            excerpt(above.text)
        );
    }
    Ok(start)
}

fn guess_columns(rows: &[Row], separator: &str) -> Result<Columns> {
    let first = &rows[0];
    if separator == NONE {
        if let Some(row) = rows.iter().find(|row| row.cell(0).contains([' ', '\t', ';'])) {
            bail!("line {}: {} is not one count, as other lines are", row.line, excerpt(row.text));
        }
        return Ok(Columns { symbol: None, count: 0 });
    }
    let widest = rows.iter().rev().max_by_key(|row| row.filled().count()).unwrap_or(first);
    let filled: Vec<usize> =
        (0..widest.cells.len()).filter(|&at| !widest.cell(at).is_empty()).collect();
    let &[left, right] = &filled[..] else {
        match rows.iter().find(|row| row.filled().count() == 2) {
            Some(other) => bail!("{}, but {}{QUOTE}", cells_of(widest), cells_of(other)),
            None => bail!("{}; give one count a line, or {ADD_A_HEADER}", cells_of(widest)),
        }
    };

    let cells = |column| rows.iter().map(move |row| row.cell(column));
    let is_counts =
        |column| 2 * cells(column).filter(|cell| stands_for_count(cell)).count() >= rows.len();
    let has_counts = is_counts(right) && cells(right).any(number::is_one);
    if is_counts(left) && !has_counts && !cells(right).all(number::is_negative) {
        return Ok(Columns { symbol: Some(right), count: left });
    }
    if cells(left).all(number::is_one) {
        let is_ids = |column| cells(column).all(|cell| number::id(cell).is_some());
        ensure!(
            is_ids(left) || !is_ids(right),
            "line {} is ambiguous, as either number may be the weight; {ADD_A_HEADER}",
            first.line
        );
        let padded = |row: &&Row| matches!(row.cell(right).as_bytes(), [b'0', b'0'..=b'9', ..]);
        if let Some(row) = rows.iter().find(padded).filter(|_| separator == ",") {
            bail!(
                "line {}: {} is ambiguous, as it may be one number or two; write numbers without \
                 commas, or {ADD_A_HEADER}",
                row.line,
                excerpt(row.text)
            );
        }
    }
    Ok(Columns { symbol: Some(left), count: right })
}
