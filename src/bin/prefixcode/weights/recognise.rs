//! Tells weights from data by the start of a file, when `--as` does not say which it is.
//!
//! Most lines of weights start or end with a number, but so do those of many logs. What tells them
//! apart is the rest of the line: a symbol is short and stands once, and a logged message is a
//! sentence, has a time, or comes again.

use hashbrown::HashSet;

use super::filler::{self, is_filler};
use super::hints::Hints;
use super::number::{self, Decimal, DecimalMark};
use super::rows::stands_for_count;
use super::{names, nested, uniq};
use crate::text::{self, literal, npy};

/// How many lines are judged.
const SAMPLED_LINES: usize = 100;
/// A head of more bytes than this is treated as if the file went on.
const LONG_HEAD: usize = 1 << 13;
/// How many lines of titles and headers are not held against a short table.
const MOST_HEADING_LINES: usize = 4;
/// The characters that may stand between a symbol and its count.
const SEPARATORS: [char; 8] = [' ', '\t', ',', ';', '|', '"', ':', '='];

/// Logging levels and HTTP methods.
const LOG_WORDS: [&str; 12] = [
    "TRACE", "DEBUG", "INFO", "NOTICE", "WARN", "WARNING", "ERROR", "FATAL", "GET", "POST", "PUT",
    "DELETE",
];
/// From this many elements on, an array of integers is as likely to be data as to be counts.
const LONG_ARRAY: u64 = 64;

/// Whether a file holds weights or data.
pub struct Guess {
    pub is_weights: bool,
    /// A warning that names the other reading, if that is also plausible.
    pub doubt: Option<&'static str>,
}

const WEIGHTS: Guess = Guess { is_weights: true, doubt: None };
const DATA: Guess = Guess { is_weights: false, doubt: None };
const LIKELY_WEIGHTS: Guess = Guess {
    doubt: Some("is read as counts (--as weights); to count its values instead, use --as npy"),
    ..WEIGHTS
};
const LIKELY_DATA: Guess = Guess {
    doubt: Some("is read as text; if its lines are symbols with their counts, use --as weights"),
    ..DATA
};

/// What a file that starts with `head` holds.
pub fn guess(head: &[u8]) -> Guess {
    if npy::is_npy(head) {
        let could_be_data = |it: npy::Header| it.dtype.letter != 'f' && it.count() >= LONG_ARRAY;
        return if npy::Header::parse(head).is_ok_and(could_be_data) {
            LIKELY_WEIGHTS
        } else {
            WEIGHTS
        };
    }
    let (text, _) = text::decode_start(head);
    if text.contains('\0') {
        return DATA;
    }
    // A long head may end in the middle of a line.
    let whole_lines = text.rfind('\n').filter(|&end| end > LONG_HEAD).unwrap_or(text.len());
    let text = filler::without_box_drawing(&text[..whole_lines]);
    let (text, _) = filler::split_footer(&text);
    if is_nested_weights(text) || matches!(uniq::read(text, &Hints::default()), Ok(Some(_))) {
        return WEIGHTS;
    }
    let bare = filler::without_remarks(text);
    let lines = sample(&bare);
    let rows: Vec<(&str, &str)> = lines.iter().filter_map(|line| split_count(line)).collect();
    let titles =
        lines.iter().take(MOST_HEADING_LINES).take_while(|it| split_count(it).is_none()).count();
    let has_header = lines.iter().take(MOST_HEADING_LINES).any(|line| {
        let words: Vec<&str> = line.split_whitespace().collect();
        names::is_header(line) || words.len() <= 3 && names::is_header(&words.join(","))
    });
    let is_list = rows.last().is_some_and(|(rest, _)| {
        rest.trim_matches(SEPARATORS)
            .split_once(SEPARATORS)
            .is_some_and(|(_, rest)| is_all_numbers(rest))
    });
    let with_numbers =
        lines.iter().filter(|line| line.split(SEPARATORS).any(number::is_weight)).count();
    // The text is a table if most lines have a count, or all below the titles do, or a header
    // stands above lines of which about half hold a number.
    let is_table = 2 * rows.len() > lines.len()
        || rows.len() == lines.len() - titles && (rows.len() > 1 || is_list)
        || has_header && with_numbers > 0 && 2 * with_numbers + MOST_HEADING_LINES > lines.len();
    let json = text.trim_start().starts_with('{').then(|| literal::parse(text, 1, true));
    let documents = json.and_then(Result::ok).filter(|it| it.iter().all(|it| it.text().is_none()));
    match (is_table, has_header) {
        (false, _) => DATA,
        // This is sound JSON, in which no weights were found: a log, or some other document.
        _ if documents.as_ref().is_some_and(|it| it.len() > 1) => DATA,
        _ if documents.is_some() => LIKELY_DATA,
        (true, true) => WEIGHTS,
        (true, false) if is_log(text) => DATA,
        (true, false) if reads_like_text(&rows) => LIKELY_DATA,
        (true, false) => WEIGHTS,
    }
}

/// Whether most lines of `text` have a time of day or one of [`LOG_WORDS`], among other words.
pub fn is_log(text: &str) -> bool {
    let lines = sample(text);
    let is_logged = |line: &&&str| {
        let digits: Vec<u8> =
            line.bytes().map(|it| if it.is_ascii_digit() { b'0' } else { it }).collect();
        let has_time = digits.windows(8).any(|it| it == b"00:00:00");
        let has_level =
            line.split(|it: char| !it.is_alphabetic()).any(|it| LOG_WORDS.contains(&it))
                || line
                    .split_once([':', ']'])
                    .is_some_and(|it| LOG_WORDS.contains(&&*it.0.to_uppercase()));
        (has_time || has_level)
            && line.split_whitespace().count() > 2
            && line.contains(char::is_alphabetic)
    };
    2 * lines.iter().filter(is_logged).count() > lines.len()
}

/// The first lines of `text` that hold anything, without the punctuation at their ends.
fn sample(text: &str) -> Vec<&str> {
    let lines = text.lines().filter(|line| !is_filler(line));
    let lines = lines.map(|line| line.trim_matches(|it| " \t\"%,;|[]{}".contains(it)));
    lines.filter(|line| !line.is_empty()).take(SAMPLED_LINES).collect()
}

/// Whether `text` is JSON or the like, in which nearly every symbol is new and has a number.
fn is_nested_weights(text: &str) -> bool {
    let Ok(Some(table)) = nested::read(text, &Hints::default(), true) else { return false };
    let entries = &table.entries;
    let counts = entries.iter().filter(|entry| stands_for_count(&entry.count)).count();
    let symbols: HashSet<_> = entries.iter().filter_map(|entry| entry.symbol.as_deref()).collect();
    let are_distinct = symbols.is_empty() || 2 * symbols.len() > entries.len();
    // A line of prose may start with `[12]`. Such text gives a single entry, or a warning for each
    // line above the bracket.
    let is_whole_file =
        entries.len() > 1 && table.warnings.len() < MOST_HEADING_LINES || !symbols.is_empty();
    4 * counts > 3 * entries.len() && are_distinct && is_whole_file
}

fn is_all_numbers(text: &str) -> bool {
    text.split(SEPARATORS).filter(|cell| !cell.is_empty()).all(number::is_weight)
}

/// Splits a line that ends or starts with a number into the rest of the line and that number. A
/// line of 80 bytes or more is taken for prose, unless it holds only numbers.
fn split_count(line: &str) -> Option<(&str, &str)> {
    let last = line.rsplit(SEPARATORS).next()?;
    let first = line.split(SEPARATORS).next()?;
    if line.len() >= 80 && !is_all_numbers(line) {
        None
    } else if number::is_weight(last) || number::is_negative(last) {
        Some((&line[..line.len() - last.len()], last))
    } else {
        number::is_weight(first).then(|| (&line[first.len()..], first))
    }
}

/// Whether `rows`, each the rest of a line beside its number, are more like sentences than symbols.
fn reads_like_text(rows: &[(&str, &str)]) -> bool {
    let most = |test: &dyn Fn(&str) -> bool| {
        2 * rows.iter().filter(|row| test(row.0)).count() > rows.len()
    };
    let words = |rest: &str| rest.split_whitespace().count();
    // A tab, a comma, a semicolon or a bar beside the number makes a table, whatever its labels.
    let is_delimited = |rest: &str| {
        let marks = ['\t', ',', ';', '|'];
        let rest = rest.trim_matches([' ', '"']);
        rest.starts_with(marks) || rest.ends_with(marks)
    };
    let is_phrase =
        |rest: &str| words(rest) > 1 && rest.contains(char::is_alphabetic) && !is_delimited(rest);
    let value = |row: &(&str, &str)| {
        Decimal::parse(row.1, DecimalMark::Point).map_or(0.0, Decimal::approximate)
    };
    let values: Vec<f64> = rows.iter().map(value).collect();
    let labels: HashSet<&str> = rows.iter().map(|row| row.0.trim()).collect();
    let has_repeats = 4 * labels.len() <= 3 * rows.len();
    let has_other_numbers = most(&|rest| words(rest) > 2 && rest.contains(char::is_numeric));
    // Lines that are numbered, or stamped with the seconds since 1970, have rising numbers.
    let is_stamped = values.len() > 2
        && values
            .windows(2)
            .all(|pair| pair[1] == pair[0] + 1.0 || 1e9 <= pair[0] && pair[0] <= pair[1]);
    // Long phrases are symbols after all if somebody has sorted them, or sorted their counts.
    let is_ranked = values.iter().rev().is_sorted() && !values.is_sorted();
    let is_sorted = rows.len() > 2 && (is_ranked || rows.iter().map(|row| row.0).is_sorted());
    most(&is_phrase)
        && (has_repeats
            || has_other_numbers
            || is_stamped
            || !is_sorted && most(&|rest| words(rest) > 3))
}
