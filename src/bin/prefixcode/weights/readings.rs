//! Weighs the three readings of a table whose rows are two numbers, under no header.
//!
//! `12,7` may be symbol 12 with count 7, symbol 7 with count 12, or the one weight 12.7. Each
//! reading scores about one point for each bit of evidence for it. People save ids in order, or
//! counts in order, and a column of decimals usually has a fixed number of digits.
//!
//! For example, the rows `12,7  9,1  8,2  7,5` score 0 as symbol and count. As decimals they score
//! 5: 4 for falling in order, 2 for having one decimal each, and -1 because a comma more often
//! separates cells.
//!
//! Symbol and count is the documented reading. It is taken in silence if it leads clearly, and with
//! a warning if it leads narrowly. Another reading must lead by far to be taken. In between, the
//! reader stops, and names both readings with the option that picks each.

use anyhow::{Result, bail};

use super::number::{self, Decimal, DecimalMark};
use super::rows::{Row, SPACES};
use super::uniq;
use crate::text::excerpt;

/// A reading that leads by this many points leaves no doubt worth a warning.
const CLEAR_LEAD: i32 = 3;
/// The lead at which another reading is taken instead of symbol and count.
const OVERWHELMING_LEAD: i32 = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    SymbolThenCount,
    CountThenSymbol,
    OneNumber,
}

/// The rows in question. Their cells `left` and `right` are the only ones that hold anything.
pub struct NumberPairs<'a> {
    pub rows: &'a [Row<'a>],
    pub left: usize,
    pub right: usize,
    pub separator: &'a str,
    /// Whether a header of one word, such as `weight`, stands right above the rows.
    pub has_one_heading: bool,
}

impl NumberPairs<'_> {
    /// The reading to take, and a warning if there is some doubt about it.
    pub fn weigh(&self) -> Result<(Reading, Option<String>)> {
        use Reading::{CountThenSymbol, OneNumber, SymbolThenCount};
        let usual = self.score(SymbolThenCount);
        let [best, second] = {
            let mut rivals = [OneNumber, CountThenSymbol].map(|it| (self.score(it), it));
            rivals.sort_by_key(|&(score, _)| std::cmp::Reverse(score));
            rivals
        };
        let (Some(score), rival) = best else { return Ok((SymbolThenCount, None)) };
        let row = self.rows.iter().find(|row| self.is_zero_padded(row));
        let row = row.unwrap_or(&self.rows[0]);
        let place = format!("line {}: {}", row.line, excerpt(row.text.trim()));
        let doubt = |taken: Reading, other: Reading| {
            let (this, that) = (self.describe(taken), self.describe(other));
            Ok((taken, Some(format!("{place} is read as {this}, but may be {that}"))))
        };
        let stands_alone = second.0.is_none_or(|it| score - it >= CLEAR_LEAD);
        match usual {
            Some(usual) if usual - score >= CLEAR_LEAD => Ok((SymbolThenCount, None)),
            Some(usual) if usual >= score => doubt(SymbolThenCount, rival),
            Some(usual) if score - usual >= OVERWHELMING_LEAD && stands_alone => {
                doubt(rival, SymbolThenCount)
            }
            None if score >= OVERWHELMING_LEAD && stands_alone => Ok((rival, None)),
            None if score >= CLEAR_LEAD && stands_alone => doubt(rival, SymbolThenCount),
            // The fault in the rows gets its own error, which says more than this one would.
            None if score < -1 => Ok((SymbolThenCount, None)),
            _ => {
                let (this, that) = (self.describe(SymbolThenCount), self.describe(rival));
                bail!("{place} is ambiguous, as it may be {this} or {that}")
            }
        }
    }

    fn describe(&self, reading: Reading) -> &'static str {
        match reading {
            Reading::SymbolThenCount => "a symbol and its count (--columns 1,2)",
            Reading::CountThenSymbol => "a count and its symbol (--columns 2,1)",
            Reading::OneNumber
                if self.rows.iter().all(|row| {
                    matches!(row.cell(self.right).as_bytes(), [] | [_, b'0'..=b'9', b'0'..=b'9'])
                }) =>
            {
                "one column of numbers with a mark for thousands or decimals (--columns one)"
            }
            Reading::OneNumber => "one column of decimals (--columns one)",
        }
    }

    /// The points for `reading`, or `None` if the rows rule it out.
    fn score(&self, reading: Reading) -> Option<i32> {
        match reading {
            Reading::SymbolThenCount if self.rows.iter().any(|row| self.is_zero_padded(row)) => {
                None
            }
            Reading::SymbolThenCount => self.score_pairs(self.left, self.right),
            Reading::CountThenSymbol => {
                let score = self.score_pairs(self.right, self.left)?;
                // Only `uniq -c` commonly puts the count first. It pads a count to a fixed width,
                // so without padding these rows are its output only if every count fills that
                // width.
                let digits = self.rows.iter().map(|row| row.cell(self.left).len()).min()?;
                let prior = match (self.separator, digits) {
                    (SPACES, uniq::GNU_WIDTH..) => return Some(score + 1),
                    (SPACES, uniq::BSD_WIDTH..) => -1,
                    (SPACES, _) => -3,
                    _ => -5,
                };
                // Small counts often look like ids. So this reading never scores above the usual
                // one, and earns at most a warning, unless the usual one is ruled out.
                Some((prior + score).min(self.score(Reading::SymbolThenCount).unwrap_or(i32::MAX)))
            }
            Reading::OneNumber => self.score_one_number(),
        }
    }

    /// Whether the row is like `1,05`. Nobody writes a count with a zero in front.
    fn is_zero_padded(&self, row: &Row) -> bool {
        self.separator == "," && matches!(row.cell(self.right).as_bytes(), [b'0', b'0'..=b'9', ..])
    }

    /// The points for ids in the column `symbols` and weights in the column `counts`. Ids score for
    /// being in order and for having no gaps, and a repeated id rules the reading out.
    fn score_pairs(&self, symbols: usize, counts: usize) -> Option<i32> {
        let ids = self.rows.iter().map(|row| number::id(row.cell(symbols)));
        let mut ids: Vec<u128> = ids.collect::<Option<_>>()?;
        let mut score = self.score_order(self.rows.iter().map(|row| row.cell(counts)))?;
        if ids.is_sorted() {
            score += self.order_bits() + i32::from(ids[0] <= 1);
        }
        ids.sort_unstable();
        if ids.windows(2).any(|pair| pair[0] == pair[1]) {
            return None;
        }
        let has_no_gaps = ids.len() > 1 && ids[ids.len() - 1] - ids[0] == ids.len() as u128 - 1;
        Some(score + if has_no_gaps { self.order_bits() + 1 } else { 0 })
    }

    /// The points for each row being one number, whose decimals or last thousands are in `right`.
    fn score_one_number(&self) -> Option<i32> {
        let mut score = self.score_order(self.rows.iter().map(|row| row.as_one_cell()))?;
        let tails = self.rows.iter().map(|row| row.cell(self.right)).filter(|it| !it.is_empty());
        let width = tails.clone().next()?.len();
        if tails.clone().all(|tail| tail.len() == width) {
            score += if self.rows.len() > 2 { 2 } else { 0 };
        } else if tails.clone().any(|tail| tail.len() > 1 && tail.ends_with('0')) {
            // A program that prints as few digits as it can ends no decimal with a zero.
            return None;
        } else if tails.clone().map(str::len).max()? > tails.map(str::len).min()? + 1 {
            // Counts vary widely in length, and the decimals of rounded numbers seldom do.
            score -= 2;
        }
        let are_fractions =
            self.rows.len() > 1 && self.rows.iter().all(|row| row.cell(self.left) == "0");
        score += if are_fractions { 2 * OVERWHELMING_LEAD } else { 0 };
        score += if self.has_one_heading { 4 } else { 0 };
        Some(score + if self.separator == "," { -1 } else { -3 })
    }

    /// The points for weights that stand in order. `None` unless all `cells` are weights.
    fn score_order<'a>(&self, cells: impl Iterator<Item = &'a str>) -> Option<i32> {
        let value = |cell| {
            Decimal::parse(cell, DecimalMark::Comma).or(Decimal::parse(cell, DecimalMark::Point))
        };
        let values: Vec<f64> =
            cells.map(|cell| value(cell).map(Decimal::approximate)).collect::<Option<_>>()?;
        Some(match (values.iter().rev().is_sorted(), values.is_sorted()) {
            (true, false) => self.order_bits(),
            (false, true) => self.order_bits() - 1,
            _ => 0,
        })
    }

    /// How surprising it is that the rows are in order by chance: log2 of the number of orders,
    /// rounded down and capped so that no one sign outweighs all others.
    fn order_bits(&self) -> i32 {
        [0, 0, 1, 2, 4].get(self.rows.len()).copied().unwrap_or(6)
    }
}
