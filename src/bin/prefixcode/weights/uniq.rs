//! Reads the output of `uniq -c`: a count aligned to the right in 7 columns (4 on BSD and macOS),
//! one space, and the line as it was. That layout is what tells it from rows of symbol and count.

use anyhow::{Result, ensure};

use super::filler::{comment, is_filler};
use super::hints::{Column, ColumnChoice, Hints};
use super::table::{Entry, Table};
use super::{names, number};

pub const GNU_WIDTH: usize = 7;
pub const BSD_WIDTH: usize = 4;

/// The table in `text`, or `None` if the text is laid out in any other way.
pub fn read<'a>(text: &'a str, hints: &Hints) -> Result<Option<Table<'a>>> {
    let count_first =
        ColumnChoice::Given { symbol: Some(Column::Position(1)), count: Column::Position(0) };
    if hints.columns.as_ref().is_some_and(|choice| *choice != count_first) {
        return Ok(None);
    }
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !is_filler(line));
    let is_title = |(_, line): &(usize, &str)| !line.trim_start().starts_with(char::is_numeric);
    let above = (1..).zip(text.lines()).take_while(is_title);
    let heading = above.filter(|(_, line)| !is_filler(comment(line).unwrap_or(line))).last();
    let lines = lines.skip_while(is_title);
    if !lines.clone().any(|(_, line)| line.starts_with(' ')) {
        return Ok(None);
    }
    let found = [GNU_WIDTH, BSD_WIDTH].into_iter().find_map(|width| {
        let entries: Option<Vec<_>> = lines.clone().map(|line| entry(line, width)).collect();
        Some((width, entries?))
    });
    let Some((width, mut entries)) = found else { return Ok(None) };
    trim_padding(&mut entries);
    let symbols = entries.iter().filter_map(|entry| entry.symbol.as_deref());
    if symbols.clone().all(|symbol| symbol.trim_matches([' ', ',', ';']).is_empty()) {
        return Ok(None);
    }

    // A table of ids and counts that are padded on the left can have the very same layout.
    let is_count = |symbol: &str| number::is_weight(symbol.trim_matches([' ', ',', ';', '|']));
    if hints.columns.is_none() && symbols.clone().all(is_count) {
        let names: Vec<&str> = heading
            .iter()
            .flat_map(|(_, line)| comment(line).unwrap_or(line).split_whitespace())
            .collect();
        // The header "byte count" puts the counts second, but "Byte counts" is only a title.
        if names.last().is_some_and(|it| names::count_rank(it).is_some() && !it.ends_with('s')) {
            return Ok(None);
        }
        let named = names.first().is_some_and(|first| names::count_rank(first).is_some());
        let doubtful = width == BSD_WIDTH || symbols.clone().any(|symbol| symbol.starts_with(' '));
        let mut first_column: Vec<&str> = entries.iter().map(|entry| &*entry.count).collect();
        first_column.sort_unstable();
        let could_be_ids = first_column.windows(2).all(|pair| pair[0] != pair[1]);
        let ascending = symbols.clone().map(number::id).is_sorted()
            && !entries.iter().map(|entry| number::id(&entry.count)).is_sorted();
        ensure!(
            named || !doubtful || !could_be_ids || ascending,
            "line {} is ambiguous, as the count may be the first number (--columns 2,1) or the \
             second (--columns 1,2)",
            entries[0].line
        );
    }
    Ok(Some(Table { entries, ..Table::default() }))
}

/// Removes the spaces that every line ends with, since an editor added them and no symbol owns
/// them.
fn trim_padding(entries: &mut [Entry]) {
    let spare =
        |text: &str| (text.len() - text.trim_end_matches(' ').len()).min(text.len().max(1) - 1);
    let padding = entries.iter().filter_map(|entry| entry.symbol.as_deref()).map(spare).min();
    if let Some(padding @ 1..) = padding {
        for symbol in entries.iter_mut().filter_map(|entry| entry.symbol.as_mut()) {
            let size = symbol.len() - padding;
            symbol.to_mut().truncate(size);
        }
    }
}

/// The entry on a line, if the line starts with a count that is padded to `width` columns.
fn entry((line, text): (usize, &str), width: usize) -> Option<Entry<'_>> {
    let unpadded = text.trim_start_matches(' ');
    let (count, symbol) = unpadded.split_once(' ').unwrap_or((unpadded, ""));
    let aligned = text.len() - unpadded.len() == width.saturating_sub(count.len());
    let fits = aligned && count.bytes().all(|byte| byte.is_ascii_digit());
    fits.then(|| Entry { line, symbol: Some(symbol.into()), count: count.into() })
}
