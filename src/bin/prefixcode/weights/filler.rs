//! Finds and removes what people and programs put around their data: blank lines, rules, comments,
//! drawn boxes and footers.

use std::borrow::Cow;

use super::number;
use crate::text::is_fence;

/// Whether `line` is blank, bare separators, a rule, a code fence or a comment.
pub fn is_filler(line: &str) -> bool {
    let line = line.trim();
    let only = |marks: &str| line.chars().all(|mark| marks.contains(mark) || mark.is_whitespace());
    let rule = line.len() > 2 && only("-=+|:");
    let names_separator = line.starts_with("sep=") && line.len() <= 5;
    only(",;\"|") || rule || names_separator || is_fence(line) || comment(line).is_some()
}

/// The text of `line`, if it is a comment. A line such as `# 25`, which has only numbers after the
/// mark, is no comment but the row of the symbol `#`.
pub fn comment(line: &str) -> Option<&str> {
    let text = ["# ", "// "].iter().find_map(|mark| line.trim_start().strip_prefix(mark))?;
    let mut words = text.split([' ', '\t', ',', ';', '|', ':', '=']);
    words.any(|word| !word.is_empty() && !number::is_weight(word)).then_some(text)
}

/// `text` without the comments that follow a number on its line.
pub fn without_remarks(text: &str) -> String {
    let mut bare = String::with_capacity(text.len());
    for line in text.lines() {
        let data = [" # ", "\t# ", " // ", "\t// "].iter().find_map(|mark| {
            let (data, remark) = line.split_once(mark)?;
            let ends_in_number =
                data.trim_end_matches([' ', '\t', ',', '%']).ends_with(char::is_numeric);
            let in_quotes = data.matches('"').count() % 2 == 1;
            (ends_in_number && !in_quotes && remark.contains(char::is_alphabetic)).then_some(data)
        });
        bare.extend([data.unwrap_or(line), "\n"]);
    }
    bare
}

/// `text` with the lines of a drawn table, such as DuckDB's, turned into `|` and `-`.
pub fn without_box_drawing(text: &str) -> Cow<'_, str> {
    let is_drawn = |letter: char| ('\u{2500}'..='\u{257f}').contains(&letter);
    let is_rule = |line: &str| line.trim().chars().count() > 2 && line.trim().chars().all(is_drawn);
    if !text.lines().take(10).any(is_rule) {
        return text.into();
    }
    let plain = |letter| match letter {
        '│' | '┃' | '┆' | '┊' | '║' => '|',
        _ if is_drawn(letter) => '-',
        _ => letter,
    };
    text.chars().map(plain).collect()
}

/// Splits off the lines with which database shells and pandas close a table, such as `(3 rows)`.
/// Also gives the number of rows that they report.
pub fn split_footer(mut text: &str) -> (&str, Option<usize>) {
    let (mut kept, mut reported) = (text, None);
    while let Some((above, line)) = text.rsplit_once('\n') {
        text = above;
        if is_filler(line) {
            continue;
        }
        let line = line.trim_matches([' ', '\t', '|', ',', ';']);
        let words: Vec<&str> =
            line.trim_matches(['(', ')', '[', ']', '.']).split_whitespace().collect();
        // psql translates the word "rows", so in brackets any word will do. That does not hold if
        // the file starts with a bracket, since such a line may then be data.
        let is_bracketed = line.starts_with(['(', '['])
            && line.ends_with([')', ']'])
            && !line.contains([',', '"', '\''])
            && !above.trim_start().starts_with(['(', '[']);
        match words[..] {
            [rows, noun, ref rest @ ..] if rows.parse::<usize>().is_ok() => {
                let goes_on = matches!(rest.first(), Some(&("in" | "selected" | "returned")));
                let is_word = noun.starts_with(char::is_alphabetic);
                if !(is_bracketed && is_word || goes_on && noun.starts_with("row")) {
                    break;
                }
                reported = rows.parse().ok();
            }
            [.., "dtype:", kind] if !number::is_weight(kind) => {}
            ["Time:", _, "ms" | "s", ..] => {}
            _ => break,
        }
        kept = above;
    }
    (kept, reported)
}

/// `text` without the semicolons of empty columns, if there is only one column between them. A
/// spreadsheet may save a column of decimals as `12,7;` and `9,1;`.
pub fn without_empty_columns(text: String) -> String {
    fn inner(line: &str) -> &str {
        line.trim_end().trim_matches(';')
    }
    let is_alone = |line: &str| inner(line) != line.trim_end() && !inner(line).contains(';');
    let mut rows = text.lines().filter(|line| line.contains(',') && !is_filler(line)).peekable();
    if rows.peek().is_none()
        || !rows.all(is_alone)
        || text.lines().any(|it| inner(it).contains(';'))
    {
        return text;
    }
    text.lines().flat_map(|line| [inner(line), "\n"]).collect()
}
