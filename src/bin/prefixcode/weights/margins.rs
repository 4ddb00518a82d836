//! Weighs the signs that a first row with a number in it, such as `Top 10`, is a title, and
//! that a last one, such as `Page 1`, is a footer.
//!
//! Such a line differs from the table's rows. A strong sign of that scores 2 points, and a weak one
//! scores 1. A row with many points is left out, and a row with a few is kept; both get a warning.
//! Above `the 800`, `of 400` and `and 200`, the row `Top 10` scores 4: 2 for the word "top", 1 for
//! its capital, and 1 for breaking the falling order of the counts.

use super::names;
use super::number::{self, Decimal, DecimalMark};
use super::rows::{Row, SPACES};

/// The score from which a row is reported as doubtful.
const DOUBTFUL: u32 = 2;
/// The score from which a row is left out.
const CONVINCING: u32 = 4;
/// How many lines of titles are looked for.
const MOST_TITLES: usize = 3;
/// How many rows a title is compared with.
const COMPARED_ROWS: usize = 50;

/// The rows of a table, and the columns that were picked as its symbols and its counts.
pub struct Margins<'a> {
    pub rows: &'a [Row<'a>],
    pub separator: &'a str,
    pub symbol: Option<usize>,
    pub count: usize,
}

impl Margins<'_> {
    /// How many rows to leave out as titles. Adds the warnings about them.
    pub fn count_titles(&self, warnings: &mut Vec<String>) -> usize {
        let candidates = self.rows.len().saturating_sub(2).min(MOST_TITLES);
        let is_title = |&at: &usize| {
            self.score_title(at, at + 1) >= CONVINCING
                && (0..at).all(|above| self.score_title(above, at + 1) >= DOUBTFUL)
        };
        let titles = (0..candidates).rfind(is_title).map_or(0, |last| last + 1);
        for row in &self.rows[..titles] {
            let (place, above) = (row.place(), row.line - 1);
            warnings.push(format!(
                "{place} is taken as a title, and is left out; --skip-lines {above} keeps it"
            ));
        }
        if titles == 0 && candidates > 0 && self.score_title(0, 1) >= DOUBTFUL {
            let (place, line) = (self.rows[0].place(), self.rows[0].line);
            warnings.push(format!(
                "{place} is read as data; if it is a heading, use --skip-lines {line}"
            ));
        }
        titles
    }

    /// Whether to leave out the last row. Adds the warning about it.
    pub fn ends_with_footer(&self, warnings: &mut Vec<String>) -> bool {
        let [above @ .., last] = self.rows else { return false };
        let others = &above[above.len().saturating_sub(COMPARED_ROWS)..];
        // A row that is named as a total is checked against the sum later.
        let is_label = self.symbol.is_some_and(|column| !names::is_total(last.cell(column)));
        if others.len() < 2 || !is_label || others[others.len() - 1].line + 1 == last.line {
            return false;
        }
        let (score, place) = (self.score(last, others, true), last.place());
        match score {
            CONVINCING.. => warnings.push(format!(
                "{place} is taken as a footer, and is left out; --skip-lines 0 keeps it"
            )),
            // The blank line above the row has scored 2. That is common between rows, so it takes
            // one more sign to get a warning.
            3 => warnings.push(format!("{place} is read as data; if it is a footer, remove it")),
            _ => {}
        }
        score >= CONVINCING
    }

    /// The points for row `at` being a title above the rows from `start` on.
    fn score_title(&self, at: usize, start: usize) -> u32 {
        let below = &self.rows[start..self.rows.len().min(start + COMPARED_ROWS)];
        self.score(&self.rows[at], below, self.rows[start - 1].line + 1 < below[0].line)
    }

    /// The points for `row` being no part of the table that has the rows `others`. `is_apart` is
    /// whether a blank line stands between them.
    fn score(&self, row: &Row, others: &[Row], is_apart: bool) -> u32 {
        let label = |row| self.symbol.map_or("", |column| Row::cell(row, column));
        let count = |row: &Row| {
            Decimal::parse(row.cell(self.count), DecimalMark::Point)
                .map_or(0.0, Decimal::approximate)
        };
        let only_here = |test: &dyn Fn(&Row) -> bool| test(row) && !others.iter().any(test);

        let is_unbroken = others[others.len() - 1].line - others[0].line == others.len() - 1;
        let is_set_off = is_unbroken && is_apart;
        let is_year = only_here(&|it| matches!(it.cell(self.count).parse(), Ok(1900..2100)));
        let is_capitalised = label(row).starts_with(char::is_uppercase)
            && !others.iter().any(|it| label(it).starts_with(char::is_uppercase));
        let labels_ascend = label(row) < label(&others[0]) && others.iter().map(label).is_sorted();
        let breaks_order = others.len() > 2
            && row.line < others[0].line
            && !labels_ascend
            && others.iter().rev().map(count).is_sorted()
            && count(row) < count(&others[0]);
        let is_only_text = self.symbol.is_some()
            && number::id(label(row)).is_none()
            && others.iter().all(|it| number::id(label(it)).is_some());
        // A title is usually typed as a phrase, so `table,500` needs another sign against it.
        let is_phrase = matches!(self.separator, SPACES | ": ");
        let stands_out = is_phrase || is_capitalised || breaks_order || is_only_text;
        let has_title_word = stands_out
            && names::is_title(label(row))
            && !others.iter().any(|it| names::is_title(label(it)))
            || names::is_symbol(label(row)) && is_year;
        let counts_the_rows = count(row) == others.len() as f64;

        let strong = [
            is_set_off,
            has_title_word,
            is_only_text && (is_phrase || has_title_word),
            self.separator == SPACES && breaks_alignment(row, others),
            has_title_word && counts_the_rows,
        ];
        let strong = 2 * strong.iter().filter(|&&sign| sign).count();
        // These signs are common among true rows, so one alone is not worth a warning.
        let weak = [is_capitalised, breaks_order, is_year].iter().filter(|&&sign| sign).count();
        (strong + weak) as u32
    }
}

/// Whether the rows `others` are padded to line up their last cells, and `row` is out of line.
fn breaks_alignment(row: &Row, others: &[Row]) -> bool {
    let end = |row: &Row| row.text.trim_end().chars().count();
    let last_width = |row: &Row| row.filled().next_back().map_or(0, |it| it.chars().count());
    // A quoted cell may go on over further lines, and so be wider than the row's first line.
    let start = |row: &Row| end(row).saturating_sub(last_width(row));
    let is_padded = |row: &Row| row.text.trim_end().contains("  ") || row.text.starts_with(' ');
    let is_shared =
        |edge: &dyn Fn(&Row) -> usize| others.iter().all(|it| edge(it) == edge(&others[0]));
    let shared: Vec<&dyn Fn(&Row) -> usize> = [&end as &dyn Fn(&Row) -> usize, &start]
        .into_iter()
        .filter(|edge| is_shared(edge))
        .collect();
    others.iter().any(is_padded)
        && !is_padded(row)
        && !shared.is_empty()
        && shared.iter().all(|edge| edge(row) != edge(&others[0]))
}
