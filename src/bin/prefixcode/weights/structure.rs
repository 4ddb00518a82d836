//! Finds the symbols and the counts in nested lists and maps.
//!
//! The data is a map from symbol to count, or a list of counts, of pairs or of records. It may be
//! wrapped in a map, or be a column of symbols beside a column of counts, as pandas writes them.

use anyhow::{Context, Result, bail, ensure};

use super::hints::{Column, ColumnChoice};
use super::table::{Entry, Table};
use super::{names, number};
use crate::text::excerpt;
use crate::text::literal::{Form, Value};

type Members<'a> = [(Value<'a>, Value<'a>)];

/// The entries in `whole`. `choice` is the value of `--columns`.
pub fn read(whole: &Value, choice: Option<&ColumnChoice>) -> Result<Table<'static>> {
    let mut finder = EntryFinder { choice, table: Table::default() };
    finder.read(whole)?;
    Ok(finder.table)
}

struct EntryFinder<'a> {
    choice: Option<&'a ColumnChoice>,
    table: Table<'static>,
}

impl EntryFinder<'_> {
    fn read(&mut self, whole: &Value) -> Result<()> {
        match &whole.form {
            Form::Map(members) => self.read_map(members),
            // NumPy prints a matrix of one row as `[[45, 13, 12]]`.
            Form::List(items) => match &items[..] {
                [only @ Value { form: Form::List(row), .. }]
                    if row.len() > 2 && row.iter().all(is_number) =>
                {
                    self.read(only)
                }
                _ => self.read_list(items),
            },
            _ => self.push(None, whole),
        }
    }

    fn read_list(&mut self, items: &[Value]) -> Result<()> {
        // Pairs such as `(800, 'the')` have the count first.
        let pairs = || {
            items.iter().filter_map(|item| match &item.form {
                Form::List(pair) if pair.len() == 2 => {
                    Some((is_number(&pair[0]), is_number(&pair[1])))
                }
                _ => None,
            })
        };
        let count_is_first = pairs().all(|pair| pair.0)
            && 2 * pairs().filter(|pair| pair.1).count() < pairs().count();
        for item in items {
            match (&item.form, self.choice) {
                (Form::List(_), Some(ColumnChoice::AllCells)) => self.read(item)?,
                (Form::List(cells), Some(ColumnChoice::Given { .. })) => {
                    self.push_record(item.line, &[], &Vec::from_iter(cells), None)?
                }
                (Form::List(cells), _) => match &cells[..] {
                    [count] => self.push(None, count)?,
                    [count, symbol] if count_is_first => self.push(Some(symbol), count)?,
                    [symbol, count] => self.push(Some(symbol), count)?,
                    _ => bail!(
                        "line {}: a list in a list must be a symbol and its count; use --columns \
                         SYMBOL,COUNT, or --columns all if every number is a count",
                        item.line
                    ),
                },
                (Form::Map(members), _) => match &members[..] {
                    [(_, count)]
                        if names::pick(&keys(members)).1.is_some()
                            && items.iter().take(2).all(|it| has_keys_of(it, members)) =>
                    {
                        self.push(None, count)?
                    }
                    [(symbol, count)] if items.len() > 1 => self.push(Some(symbol), count)?,
                    _ => self.push_record(item.line, &keys(members), &values(members), None)?,
                },
                _ => self.push(None, item)?,
            }
        }
        Ok(())
    }

    fn read_map(&mut self, members: &Members) -> Result<()> {
        let (keys, values) = (keys(members), values(members));
        let nested: Vec<usize> =
            (0..values.len()).filter(|&at| values[at].text().is_none()).collect();
        let member = |name: &str| keys.iter().position(|key| *key == name).map(|at| values[at]);
        if nested.is_empty() || !nested.iter().any(|&at| !items(values[at]).is_empty()) {
            // One line of JSON Lines is a record, though it looks like a map of two symbols.
            return match names::pick(&keys) {
                (Some(symbol), Some(count))
                    if !number::is_weight(values[symbol].text().unwrap_or("0")) =>
                {
                    self.push(Some(values[symbol]), values[count])
                }
                _ => members.iter().try_for_each(|(symbol, count)| self.push(Some(symbol), count)),
            };
        }
        // pandas writes a schema beside the records under `orient="table"`.
        if let (Some(_), Some(rows)) = (member("schema"), member("data")) {
            return self.read(rows);
        }
        // pandas writes the names of the columns beside the rows under `orient="split"`.
        if let (Some(names), Some(rows)) = (member("columns"), member("data")) {
            let names: Vec<&str> = items(names).iter().filter_map(|name| name.text()).collect();
            let index = member("index").map(items).unwrap_or_default();
            return items(rows).iter().enumerate().try_for_each(|(at, row)| {
                self.push_record(row.line, &names, &items(row), index.get(at).copied())
            });
        }
        // A map with one list or map among its members only wraps the data.
        if let [only] = nested[..] {
            let numbers = members.iter().filter(|(_, value)| is_number(value));
            self.table.warnings.extend(numbers.map(|(name, _)| {
                format!(
                    "line {}: the member {:?} is left out",
                    name.line,
                    name.text().unwrap_or_default()
                )
            }));
            return self.read(values[only]);
        }
        let is_record = |value: &&Value| match &value.form {
            Form::Map(record) => names::pick(&self::keys(record)).1.is_some(),
            _ => false,
        };
        let named_count = names::pick(&keys).1.or(keys.iter().position(|key| *key == "data"));
        if named_count.is_none() && values.iter().all(is_record) {
            return members.iter().try_for_each(|(key, record)| {
                let Form::Map(record) = &record.form else { return Ok(()) };
                self.push_record(key.line, &self::keys(record), &self::values(record), Some(key))
            });
        }
        self.read_columns(&keys, &values, &nested)
    }

    /// Reads a map such as `{"word": ["the", "of"], "count": [800, 400]}`. `nested` has the
    /// positions of its members that are lists or maps.
    fn read_columns(&mut self, keys: &[&str], values: &[&Value], nested: &[usize]) -> Result<()> {
        let line = values[0].line;
        let names: Vec<&str> =
            nested.iter().map(|&at| if keys[at] == "data" { "count" } else { keys[at] }).collect();
        let columns: Vec<Vec<&Value>> = nested.iter().map(|&at| items(values[at])).collect();
        let is_numeric: Vec<bool> =
            columns.iter().map(|it| it.iter().all(|it| is_number(it))).collect();
        let (symbol, count) = self.choose(line, &names, &is_numeric)?;
        let Some(symbol) = symbol else { return self.read(values[nested[count]]) };
        let (symbols, counts) = (&columns[symbol], &columns[count]);
        ensure!(
            symbols.len() == counts.len(),
            "line {line}: there are {} symbols, but {} counts",
            symbols.len(),
            counts.len()
        );
        // pandas gives each column as a map from the row's number, and the rows must agree.
        if let Form::Map(rows) = &values[nested[count]].form {
            ensure!(
                has_keys_of(values[nested[symbol]], rows),
                "line {line}: the symbols and the counts have different rows"
            );
        }
        symbols.iter().zip(counts).try_for_each(|(symbol, count)| self.push(Some(symbol), count))
    }

    /// Which of the columns with these `names` are the symbols and the counts. A column without a
    /// telling name is found by whether it `is_numeric`, if there are only two.
    fn choose(
        &mut self,
        line: usize,
        names: &[&str],
        is_numeric: &[bool],
    ) -> Result<(Option<usize>, usize)> {
        if let Some(ColumnChoice::Given { symbol, count }) = self.choice {
            let find = |column: &Column| {
                let found = column.find(names).filter(|&at| at < is_numeric.len());
                found.with_context(|| format!("line {line} lacks a column that --columns names"))
            };
            return Ok((symbol.as_ref().map(find).transpose()?, find(count)?));
        }
        let (symbol, count) = names::pick(names);
        Ok(match (symbol, count, is_numeric) {
            (Some(symbol), Some(count), _) if symbol.max(count) < is_numeric.len() => {
                (Some(symbol), count)
            }
            (_, Some(0), [_]) => (None, 0),
            (_, Some(count @ 0..2), [_, _]) if names::count_rank(names[1 - count]).is_none() => {
                (Some(1 - count), count)
            }
            (_, _, &[first, second]) if first != second => {
                let count = usize::from(second);
                if let (Some(name), true) = (names.get(count), self.table.entries.is_empty()) {
                    let name = excerpt(name);
                    self.table.warnings.push(format!("line {line}: {name} is taken as the count"));
                }
                (Some(1 - count), count)
            }
            _ => bail!(
                "line {line}: a record needs the members \"symbol\" and \"count\", or --columns \
                 must name them"
            ),
        })
    }

    /// Adds the entry in a record. `key` is the record's key in a map or its entry in an index, and
    /// is the symbol if the record names none.
    fn push_record(
        &mut self,
        line: usize,
        names: &[&str],
        values: &[&Value],
        key: Option<&Value>,
    ) -> Result<()> {
        let is_numeric: Vec<bool> = values.iter().map(|value| is_number(value)).collect();
        let (symbol, count) = self.choose(line, names, &is_numeric)?;
        // Beside the key `the`, a member such as `id` or `rank` is not the symbol.
        let key = key.filter(|key| {
            symbol.is_none_or(|at| is_numeric[at] && !key.text().is_some_and(number::is_weight))
        });
        self.push(key.or(symbol.map(|at| values[at])), values[count])
    }

    fn push(&mut self, symbol: Option<&Value>, count: &Value) -> Result<()> {
        let line = symbol.unwrap_or(count).line;
        let entries = &mut self.table.entries;
        let alike = entries.last().is_none_or(|last| last.symbol.is_some() == symbol.is_some());
        ensure!(alike, "line {line}: some weights have a symbol and some have none");
        let symbol = symbol.map(|symbol| label(symbol).into());
        let written =
            count.text().with_context(|| format!("line {line}: a list or a map is not a count"))?;
        let count = match written.parse::<f64>() {
            // In JSON a point is always decimal. Writing `1.200` as `1.2e0` keeps `counts` from
            // taking it for a mark of thousands.
            Ok(value) if is_number(count) && written.contains('.') => format!("{:e}", value + 0.0),
            _ => written.to_owned(),
        };
        entries.push(Entry { line, symbol, count: count.into() });
        Ok(())
    }
}

/// A symbol's text. A list or a tuple, such as a pair of words, is written as compact JSON.
fn label(symbol: &Value) -> String {
    let part = |item: &Value| match &item.form {
        Form::Quoted(text) => serde_json::Value::from(&**text).to_string(),
        _ => label(item),
    };
    let parts = || items(symbol).into_iter().map(part).collect::<Vec<_>>().join(",");
    symbol.text().map_or_else(|| format!("[{}]", parts()), str::to_owned)
}

/// Whether `value` is a number without quotes.
fn is_number(value: &Value) -> bool {
    matches!(value.form, Form::Bare(text) if number::is_weight(text) || number::is_negative(text))
}

fn keys<'a>(members: &'a Members) -> Vec<&'a str> {
    members.iter().map(|(key, _)| key.text().unwrap_or_default()).collect()
}

fn values<'a, 'b>(members: &'a Members<'b>) -> Vec<&'a Value<'b>> {
    members.iter().map(|(_, value)| value).collect()
}

fn has_keys_of(value: &Value, members: &Members) -> bool {
    matches!(&value.form, Form::Map(own) if keys(own) == keys(members))
}

/// The items of a list, or the values of a map.
fn items<'a, 'b>(value: &'a Value<'b>) -> Vec<&'a Value<'b>> {
    match &value.form {
        Form::List(items) => items.iter().collect(),
        Form::Map(members) => values(members),
        _ => Vec::new(),
    }
}
