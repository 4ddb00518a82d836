//! The work behind `Code`'s methods for records, whose docstrings are in `code`.

use prefixcode::Code;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

use crate::call::{ArgumentError, TruncatedError, grow, reserved, run, zeros};
use crate::integers::Integers;
use crate::output::{array_of, new_array, new_bytes};

/// Where each record starts among the symbols, and where the last one ends.
fn offsets(lengths: &[usize]) -> PyResult<Vec<usize>> {
    let mut offsets = reserved(lengths.len() + 1)?;
    offsets.push(0usize);
    let ends = lengths.iter().scan(0usize, |end, &length| {
        *end = end.saturating_add(length);
        Some(*end)
    });
    offsets.extend(ends);
    Ok(offsets)
}

/// Encodes `records`: one flat array if their `lengths` are given, and otherwise an iterable of
/// them.
pub fn encode<'py>(
    code: &Code,
    records: &Bound<'py, PyAny>,
    lengths: Option<Integers<'py, usize>>,
) -> PyResult<Bound<'py, PyAny>> {
    let py = records.py();
    let (symbols, lengths) = match lengths {
        Some(lengths) => (records.extract::<Integers<u32>>()?, lengths),
        None => {
            let (mut symbols, mut lengths) = (Vec::new(), Vec::new());
            for record in records.try_iter()? {
                let record = record?.extract::<Integers<u32>>()?;
                grow(&mut symbols, record.len())?;
                grow(&mut lengths, 1)?;
                symbols.extend_from_slice(&record);
                lengths.push(record.len());
            }
            (Integers::Converted(symbols), Integers::Converted(lengths))
        }
    };
    let (symbols, offsets, count) = (&*symbols, offsets(&lengths)?, lengths.len());
    if offsets[count] != symbols.len() {
        let (sum, size) = (offsets[count], symbols.len());
        return Err(ArgumentError::new_err(format!(
            "the lengths add up to {sum}, but there are {size} symbols"
        )));
    }
    let mut positions = zeros::<u64>(count + 1)?;
    let data = new_bytes(py, code.encode_bound(symbols.len()), |out| {
        run(py, symbols.len() + count, || {
            code.encode_records(symbols, &offsets, out, &mut positions)
        })?;
        Ok(positions[count].div_ceil(8) as usize)
    })?;
    static RECORDS: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    RECORDS.import(py, "prefixcode._support", "Records")?.call1((
        data,
        array_of(py, &positions[..count])?,
        array_of(py, &lengths)?,
    ))
}

/// Decodes the records at `positions`, one after another, into one array.
pub fn decode<'py>(
    py: Python<'py>,
    code: &Code,
    data: &[u8],
    positions: &[u64],
    lengths: &[usize],
) -> PyResult<Bound<'py, PyAny>> {
    if positions.len() != lengths.len() {
        let (positions, lengths) = (positions.len(), lengths.len());
        return Err(ArgumentError::new_err(format!(
            "there are {positions} positions, but {lengths} lengths"
        )));
    }
    lengths.iter().try_for_each(|&length| check_count(data, length))?;
    // The library moves each position past its record, so it gets a copy.
    let (offsets, mut moved) = (offsets(lengths)?, reserved(positions.len())?);
    moved.extend_from_slice(positions);
    let count = offsets[lengths.len()];
    new_array(py, count, |out| {
        run(py, count.max(positions.len()), || {
            code.decode_records(data, &mut moved, &offsets, out)
        })?;
        Ok(count)
    })
}

/// Refuses a `count` that `data` cannot hold at one bit a symbol, before memory is taken for it.
pub fn check_count(data: &[u8], count: usize) -> PyResult<()> {
    if count.div_ceil(8) <= data.len() {
        return Ok(());
    }
    Err(TruncatedError::new_err(format!("{} bytes cannot hold {count} symbols", data.len())))
}
