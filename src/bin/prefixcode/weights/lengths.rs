//! A list of codeword lengths, typed or saved as text, with any number of them on a line.

use anyhow::{Context, Result, ensure};

use super::filler::{is_filler, without_remarks};
use super::number;
use super::rows::stands_for_count;
use crate::text::{self, excerpt};

const MARKS: [char; 4] = [',', ';', '\t', '|'];

pub fn read(bytes: &[u8]) -> Result<Vec<u8>> {
    let text = without_remarks(&text::decode(bytes)?);
    let lines: Vec<&str> = text.lines().collect();
    let mut lengths = Vec::new();
    for (at, row) in lines.iter().enumerate().filter(|(_, row)| !is_filler(row)) {
        let set_off = lines.get(at + 1).is_some_and(|next| is_filler(next));
        if lengths.is_empty() && is_heading(row, set_off) {
            continue;
        }
        let line = at + 1;
        let row = row.trim_matches(|mark: char| mark.is_whitespace() || "[]{}|".contains(mark));
        let row = row.trim_end_matches(|mark: char| MARKS.contains(&mark) || " ]}".contains(mark));
        // Where commas or semicolons separate the cells, tabs are only padding.
        let marks = if row.contains([',', ';']) { &MARKS[..2] } else { &MARKS[2..] };
        for cell in row.split_terminator(marks) {
            // Skipping an empty cell would give every later length to the wrong entry.
            ensure!(
                words(cell).next().is_some(),
                "line {line} has an empty cell; write 0 for an unused entry"
            );
            for word in words(cell) {
                let length = number::id(word).and_then(|length| u8::try_from(length).ok());
                lengths.push(
                    length.with_context(|| {
                        format!("line {line}: {} is not a length", excerpt(word))
                    })?,
                );
            }
        }
    }
    ensure!(!lengths.is_empty(), "no line is a list of lengths");
    Ok(lengths)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let parts = |mark: char| mark.is_whitespace() || mark == '"' || MARKS.contains(&mark);
    text.split(parts).filter(|word| !word.is_empty())
}

/// Whether `row` is a title or a header. It must start with a word. It may hold a number, as
/// `Codebook 7` does, only if a blank line or a rule follows it, which `set_off` says.
fn is_heading(row: &str, set_off: bool) -> bool {
    let is_word = |word: &str| word.starts_with(char::is_alphabetic) && !stands_for_count(word);
    words(row).next().is_some_and(is_word) && (set_off || !words(row).any(number::is_weight))
}
