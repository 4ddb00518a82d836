//! What every form of weights file is reduced to, before its numbers are read.

use std::borrow::Cow;

/// One symbol and its count, as they were written.
pub struct Entry<'a> {
    pub line: usize,
    /// `None` where the counts stand alone, and their order gives the ids.
    pub symbol: Option<Cow<'a, str>>,
    pub count: Cow<'a, str>,
}

#[derive(Default)]
pub struct Table<'a> {
    pub entries: Vec<Entry<'a>>,
    /// Whether the header calls the weights counts, in which case `1,200` is a whole number.
    pub whole_counts: bool,
    pub warnings: Vec<String>,
}
