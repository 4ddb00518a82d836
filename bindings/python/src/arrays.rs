//! `compress` and `decompress`: a whole array in one call.

use numpy::PyUntypedArray;
use prefixcode::CompressedInfo;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::buffer::{Buffer, Bytes, Dtype, with_type};
use crate::call::{ArgumentError, CorruptError, LimitError, exception, run, support};
use crate::header::Header;
use crate::output::{new_array, new_bytes, new_shaped_array};

const IS_NATIVE_BIG_ENDIAN: bool = cfg!(target_endian = "big");

/// Compress an array of integers or booleans into bytes that hold its shape, type and values.
///
/// `values` may be an array of any shape, strides and byte order, a list, or any object with the
/// buffer protocol. With `header=False` the result is only the library's own bytes, which C's
/// `code_decompress` reads: the values in C order, without their shape.
///
/// >>> grid = np.tile(np.array([0, 0, 1, 0, -1], dtype=np.int16), (300, 40))
/// >>> len(prefixcode.compress(grid)) < grid.nbytes // 10
/// True
#[pyfunction]
#[pyo3(signature = (values, /, *, header = true))]
pub fn compress<'py>(values: &Bound<'py, PyAny>, header: bool) -> PyResult<Bound<'py, PyBytes>> {
    let py = values.py();
    // The type, order and buffer of an object whose memory the library can read as it lies.
    let packed = |object: &Bound<'py, PyAny>| {
        let buffer = Buffer::of(object)?;
        let is_fortran = !buffer.is_packed(b'C');
        let is_usable = !is_fortran || header && buffer.is_packed(b'F');
        is_usable.then_some((buffer.dtype()?, is_fortran, buffer))
    };
    // A masked array has a buffer too, but its mask would be lost, so a subclass of an array goes
    // to `as_packed_array`, which checks for one.
    let is_plain =
        values.is_exact_instance_of::<PyUntypedArray>() || values.is_exact_instance_of::<PyBytes>();
    let ((dtype, is_fortran, buffer), is_swapped) = match is_plain.then(|| packed(values)).flatten()
    {
        Some(found) => (found, false),
        None => {
            let prepared = support(py, "as_packed_array")?.call1((values, header))?;
            let (array, is_swapped): (Bound<'py, PyAny>, bool) = prepared.extract()?;
            let unknown = || PyTypeError::new_err("compress takes only integers and booleans");
            (packed(&array).ok_or_else(unknown)?, is_swapped)
        }
    };
    let header = header.then(|| Header {
        is_bool: dtype == Dtype::Bool,
        is_big_endian: is_swapped != IS_NATIVE_BIG_ENDIAN,
        is_fortran,
        shape: buffer.shape().iter().map(|&size| size as u64).collect(),
    });
    with_type!(dtype, T => {
        let values = buffer.slice::<T>();
        let bound = prefixcode::compress_bound::<T>(values.len());
        new_bytes(py, bound.saturating_add(header.as_ref().map_or(0, Header::bound)), |out| {
            let start = header.map_or(0, |header| header.write(out));
            let body = &mut out[start..];
            Ok(start + run(py, values.len(), || prefixcode::compress_into(values, body))?)
        })
    })
}

/// A compressed array whose headers have been read and agree.
struct Compressed<'a> {
    header: Option<Header>,
    body: &'a [u8],
    dtype: Dtype,
    count: u64,
}

impl<'a> Compressed<'a> {
    fn read(data: &'a [u8]) -> PyResult<Self> {
        let (header, body) = Header::split(data)?;
        let CompressedInfo { element, count, .. } =
            CompressedInfo::read(body).map_err(exception)?;
        let dtype = Dtype::Integer { size: element.size(), is_signed: element.is_signed() };
        if let Some(Header { shape, is_bool, .. }) = &header {
            let elements = shape.iter().fold(1u64, |product, &size| product.saturating_mul(size));
            if elements != count || *is_bool && element != prefixcode::ElementType::U8 {
                return Err(CorruptError::new_err("the array's header does not match its values"));
            }
        }
        Ok(Self { header, body, dtype, count })
    }

    /// Gives `values` the dtype that the header names.
    fn restore_dtype<'py>(&self, values: Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        match &self.header {
            Some(header) if header.is_bool => values.call_method1("view", ("?",)),
            Some(header) if header.is_big_endian != IS_NATIVE_BIG_ENDIAN => {
                let swapped = values.getattr("dtype")?.call_method0("newbyteorder")?;
                values.call_method1("byteswap", (true,))?.call_method1("view", (swapped,))
            }
            _ => Ok(values),
        }
    }
}

/// Give back the array that `compress` was given, with the same shape, type and values.
///
/// Bytes from C's `code_compress` give a flat array. A few bytes can stand for a huge array, so for
/// data that you do not trust, set `max_bytes`: a larger array then raises `LimitError`.
///
/// >>> prefixcode.decompress(prefixcode.compress(np.eye(2, dtype=np.int8)))
/// array([[1, 0],
///        [0, 1]], dtype=int8)
#[pyfunction]
#[pyo3(signature = (data, /, *, max_bytes = None))]
pub fn decompress<'py>(
    py: Python<'py>,
    data: Bytes<'py>,
    max_bytes: Option<u64>,
) -> PyResult<Bound<'py, PyAny>> {
    let compressed = Compressed::read(&data)?;
    let Compressed { body, dtype, count, .. } = compressed;
    let flat = [count];
    let (shape, is_fortran) = match &compressed.header {
        Some(header) => (&header.shape[..], header.is_fortran),
        None => (&flat[..], false),
    };
    let (values, _) = with_type!(dtype, T => {
        let size = count.saturating_mul(size_of::<T>() as u64);
        if max_bytes.is_some_and(|most| size > most) {
            let message = format!("the array takes {size} bytes, more than max_bytes");
            return Err(LimitError::new_err(message));
        }
        new_shaped_array(py, shape, is_fortran, |out: &mut [T]| {
            run(py, out.len(), || prefixcode::decompress_into(body, out))
        })
    })?;
    compressed.restore_dtype(values)
}

/// Give the values from `start` to `stop` of a compressed array, and decode only their blocks.
///
/// The positions are those of `array.ravel(order="A")`: C order, unless the array was contiguous in
/// Fortran order.
///
/// >>> data = prefixcode.compress(np.arange(1_000_000, dtype=np.int32))
/// >>> prefixcode.decompress_range(data, 700_000, 700_003)
/// array([700000, 700001, 700002], dtype=int32)
#[pyfunction]
#[pyo3(signature = (data, /, start, stop))]
pub fn decompress_range<'py>(
    py: Python<'py>,
    data: Bytes<'py>,
    start: u64,
    stop: u64,
) -> PyResult<Bound<'py, PyAny>> {
    let compressed = Compressed::read(&data)?;
    let Compressed { body, dtype, count, .. } = compressed;
    if start > stop || stop > count {
        return Err(ArgumentError::new_err(format!(
            "{start} to {stop} is no range of {count} values"
        )));
    }
    let size = (stop - start).try_into().unwrap_or(usize::MAX);
    // A block is decoded whole, so even a short range is long work unless the whole array is short.
    let work = count.try_into().unwrap_or(usize::MAX);
    compressed.restore_dtype(with_type!(dtype, T => new_array(py, size, |out: &mut [T]| {
        run(py, work, || prefixcode::decompress_range(body, start, out).map(|()| size))
    }))?)
}
