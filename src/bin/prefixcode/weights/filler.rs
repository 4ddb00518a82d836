//! The lines, and ends of lines, that people put around their data.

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

/// The text of a line that is a comment. With only numbers after it, the mark is a symbol.
pub fn comment(line: &str) -> Option<&str> {
    let text = ["# ", "// "].iter().find_map(|mark| line.trim_start().strip_prefix(mark))?;
    let mut words = text.split([' ', '\t', ',', ';', '|', ':', '=']);
    words.any(|word| !word.is_empty() && !number::is_one(word)).then_some(text)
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
