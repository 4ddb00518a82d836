//! Weights as JSON, as JSON Lines, or as a programming language prints a list or a map.
//!
//! This module tells such text from rows, and parses it. `structure` then finds the entries.

use anyhow::{Result, bail};

use super::filler::{is_filler, without_remarks};
use super::hints::Hints;
use super::structure;
use super::table::Table;
use crate::text::literal::{self, Form, Value};

/// How many lines may stand above the first bracket.
const MOST_LINES_ABOVE: usize = 3;

/// The table in `text`, or `None` if the text is no list or map. `is_cut` says that the text is
/// only the start of a file.
pub fn read(text: &str, hints: &Hints, is_cut: bool) -> Result<Option<Table<'static>>> {
    let (braced, mut titles) = (pairs_on_one_line(text), Vec::new());
    let mut values = if let Some(start) = find_start(text) {
        // A row may start with a bracket too, as `[CLS],500` does, but it ends with its count.
        let last_line = text.lines().rfind(|line| !is_filler(line)).unwrap_or_default();
        let is_closed = last_line
            .split(['#', '/'])
            .chain([last_line])
            .any(|part| part.trim_end_matches([' ', '\t', ',', ';']).ends_with([']', '}', ')']));
        let ends_with_count = without_remarks(last_line).trim_end().ends_with(char::is_numeric);
        if !is_cut && (!is_closed || ends_with_count) {
            return Ok(None);
        }
        let data = &text[start.offset..];
        match literal::parse(data, start.line, is_cut) {
            Ok(values) if values.iter().all(|value| value.text().is_none()) => {
                titles = start.titles;
                values
            }
            Err(error) if start.titles.is_empty() && data.starts_with(['[', '{']) => {
                bail!("malformed JSON: {error}")
            }
            _ => return Ok(None),
        }
    } else if let Some((line, map)) = &braced {
        let Ok(values) = literal::parse(map, *line, is_cut) else { return Ok(None) };
        values
    } else {
        return Ok(None);
    };
    let whole = match values.len() {
        1 => values.remove(0),
        _ => Value { line: 1, form: Form::List(values) },
    };
    let mut table = structure::read(&whole, hints.columns.as_ref())?;
    table.warnings.extend(
        titles.iter().map(|line| format!("line {line} is taken as a title, and is left out")),
    );
    Ok(Some(table))
}

/// Where the first bracket, or the call that it belongs to, is.
struct Start {
    offset: usize,
    line: usize,
    /// The lines above it that are neither blank nor comments.
    titles: Vec<usize>,
}

fn find_start(text: &str) -> Option<Start> {
    let (mut end, mut titles) = (0, Vec::new());
    for (line, content) in (1..).zip(text.split_inclusive('\n')) {
        end += content.len();
        if is_filler(content) {
            continue;
        }
        // The data may be assigned to a name: `counts = Counter({`, or `int counts[] = {`.
        let is_name = |name: &str| {
            !name.contains(['{', '(', '"', '\'', ','])
                && name.trim_start().starts_with(char::is_alphabetic)
        };
        let assigned = content.split_once(['=', ':']).filter(|(name, _)| is_name(name));
        let data = assigned.map_or(content, |(_, data)| data).trim_start();
        let after_call =
            data.trim_start_matches(|it: char| it.is_alphanumeric() || "_.".contains(it));
        if data.starts_with(['[', '{']) || titles.is_empty() && after_call.starts_with('(') {
            return Some(Start { offset: end - data.len(), line, titles });
        }
        titles.push(line);
        if titles.len() > MOST_LINES_ABOVE {
            break;
        }
    }
    None
}

/// If the only line of `text` is like `a: 5, b: 3` or `a=5 b=3`, gives its line number, and the
/// line in braces so that it parses as a map.
fn pairs_on_one_line(text: &str) -> Option<(usize, String)> {
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !is_filler(line));
    let (line, content) = lines.next().filter(|_| lines.next().is_none())?;
    let has_pairs = !content.contains(['{', '[']) && content.matches([':', '=']).count() > 1;
    has_pairs.then(|| (line, format!("{{{content}\n}}")))
}
