//! What the user says about a weights file, to decide between two readings of it.

use std::str::FromStr;

use super::number::DecimalMark;

#[derive(Clone, Default)]
pub struct Hints {
    pub columns: Option<ColumnChoice>,
    pub decimal_mark: Option<DecimalMark>,
    /// How many lines stand above the table. If this is given, no row is taken for a title.
    pub skip_lines: Option<usize>,
}

impl Hints {
    pub fn is_empty(&self) -> bool {
        self.columns.is_none() && self.decimal_mark.is_none() && self.skip_lines.is_none()
    }
}

/// Where the counts are: the value of `--columns`.
#[derive(Clone, PartialEq)]
pub enum ColumnChoice {
    /// Each line is one number, whatever commas or spaces it holds.
    OneCountPerLine,
    /// Every cell is a count, row after row.
    AllCells,
    /// These columns. Without one of symbols, the counts are numbered from 0.
    Given { symbol: Option<Column>, count: Column },
}

#[derive(Clone, PartialEq)]
pub enum Column {
    /// From 0, though the user counts from 1.
    Position(usize),
    Name(String),
}

impl Column {
    /// This column's position under a header that has these `names`.
    pub fn find(&self, names: &[&str]) -> Option<usize> {
        match self {
            Self::Position(position) => Some(*position),
            Self::Name(name) => names.iter().position(|it| it.eq_ignore_ascii_case(name)),
        }
    }
}

impl FromStr for ColumnChoice {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let column = |text: &str| match text.trim().parse::<u16>() {
            Ok(0) => Err("columns are counted from 1"),
            Ok(position) => Ok(Column::Position(usize::from(position) - 1)),
            Err(_) if text.trim().is_empty() => Err("a column has no position or name"),
            Err(_) => Ok(Column::Name(text.trim().to_owned())),
        };
        match text.split(',').collect::<Vec<_>>()[..] {
            ["one"] => Ok(Self::OneCountPerLine),
            ["all"] => Ok(Self::AllCells),
            [count] => Ok(Self::Given { symbol: None, count: column(count)? }),
            [symbol, count] if symbol != count => {
                Ok(Self::Given { symbol: Some(column(symbol)?), count: column(count)? })
            }
            _ => Err("give SYMBOL,COUNT as two different columns, or COUNT, or one, or all"),
        }
    }
}
