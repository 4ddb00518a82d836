//! Text as words and the runs of other bytes between them.
//!
//! A single space between two words is implied and takes no symbol, so `to be, or` is the four
//! symbols `to`, `be`, `, ` and `or`. A run of more than 255 bytes is broken up, with an empty
//! symbol between the parts of a word so that no space is implied.

const LONGEST_RUN: usize = 255;

/// Whether `byte` belongs in a word: ASCII letters, digits and `_` do, and every byte past ASCII.
pub fn is_word_byte(byte: u8) -> bool {
    const TABLE: [bool; 256] = {
        let (mut table, mut byte) = ([true; 256], 0u8);
        while byte < 128 {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

/// Whether `text` starts with a word. A space is implied between two symbols that do.
pub fn is_word(text: &[u8]) -> bool {
    text.first().is_some_and(|&byte| is_word_byte(byte))
}

/// Visits each symbol of `text`.
pub fn split<'a>(mut text: &'a [u8], mut visit: impl FnMut(&'a [u8])) {
    let mut after_word = false;
    while !text.is_empty() {
        let word = is_word(text);
        let run = text.iter().take(LONGEST_RUN).take_while(|&&byte| is_word_byte(byte) == word);
        let size = match run.count() {
            LONGEST_RUN if word => char_start(text, LONGEST_RUN),
            size => size,
        };
        let (run, rest) = text.split_at(size);
        if word && after_word {
            visit(&[]);
        }
        if !(after_word && run == b" " && is_word(rest)) {
            visit(run);
        }
        (text, after_word) = (rest, word);
    }
}

/// How many bytes of `text` to put in a block when more input follows.
///
/// The best place is before a word that follows no implied space, since the two parts then give the
/// same symbols as the whole. If the second half of `text` has no such place, the start of any word
/// will do, and failing that the start of any character.
pub fn cut(text: &[u8]) -> usize {
    let word_starts = (text.len() / 2..text.len())
        .rev()
        .filter(|&at| at >= 2 && is_word_byte(text[at]) && !is_word_byte(text[at - 1]));
    let clean = word_starts.clone().find(|&at| text[at - 1] != b' ' || !is_word_byte(text[at - 2]));
    let anywhere = || char_start(text, text.len().saturating_sub(1));
    clean.or_else(|| word_starts.clone().next()).unwrap_or_else(anywhere)
}

/// The start of the UTF-8 character that byte `at` is part of, or `at` if it is part of none.
pub fn char_start(text: &[u8], at: usize) -> usize {
    let starts = |&at: &usize| text.get(at).is_none_or(|byte| byte & 0xc0 != 0x80);
    (at.saturating_sub(3)..=at).rev().find(starts).unwrap_or(at)
}
