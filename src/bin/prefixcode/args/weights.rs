//! The options that decide how a weights file is read. The comments here are the text of `--help`.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::weights::{ColumnChoice, DecimalMark, Hints};

#[derive(Args)]
#[command(next_help_heading = "Where a weights file has two readings")]
pub struct WeightsOptions {
    /// The columns of the symbols and of the counts, by position from 1 or by name; or only that of
    /// the counts; or "one" for one number a line; or "all" if every number is a count
    #[arg(long, value_name = "SYMBOL,COUNT")]
    columns: Option<ColumnChoice>,
    /// The mark before the decimals; the other one marks thousands
    #[arg(long, value_name = "MARK", ignore_case = true, value_parser = marks())]
    decimal_mark: Option<DecimalMark>,
    /// How many lines stand above the table; with 0, no row is taken for a title
    #[arg(long, value_name = "N")]
    skip_lines: Option<usize>,
}

impl WeightsOptions {
    pub fn hints(&self) -> Hints {
        let (decimal_mark, skip_lines) = (self.decimal_mark, self.skip_lines);
        Hints { columns: self.columns.clone(), decimal_mark, skip_lines }
    }
}

fn marks() -> impl TypedValueParser<Value = DecimalMark> {
    PossibleValuesParser::new(["point", "comma"]).map(|name| {
        if name.eq_ignore_ascii_case("point") { DecimalMark::Point } else { DecimalMark::Comma }
    })
}
