//! The words by which a header, a title, a total or a missing number is recognised.

/// The names of a column of whole counts.
const COUNTS: &[&str] = &["count", "cnt", "occurrence", "n"];
/// The names of a column of other weights.
const WEIGHTS: &[&str] = &[
    "weight",
    "frequency",
    "frequencies",
    "freq",
    "probability",
    "probabilities",
    "prob",
    "p",
    "percent",
    "percentage",
    "share",
];
/// The names of a column of symbols.
const SYMBOLS: &[&str] = &[
    "symbol",
    "sym",
    "word",
    "token",
    "char",
    "character",
    "letter",
    "byte",
    "label",
    "term",
    "key",
    "name",
    "item",
    "value",
    "id",
    "index",
];

/// Words that are common in the title of a table, beside the names of its columns.
const TITLES: &[&str] = &[
    "top",
    "table",
    "figure",
    "fig",
    "chapter",
    "page",
    "part",
    "section",
    "sheet",
    "version",
    "report",
    "result",
    "run",
    "sample",
    "experiment",
    "exercise",
    "example",
    "histogram",
    "corpus",
    "day",
    "week",
    "month",
    "year",
    "date",
    "generated",
    "exported",
    "updated",
    "common",
    "row",
];

/// What spreadsheets call a sum, in the commoner languages.
const TOTALS: &[&str] = &[
    "total",
    "sum",
    "totale",
    "totaal",
    "totalt",
    "summe",
    "gesamt",
    "gesamtergebnis",
    "somme",
    "suma",
    "summa",
    "razem",
    "итого",
    "всего",
    "合计",
    "总计",
    "合計",
    "総計",
    "합계",
];

/// The position of the first of `names` that `cell` has as a word, in the singular or the plural.
fn rank(cell: &str, names: &[&str]) -> Option<usize> {
    let cell = cell.to_lowercase();
    let words = cell.split(|letter: char| !letter.is_alphabetic());
    let matches = |name: &&str| match name.len() {
        1 => cell == *name,
        _ => words.clone().any(|word| word == *name || word.strip_suffix('s') == Some(name)),
    };
    names.iter().position(matches)
}

/// The rank of `cell` as a name for a column of weights, if it is one. A lower rank is preferred.
pub fn count_rank(cell: &str) -> Option<usize> {
    rank(cell, COUNTS).or_else(|| Some(COUNTS.len() + rank(cell, WEIGHTS)?))
}

/// Whether `cell` names a column of counts, which are whole numbers.
pub fn is_whole_count(cell: &str) -> bool {
    rank(cell, COUNTS).is_some()
}

/// The rank of `cell` as a name for a column of symbols, if it is one. A lower rank is preferred.
fn symbol_rank(cell: &str) -> Option<usize> {
    rank(cell, SYMBOLS)
}

/// The positions of the cell that best names the symbols, and of the one that best names the
/// weights. One cell is never taken for both.
pub fn pick(cells: &[&str]) -> (Option<usize>, Option<usize>) {
    let best = |rank: fn(&str) -> Option<usize>, except: Option<usize>| {
        let columns = (0..cells.len()).filter(|&column| Some(column) != except);
        columns.filter_map(|column| Some((rank(cells[column])?, column))).min().map(|best| best.1)
    };
    let count = best(count_rank, None);
    (best(symbol_rank, count), count)
}

/// Whether `line` is a header that names both columns, each in one word.
pub fn is_header(line: &str) -> bool {
    let cells: Vec<&str> = line.split([',', ';', '\t', '|']).map(str::trim).collect();
    let is_word = |column: Option<usize>| column.is_some_and(|at| !cells[at].contains(' '));
    let (symbol, count) = pick(&cells);
    is_word(symbol) && is_word(count)
}

/// Whether `cell` is just a name for a column of symbols.
pub fn is_symbol(cell: &str) -> bool {
    SYMBOLS.iter().any(|name| name.eq_ignore_ascii_case(cell))
}

/// Whether `text` has a word that titles have, as `Top 10` and `Word counts 2024` do.
pub fn is_title(text: &str) -> bool {
    let is_plural_or_phrase = text.ends_with('s') || text.contains(' ');
    rank(text, TITLES).is_some() || is_plural_or_phrase && count_rank(text).is_some()
}

/// Whether `cell` names a numeric type, as `int64`, `u32` and `<dbl>` do.
pub fn is_type(cell: &str) -> bool {
    let stem = cell.trim_matches(['<', '>']).trim_end_matches(|it: char| it.is_ascii_digit());
    ["i", "u", "f", "int", "uint", "float", "double", "dbl"].contains(&stem)
}

pub fn is_total(cell: &str) -> bool {
    rank(cell, TOTALS).is_some() || cell == "All"
}

/// Whether `cell` is what a program writes where it has no number.
pub fn is_failed_number(cell: &str) -> bool {
    let markers = ["nan", "inf", "infinity", "n/a", "#n/a", "na", "null", "none", "?", ""];
    let cell = cell.to_lowercase();
    let unsigned = cell.trim_start_matches(['-', '+']);
    let spreadsheet_error = cell.starts_with('#') && cell.ends_with(['!', '?']);
    !cell.is_empty() && (markers.contains(&unsigned) || spreadsheet_error && !cell.contains(' '))
}
