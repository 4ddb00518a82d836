//! The work behind `Code`'s methods for frames, whose docstrings are in `code`.

use numpy::{Element, PyArrayDescr, PyArrayDescrMethods};
use prefixcode::{Code, FrameInfo, Symbol};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::buffer::{Buffer, Integer};
use crate::call::{TruncatedError, exception, run};
use crate::integers::Integers;
use crate::output::{new_array, new_bytes};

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

/// How many symbols the frames in `data` hold. There must be at least one frame, and none cut
/// short.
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
