//! Weights as JSON: an array of counts, or an object from symbol to count.

use anyhow::{Result, bail};
use serde_json::Value;

use super::{Entry, Table};
use crate::text::excerpt;

/// `None` if `text` is not JSON.
pub fn read(text: &str) -> Result<Option<Table<'static>>> {
    let start = text.trim_start();
    if !start.starts_with(['[', '{']) {
        return Ok(None);
    }
    let members: Vec<(Option<String>, Value)> = match serde_json::from_str(text) {
        Ok(Value::Array(counts)) => counts.into_iter().map(|count| (None, count)).collect(),
        Ok(Value::Object(counts)) => counts.into_iter().map(|(key, it)| (Some(key), it)).collect(),
        // A row may start with a bracket, but it ends with a count.
        Err(error) if start.trim_end().ends_with([']', '}']) => bail!("malformed JSON: {error}"),
        _ => return Ok(None),
    };
    let mut entries = Vec::new();
    for (symbol, count) in members {
        if !count.as_f64().is_some_and(|count| count >= 0.0) {
            let symbol = symbol.map_or(entries.len().to_string(), |symbol| excerpt(&symbol));
            bail!("the weight of symbol {symbol} is {}, not a count", excerpt(&count.to_string()));
        }
        // An exponent leaves no doubt about what the point means.
        let count = count.as_u64().map_or_else(
            || format!("{:.16e}", count.as_f64().unwrap_or_default().abs()),
            |whole| whole.to_string(),
        );
        entries.push(Entry { line: 1, symbol: symbol.map(Into::into), count: count.into() });
    }
    Ok(Some(Table { entries, ..Table::default() }))
}
