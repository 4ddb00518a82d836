//! Splits lines into rows of cells. Each separator is tried, and the one that gives the most rows
//! of data is used.

use std::borrow::Cow;

use anyhow::{Result, bail, ensure};

use super::filler::{comment, is_filler};
use super::hints::{ColumnChoice, Hints};
use super::names;
use super::number::{self, DecimalMark};
use crate::text::{counted, excerpt};

/// Stands for any run of spaces and tabs.
pub const SPACES: &str = " ";
/// The separator of a file with one cell a line. It divides no line, since no line holds it.
pub const NO_SEPARATOR: &str = "\n";
/// The separators that are tried. An earlier one wins a tie.
const SEPARATORS: [&str; 12] =
    ["\t", ";", "|", ",", ": ", " = ", " -> ", " => ", SPACES, "=", ":", NO_SEPARATOR];
pub const QUOTE_ADVICE: &str = "; a cell with a separator in it needs quotes";
const BLANKS: [char; 2] = [' ', '\t'];

pub struct Row<'a> {
    pub line: usize,
    /// The row's first line as it was written.
    pub text: &'a str,
    pub cells: Vec<Cow<'a, str>>,
}

impl<'a> Row<'a> {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// The cells that hold something.
    pub fn filled(&self) -> impl DoubleEndedIterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| &**cell).filter(|cell| !cell.is_empty())
    }

    /// The whole line, without the separators and quotes at its ends.
    pub fn as_one_cell(&self) -> &'a str {
        self.text.trim_matches(|mark: char| mark.is_whitespace() || ",;|\"".contains(mark))
    }

    pub fn texts(&self) -> Vec<&str> {
        self.cells.iter().map(|cell| &**cell).collect()
    }

    /// The row as a message names it: `line 3 ("a,5")`.
    pub fn place(&self) -> String {
        format!("line {} ({})", self.line, excerpt(self.text))
    }

    /// The number of cells, as a message gives it: `line 3 has 2 cells`.
    pub fn describe_width(&self) -> String {
        format!("line {} has {}", self.line, counted(self.filled().count() as u64, "cell"))
    }

    pub fn has_number(&self) -> bool {
        self.filled().any(number::is_weight)
    }

    /// Whether this could be a row of data, even if its count is negative or a word such as `NaN`.
    pub fn is_data(&self, separator: &str) -> bool {
        self.filled().any(stands_for_count)
            && (separator == NO_SEPARATOR || self.filled().count() > 1)
    }
}

/// Whether `cell` is a weight, or a faulty one that deserves its own error.
pub fn stands_for_count(cell: &str) -> bool {
    number::is_weight(cell) || number::is_negative(cell) || names::is_failed_number(cell)
}

pub struct Rows<'a> {
    pub separator: &'static str,
    pub rows: Vec<Row<'a>>,
    /// Comments that could also be rows.
    pub commented: Vec<Row<'a>>,
}

pub fn split<'a>(text: &'a str, hints: &Hints) -> Result<Rows<'a>> {
    let is_one_column = hints.columns == Some(ColumnChoice::OneCountPerLine);
    let separator = if is_one_column { NO_SEPARATOR } else { choose_separator(text, hints)? };
    let (mut rows, mut commented, mut in_data) = (Vec::new(), Vec::new(), false);
    let (mut rest, mut line) = (text, 1);
    while !rest.is_empty() {
        let (row, after) = take_row(rest, line, separator);
        line += rest[..rest.len() - after.len()].matches('\n').count();
        rest = after;
        if let Some(text) = comment(row.text) {
            let inner = take_row(text, row.line, separator).0;
            // numpy and gnuplot write their headers as comments.
            if !in_data && names::is_header(&inner.cells.join(",")) && !inner.has_number() {
                rows.push(inner);
            } else if inner.is_data(separator) && (in_data || separator != SPACES) {
                commented.push(row);
            }
        } else if separator == NO_SEPARATOR && row.text.trim() == "\"\"" {
            // CSV writes a missing value as `""`. Skipping one among the counts would shift the
            // later ids.
            let counts_follow = if in_data { rest } else { first_line(rest) };
            ensure!(!counts_follow.contains(char::is_numeric), "line {} has no count", row.line);
        } else if !is_filler(row.text) || row.has_number() {
            in_data = in_data || row.is_data(separator);
            rows.push(row);
        }
    }
    // Tabs may be repeated to line two columns up.
    if separator == "\t" && rows.iter().all(|row| row.filled().count() <= 2) {
        let repeated = rows.iter_mut().filter(|row| row.filled().count() == 2);
        repeated.for_each(|row| row.cells.retain(|cell| !cell.is_empty()));
    }
    Ok(Rows { separator, rows, commented })
}

fn choose_separator(text: &str, hints: &Hints) -> Result<&'static str> {
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !is_filler(line));
    let lines: Vec<(usize, &str)> = lines.take(1000).collect();
    // Titles are at the top and must not outvote a short table, so the first lines get no vote.
    let voters = &lines[(lines.len() / 2).min(10)..];
    let under =
        |separator| voters.iter().map(move |&(line, text)| take_row(text, line, separator).0);
    let has_decimal_commas = hints.decimal_mark == Some(DecimalMark::Comma);
    let inner_marks: &[char] = if has_decimal_commas { &[' '] } else { &[' ', ','] };
    let votes = |separator, voters: &[(usize, &str)]| {
        let plain = |row: &Row| separator != NO_SEPARATOR || !row.cell(0).contains(inner_marks);
        let rows = voters.iter().map(|&(line, text)| take_row(text, line, separator).0);
        rows.filter(|row| row.is_data(separator) && plain(row)).count()
    };
    let score = |&separator: &&'static str| {
        // The most votes win, and the other three fields break a tie, in order. A decimal comma is
        // no separator. One count a line wins if most lines of the whole file are such, since a
        // remark among the voters may hide that. Last, a single line such as `0,5 0,25 0,25` is cut
        // where that gives a list of numbers.
        let is_allowed = !(has_decimal_commas && separator == ",");
        let is_bare_counts =
            separator == NO_SEPARATOR && 2 * votes(NO_SEPARATOR, &lines) > lines.len();
        let is_list = |row: Row| row.filled().count() > 2 && row.filled().all(number::is_weight);
        let gives_list = lines.len() == 1 && under(separator).all(is_list);
        (votes(separator, voters), is_allowed, is_bare_counts, gives_list)
    };
    let separator = SEPARATORS.into_iter().rev().max_by_key(score).unwrap_or(NO_SEPARATOR);
    if votes(separator, voters) == 0 {
        return Ok(NO_SEPARATOR);
    }

    // `a 0,5` is the symbol `a` with half a count, or the symbol `a 0` with five.
    let decimal = |row: Row| {
        row.cells.len() == 2 && !row.cell(0).contains(',') && number::is_weight(row.cell(1))
    };
    let named =
        lines.iter().any(|(_, text)| text.contains(',') && !text.contains(char::is_numeric));
    let is_decided = named || hints.columns.is_some() || hints.decimal_mark.is_some();
    if separator == "," && !is_decided && under(SPACES).all(decimal) {
        let mut firsts: Vec<_> = under(SPACES).map(|row| row.cell(0).to_owned()).collect();
        firsts.dedup();
        if firsts.len() == voters.len() {
            let (line, text) = voters[0];
            bail!(
                "line {line}: {} is ambiguous, as the comma may separate cells \
                 (--columns 1,2) or be part of a number (--decimal-mark comma)",
                excerpt(text)
            );
        }
    }
    Ok(separator)
}

/// The row at the start of `text`, and what follows it.
fn take_row<'a>(text: &'a str, line: usize, separator: &str) -> (Row<'a>, &'a str) {
    let mut row = Row { line, text: first_line(text), cells: Vec::with_capacity(2) };
    if separator == NO_SEPARATOR {
        row.cells.push(row.as_one_cell().into());
        let rest = text.get(row.text.len() + 1..).unwrap_or_default();
        return (row, rest);
    }
    let mut rest = text;
    loop {
        if separator == SPACES {
            rest = rest.trim_start_matches(BLANKS);
        }
        let (cell, after) = take_quoted(rest, separator).unwrap_or_else(|| {
            let (cell, after) = rest.split_at(cell_size(rest, separator));
            // A lone space is a symbol, and more of them are padding.
            (if cell == " " && row.cells.is_empty() { cell } else { cell.trim() }.into(), after)
        });
        row.cells.push(cell);
        if after.is_empty() || after.starts_with('\n') {
            return (row, after.get(1..).unwrap_or_default());
        }
        rest = &after[separator.len()..];
    }
}

fn first_line(text: &str) -> &str {
    text.split_once('\n').map_or(text, |(line, _)| line)
}

/// The bytes before the next separator or line end.
fn cell_size(text: &str, separator: &str) -> usize {
    let ends = |&(at, letter): &(usize, char)| match separator {
        SPACES => letter == '\n' || BLANKS.contains(&letter),
        _ => letter == '\n' || text[at..].starts_with(separator),
    };
    text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
}

/// A cell in quotes and what follows it. A quote that opens no such cell is part of a symbol.
fn take_quoted<'a>(text: &'a str, separator: &str) -> Option<(Cow<'a, str>, &'a str)> {
    let inside = text.trim_start_matches(' ').strip_prefix('"')?;
    let mut size = inside.find('"')?;
    while inside[size + 1..].starts_with('"') {
        size += 2 + inside[size + 2..].find('"')?;
    }
    let (cell, after) = (&inside[..size], &inside[size + 1..]);
    let (padding, after) = after.split_at(cell_size(after, separator));
    // A cell may span lines, but not swallow what is a whole row by itself.
    let swallows =
        cell.split_once('\n').is_some_and(|(line, _)| cell_size(line, separator) < line.len());
    let cell = if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() };
    (padding.trim().is_empty() && !swallows).then_some((cell, after))
}
