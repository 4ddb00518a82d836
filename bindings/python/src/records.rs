//! The work behind `Code`'s frames and records, whose methods and docstrings are in `code`.

use numpy::{Element, PyArrayDescr, PyArrayDescrMethods};
use prefixcode::{Code, FrameInfo, Symbol};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyBytes;

use crate::buffer::{Buffer, Integer};
use crate::call::{ArgumentError, TruncatedError, exception, grow, reserved, run, zeros};
use crate::integers::Integers;
use crate::output::{array_of, new_array, new_bytes};

/// Encodes a frame. Arrays of `uint8` and `uint16` are read as they are, and not widened first.
pub fn encode_frame<'py>(
    code: &Code,
    symbols: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyBytes>> {
    fn encode<'py, S: Integer + Symbol>(
        code: &Code,
        symbols: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let (py, symbols) = (symbols.py(), symbols.extract::<Integers<S>>()?);
        let symbols = &*symbols;
        new_bytes(py, code.frame_bound(symbols.len()), |out| {
            run(py, symbols.len(), || code.encode_frame(symbols, out))
        })
    }
    match Buffer::of(symbols).and_then(|buffer| buffer.dtype()) {
        Some(u8::DTYPE) => encode::<u8>(code, symbols),
        Some(u16::DTYPE) => encode::<u16>(code, symbols),
        _ => encode::<u32>(code, symbols),
    }
}

/// Decodes the frames that fill `data`, into one array of `dtype`.
pub fn decode_frames<'py>(
    py: Python<'py>,
    code: &Code,
    data: &[u8],
    dtype: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    fn decode<'py, S: Integer + Symbol>(
        py: Python<'py>,
        code: &Code,
        mut data: &[u8],
    ) -> PyResult<Bound<'py, PyAny>> {
        let count = count_symbols(data)?;
        new_array(py, count, |out: &mut [S]| {
            run(py, count, || {
                let mut filled = 0;
                while !data.is_empty() {
                    let progress = code.decode_frame(data, &mut out[filled..])?;
                    (data, filled) = (&data[progress.consumed..], filled + progress.produced);
                }
                Ok(filled)
            })
        })
    }
    let Some(dtype) = dtype else { return decode::<u32>(py, code, data) };
    match PyArrayDescr::new(py, dtype)? {
        dtype if dtype.is_equiv_to(&u8::get_dtype(py)) => decode::<u8>(py, code, data),
        dtype if dtype.is_equiv_to(&u16::get_dtype(py)) => decode::<u16>(py, code, data),
        dtype if dtype.is_equiv_to(&u32::get_dtype(py)) => decode::<u32>(py, code, data),
        other => {
            Err(PyTypeError::new_err(format!("dtype is uint8, uint16 or uint32, not {other}")))
        }
    }
}

/// How many symbols the frames in `data` hold. There must be at least one frame, and none cut short.
fn count_symbols(mut data: &[u8]) -> PyResult<usize> {
    let mut count = 0;
    loop {
        let frame = FrameInfo::read(data).map_err(exception)?;
        let cut = || {
            TruncatedError::new_err(format!(
                "the input ends inside a frame of {} bytes",
                frame.size
            ))
        };
        (data, count) = (data.get(frame.size..).ok_or_else(cut)?, count + frame.count);
        if data.is_empty() {
            return Ok(count);
        }
    }
}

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

/// Encodes `records`: one flat array if their `lengths` are given, and otherwise an iterable of them.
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
