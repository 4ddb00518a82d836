//! Where a table's data starts and ends, and which of its columns are the symbol and the count.
//!
//! `--columns`, or a header that names the counts, settles this. Without either, the data starts at
//! the first row with a number, and the column of numbers is the count. If both columns are
//! numbers, `readings` decides.

use std::mem::take;

use anyhow::{Context, Result, bail, ensure};

use super::header::{self, Columns, HEADER_ROWS};
use super::hints::{Column, ColumnChoice, Hints};
use super::margins::Margins;
use super::readings::{NumberPairs, Reading};
use super::rows::{NO_SEPARATOR, QUOTE_ADVICE, Row, Rows, SPACES, stands_for_count};
use super::table::{Entry, Table};
use super::{list, names, number};
use crate::text::excerpt;

const NAME_THE_COLUMNS: &str = "use --columns SYMBOL,COUNT, or add the header \"symbol,count\"";

/// Drops the rows that are not data, picks two columns of the rest, and makes entries of them.
struct ColumnPicker<'a> {
    rows: Vec<Row<'a>>,
    separator: &'static str,
    /// The lines on which several words were joined into one symbol.
    phrases: Vec<usize>,
    table: Table<'a>,
}

/// The table of symbols and counts that `rows` hold.
pub fn pick<'a>(
    Rows { separator, mut rows, commented }: Rows<'a>,
    hints: &Hints,
) -> Result<Table<'a>> {
    let mut table = Table::default();
    table.warnings.extend(commented.iter().map(|row| left_out(row, "is taken as a comment")));
    let Some(first) = rows.first() else { return Ok(table) };
    if !rows.iter().flat_map(Row::filled).any(stands_for_count) {
        bail!("no line has a count; line {} is {}", first.line, excerpt(first.text));
    }
    let notes = rows.drain(rows.len() - count_notes(&rows, separator)..);
    table.warnings.extend(notes.map(|row| left_out(&row, "is taken as a note below the table")));
    if let Some(entries) = list::transposed(&rows).filter(|_| hints.columns.is_none()) {
        return Ok(Table { entries, ..table });
    }
    header::name_row_numbers(&mut rows, separator);
    let phrases = if separator == SPACES { join_phrases(&mut rows) } else { Vec::new() };
    let mut picker = ColumnPicker { rows, separator, phrases, table };

    let columns = match (&hints.columns, header::find(&picker.rows, separator)) {
        (Some(ColumnChoice::Given { symbol, count }), _) => {
            picker.use_given_columns(symbol.as_ref(), count, hints)?
        }
        (None, Some((at, columns))) => picker.skip_header(at, columns)?,
        (choice, _) => {
            let has_one_heading = picker.skip_titles()?;
            let is_list = choice.is_none() && list::is_list(&picker.rows);
            if is_list || *choice == Some(ColumnChoice::AllCells) {
                let entries = list::entries(&picker.rows, separator, hints.decimal_mark)?;
                return Ok(Table { entries, ..picker.table });
            }
            picker.guess_columns(has_one_heading, hints)?
        }
    };
    picker.into_table(columns)
}

impl<'a> ColumnPicker<'a> {
    /// Finds the columns that the user has named, and drops the rows above the data.
    fn use_given_columns(
        &mut self,
        symbol: Option<&Column>,
        count: &Column,
        hints: &Hints,
    ) -> Result<Columns> {
        // A Markdown table starts each row with an empty cell, which nobody would count.
        let margin = usize::from(
            self.rows.iter().rev().take(2).all(|row| row.text.trim_start().starts_with('|')),
        );
        let under = |(at, row): (usize, &Row)| {
            let names = &row.texts()[margin.min(row.cells.len())..];
            let symbol = match symbol {
                Some(column) => Some(margin + column.find(names)?),
                None => None,
            };
            Some((at, Columns { symbol, count: margin + count.find(names)? }))
        };
        let found = self.rows.iter().take(HEADER_ROWS).enumerate().find_map(under);
        let (header, columns) = found.context("no header has the names in --columns")?;
        let is_data = |row: &Row| stands_for_count(row.cell(columns.count));
        let start = self.rows[header..].iter().position(is_data);
        let start = header + start.context("no line has a count where --columns says")?;
        let above = self.rows.drain(..start).next_back();
        match above.filter(|row| row.filled().count() > 1) {
            Some(header) => {
                self.table.whole_counts = names::is_whole_count(header.cell(columns.count))
            }
            None => self.skip_numbered_titles(columns, hints),
        }
        Ok(columns)
    }

    /// Drops the header, which is row `at`, and whatever stands above it.
    fn skip_header(&mut self, at: usize, columns: Columns) -> Result<Columns> {
        header::check(&self.rows[at..], columns)?;
        self.table.whole_counts = names::is_whole_count(self.rows[at].cell(columns.count));
        for pair in self.rows[..=at].windows(2).filter(|pair| pair[0].is_data(self.separator)) {
            // A phrase with a number at its end, set off by a blank line, is plainly a title.
            if !(self.phrases.contains(&pair[0].line) && pair[0].line + 1 < pair[1].line) {
                self.table.warnings.push(left_out(&pair[0], "is above the header"));
            }
        }
        // DuckDB, Polars and R's tibbles print each column's type below its name.
        let has_types =
            self.rows.get(at + 1).is_some_and(|row| names::is_type(row.cell(columns.count)));
        self.rows.drain(..=at + usize::from(has_types));
        Ok(columns)
    }

    /// Drops the rows above the first that could be data. Gives whether the last of them is one
    /// word that names a column of weights.
    fn skip_titles(&mut self) -> Result<bool> {
        let start = find_start(&self.rows, self.separator, &self.phrases)?;
        let first_line = self.rows[start].line;
        let Some(row) = self.rows.drain(..start).next_back() else { return Ok(false) };
        let text = row.text.trim();
        ensure!(
            self.separator != NO_SEPARATOR || !names::is_header(text),
            "line {} names two columns, but line {first_line} has one cell",
            row.line
        );
        self.table.whole_counts = names::is_whole_count(text) && row.filled().count() == 1;
        // Only the row just above the data could be mistaken for a part of it.
        let names_weights = names::count_rank(text).is_some();
        if !names_weights && !names::is_symbol(text) {
            self.table.warnings.push(left_out(&row, "is taken as a title or a header"));
        }
        Ok(names_weights && row.filled().count() == 1 && !text.contains(' '))
    }

    /// Drops first rows such as `Top 10` and a last one such as `Page 1`, unless the user has said
    /// where the table starts.
    fn skip_numbered_titles(&mut self, Columns { symbol, count }: Columns, hints: &Hints) {
        if hints.skip_lines.is_none() {
            let all = Margins { rows: &self.rows, separator: self.separator, symbol, count };
            let titles = all.count_titles(&mut self.table.warnings);
            self.rows.drain(..titles);
            let rest = Margins { rows: &self.rows, separator: self.separator, symbol, count };
            if rest.ends_with_footer(&mut self.table.warnings) {
                self.rows.pop();
            }
        }
    }

    /// Picks the columns of a table that has no header for them. `has_one_heading` says that one
    /// word which names weights, such as `count`, stood above the rows.
    fn guess_columns(&mut self, has_one_heading: bool, hints: &Hints) -> Result<Columns> {
        let one_column = Columns { symbol: None, count: 0 };
        if self.separator == NO_SEPARATOR {
            let is_several =
                |cell: &str| cell.contains([' ', '\t', ';']) && !number::is_weight(cell);
            if let Some(row) = self.rows.iter().find(|row| is_several(row.cell(0))) {
                bail!(
                    "line {}: {} is not one count, as other lines are",
                    row.line,
                    excerpt(row.text)
                );
            }
            self.skip_numbered_titles(one_column, hints);
            return Ok(one_column);
        }
        let (left, right) = two_columns(&self.rows)?;
        let is_counts = |rows: &[Row], column| {
            2 * rows.iter().filter(|row| stands_for_count(row.cell(column))).count() >= rows.len()
        };
        let right_cells = || self.rows.iter().map(|row| row.cell(right));
        let right_has_counts = is_counts(&self.rows, right) && right_cells().any(number::is_weight)
            || right_cells().all(number::is_negative);
        let right_has_labels =
            right_cells().any(|cell| !cell.is_empty() && !number::is_weight(cell));
        let count_is_first = is_counts(&self.rows, left) && !right_has_counts && right_has_labels;
        let (symbol, count) = if count_is_first { (right, left) } else { (left, right) };
        let columns = Columns { symbol: Some(symbol), count };
        self.skip_numbered_titles(columns, hints);
        if count_is_first || !self.rows.iter().all(|row| number::is_weight(row.cell(left))) {
            return Ok(columns);
        }

        let is_ids = |column| self.rows.iter().all(|row| number::id(row.cell(column)).is_some());
        ensure!(
            is_ids(left)
                || !is_ids(right)
                || self.rows.iter().all(|it| number::is_weight(it.as_one_cell())),
            "line {} is ambiguous, as either number may be the weight; {NAME_THE_COLUMNS}",
            self.rows[0].line
        );
        if let ([row], true) = (&self.rows[..], is_ids(left)) {
            self.table.warnings.push(format!(
                "{} is read as a symbol and its count (--columns 1,2), but may be two counts \
                 (--columns all)",
                row.place()
            ));
            return Ok(columns);
        }
        let pairs = NumberPairs {
            rows: &self.rows,
            left,
            right,
            separator: self.separator,
            has_one_heading,
        };
        let (reading, warning) = pairs.weigh()?;
        self.table.warnings.extend(warning);
        Ok(match reading {
            Reading::SymbolThenCount => columns,
            Reading::CountThenSymbol => Columns { symbol: Some(right), count: left },
            Reading::OneNumber => {
                self.rows.iter_mut().for_each(|row| row.cells = vec![row.as_one_cell().into()]);
                one_column
            }
        })
    }

    fn into_table(mut self, columns: Columns) -> Result<Table<'a>> {
        for mut row in self.rows {
            let (line, text) = (row.line, row.text);
            let mut cell = |column: usize| row.cells.get_mut(column).map(take).unwrap_or_default();
            let (symbol, count) = (columns.symbol.map(&mut cell), cell(columns.count));
            let unnamed = symbol.as_deref() == Some("") && !text.contains("\"\"");
            ensure!(!unnamed, "line {line} has no symbol{QUOTE_ADVICE}");
            self.table.entries.push(Entry { line, symbol, count });
        }
        unquote(&mut self.table.entries);
        Ok(self.table)
    }
}

fn left_out(row: &Row, why: &str) -> String {
    format!("{} {why}, and is left out", row.place())
}

/// How many of the last rows are notes: rows with no count, which a blank line sets off.
fn count_notes(rows: &[Row], separator: &str) -> usize {
    let is_note = |row: &&Row| !row.is_data(separator) && !row.filled().any(stands_for_count);
    let start = rows.len() - rows.iter().rev().take_while(is_note).count();
    let is_set_off =
        start > 0 && rows.get(start).is_some_and(|it| rows[start - 1].line + 1 < it.line);
    if is_set_off { rows.len() - start } else { 0 }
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

/// In a table whose cells are separated by spaces, joins the words of each symbol into one cell, so
/// that `New York 30` has two. Gives the lines on which it did so. Nothing is joined unless most
/// rows have their only number at the same end.
fn join_phrases(rows: &mut [Row]) -> Vec<usize> {
    rows.iter_mut().for_each(|row| {
        row.cells.truncate(row.cells.len() - usize::from(row.text.ends_with([' ', '\t'])))
    });
    let most_rows = |is_count: fn(usize, usize) -> bool| {
        let fits = |row: &&Row| {
            let mut cells = row.cells.iter().enumerate();
            cells.all(|(at, cell)| number::is_weight(cell) == is_count(at, row.cells.len()))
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
        if number::is_weight(row.cell(count)) {
            let text = row.cells[phrase.clone()].join(" ");
            row.cells.splice(phrase, [text.into()]);
            lines.push(row.line);
        }
    }
    lines
}

/// The index of the first row of data in a table with no header. `phrases` are the lines on which
/// [`join_phrases`] joined words. If the first such row is the only phrase, it is a title.
fn find_start(rows: &[Row], separator: &str, phrases: &[usize]) -> Result<usize> {
    let is_data = |row: &Row| row.is_data(separator) || row.filled().any(names::is_failed_number);
    // A number inside a phrase, as in `Top 100 words`, is no count.
    let is_sentence = |row: &Row| {
        let ends = [row.filled().next(), row.filled().next_back()];
        separator == SPACES && !ends.into_iter().flatten().any(stands_for_count)
    };
    let first_row = rows.iter().position(|row| is_data(row) && !is_sentence(row));
    let mut start = first_row.or(rows.iter().position(is_data)).unwrap_or(0);
    let lone_phrase = phrases == [rows[start].line] && start + 1 < rows.len();
    if lone_phrase {
        start += 1 + rows[start + 1..].iter().position(is_data).unwrap_or(0);
    }
    if let Some(above) = rows[..start].last().filter(|row| row.line + 1 == rows[start].line) {
        let numeric_end = |cell: &str| {
            cell.trim_start_matches('-').starts_with(char::is_numeric)
                || cell.ends_with(char::is_numeric)
        };
        ensure!(
            above.text.starts_with('#')
                || names::is_title(above.text)
                || !above.filled().any(numeric_end),
            "line {0}: {1} is ambiguous, as it may be a title (--skip-lines {0}) or a row that is \
             laid out unlike the others",
            above.line,
            excerpt(above.text)
        );
    }
    Ok(start)
}

/// The two columns that are not empty. A third is allowed in front if it only numbers the rows.
fn two_columns(rows: &[Row]) -> Result<(usize, usize)> {
    let widest = rows.iter().rev().max_by_key(|row| row.filled().count()).unwrap_or(&rows[0]);
    let filled: Vec<usize> =
        (0..widest.cells.len()).filter(|&at| !widest.cell(at).is_empty()).collect();
    let counts_up_from = |first, column| {
        (first..).zip(rows).all(|(at, row)| number::id(row.cell(column)) == Some(at))
    };
    match filled[..] {
        [left, right] => Ok((left, right)),
        [rank, label, count]
            if rows.len() > 1
                && (counts_up_from(0, rank) || counts_up_from(1, rank))
                && rows.iter().any(|row| !number::is_weight(row.cell(label)))
                && rows.iter().all(|row| number::is_weight(row.cell(count))) =>
        {
            Ok((label, count))
        }
        _ => match rows.iter().find(|row| row.filled().count() == 2) {
            Some(other) => {
                bail!("{}, but {}{QUOTE_ADVICE}", widest.describe_width(), other.describe_width())
            }
            None if widest.filled().all(number::is_weight) => bail!(
                "{}; use --columns all if every number is a count, or else --columns SYMBOL,COUNT",
                widest.describe_width()
            ),
            None => bail!("{}; {NAME_THE_COLUMNS}", widest.describe_width()),
        },
    }
}
