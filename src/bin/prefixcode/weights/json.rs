//! Weights as JSON: an object from symbol to count, or an array of counts, of pairs or of records.

use anyhow::{Context, Result, bail, ensure};
use serde_json::{Deserializer, Map, Value};

use super::{Entry, Table, names};
use crate::text::strict_json;

/// `None` if `text` is not JSON.
pub fn read(text: &str) -> Result<Option<Table<'static>>> {
    let text = strict_json(text);
    if !text.trim_start().starts_with(['[', '{']) {
        return Ok(None);
    }
    let is_object = match serde_json::from_str::<Value>(&text) {
        Ok(whole) => whole.is_object(),
        // A row may start with a bracket, but it ends with a count.
        Err(error) if text.trim_end().ends_with([']', '}']) => bail!("malformed JSON: {error}"),
        Err(_) => return Ok(None),
    };
    let mut entries: Vec<Entry> = Vec::new();
    for item in items(&text).chunks_exact(if is_object { 2 } else { 1 }) {
        let (line, first) = &item[0];
        let (symbol, count) = match (first, item.get(1)) {
            (symbol, Some((_, count))) => (Some(symbol), count),
            (Value::Array(pair), _) if pair.len() == 2 => (Some(&pair[0]), &pair[1]),
            (Value::Object(record), _) => members(record).with_context(|| {
                format!("line {line}: a record needs the members \"symbol\" and \"count\"")
            })?,
            (count, _) => (None, count),
        };
        let alike = entries.last().is_none_or(|last| last.symbol.is_some() == symbol.is_some());
        ensure!(alike, "line {line}: some weights have a symbol and some have none");
        let symbol = symbol.map(|symbol| written(symbol).into());
        // An exponent leaves no doubt about what the point means.
        let fraction = count.as_f64().filter(|_| count.is_f64());
        let count = fraction.map_or_else(|| written(count), |it| format!("{:e}", it + 0.0));
        entries.push(Entry { line: *line, symbol, count: count.into() });
    }
    Ok(Some(Table { entries, ..Table::default() }))
}

/// The line and value of all that stands directly inside valid JSON, names included. A parsed
/// object would have lost both the lines and any repeated name.
fn items(text: &str) -> Vec<(usize, Value)> {
    let (mut items, mut line, mut counted) = (Vec::new(), 1, 0);
    let mut rest = &text.trim_start()[1..];
    loop {
        rest = rest.trim_start_matches([' ', '\t', '\n', ',', ':']);
        let start = text.len() - rest.len();
        line += text[counted..start].matches('\n').count();
        counted = start;
        let mut values = Deserializer::from_str(rest).into_iter();
        let Some(Ok(value)) = values.next() else { return items };
        items.push((line, value));
        rest = &rest[values.byte_offset()..];
    }
}

/// The symbol and the count of a record, found by their names as in a header.
fn members(record: &Map<String, Value>) -> Option<(Option<&Value>, &Value)> {
    let keys: Vec<&str> = record.keys().map(String::as_str).collect();
    let (symbol, count) = names::pick(&keys);
    Some((Some(&record[keys[symbol?]]), &record[keys[count?]]))
}

fn written(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}
