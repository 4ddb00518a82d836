//! Makes NumPy arrays and `bytes` for the library to fill. It calls the C interfaces of NumPy and
//! of Python, since their safe wrappers clear the memory first, or panic if there is none.
#![allow(unsafe_code)]

use numpy::{PY_ARRAY_API, PyArrayDescrMethods, PyArrayDyn, PyArrayMethods, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyBytes};

use crate::buffer::Integer;
use crate::call::{OutOfMemoryError, run};

/// Up to this many values, copying them to a shorter array is quicker than resizing their own.
const SHORT_ARRAY: usize = 1 << 10;

/// A new array of this `shape`. `fill` gets its elements in the order of memory.
pub fn new_shaped_array<'py, T: Integer, R>(
    py: Python<'py>,
    shape: &[u64],
    is_fortran: bool,
    fill: impl FnOnce(&mut [T]) -> PyResult<R>,
) -> PyResult<(Bound<'py, PyAny>, R)> {
    let mut sizes: Vec<isize> =
        shape.iter().map(|&it| it.try_into().unwrap_or(isize::MAX)).collect();
    // SAFETY: the GIL is held, `sizes` has as many entries as is said, and NumPy takes over the
    // reference to the dtype. It gives a new array of `T`, or null with an exception set.
    let array = unsafe {
        let (dimensions, dtype) = (sizes.len() as _, T::get_dtype(py).into_dtype_ptr());
        let array = PY_ARRAY_API.PyArray_Empty(
            py,
            dimensions,
            sizes.as_mut_ptr(),
            dtype,
            is_fortran.into(),
        );
        Bound::from_owned_ptr_or_err(py, array).map(|it| it.cast_into_unchecked::<PyArrayDyn<T>>())
    };
    // NumPy raises ValueError for a size that no address space holds.
    let array = array.map_err(|error| match error.is_instance_of::<PyValueError>(py) {
        true => OutOfMemoryError::new_err(format!("no array can have the shape {shape:?}")),
        false => error,
    })?;
    // SAFETY: a new array is aligned and contiguous, and nothing else has a reference to it.
    let result = fill(unsafe { std::slice::from_raw_parts_mut(array.data(), array.len()) })?;
    Ok((array.into_any(), result))
}

/// A new flat array of at most `count` integers. `fill` writes them, and gives how many it has
/// written.
pub fn new_array<'py, T: Integer>(
    py: Python<'py>,
    count: usize,
    fill: impl FnOnce(&mut [T]) -> PyResult<usize>,
) -> PyResult<Bound<'py, PyAny>> {
    let (array, (written, copy)) = new_shaped_array(py, &[count as u64], false, |out| {
        let written = fill(out)?;
        let copy = (written < count.min(SHORT_ARRAY)).then(|| array_of(py, &out[..written]));
        Ok((written, copy))
    })?;
    if written < count && copy.is_none() {
        array.call_method("resize", (written,), Some(&[("refcheck", false)].into_py_dict(py)?))?;
    }
    copy.unwrap_or(Ok(array))
}

/// A NumPy array with a copy of `values`.
pub fn array_of<'py, T: Integer>(py: Python<'py>, values: &[T]) -> PyResult<Bound<'py, PyAny>> {
    let copy = |out: &mut [T]| {
        out.copy_from_slice(values);
        Ok(())
    };
    Ok(new_shaped_array(py, &[values.len() as u64], false, copy)?.0)
}

/// New `bytes` of at most `bound` bytes. `fill` writes them, and gives how many it has written.
///
/// The stable ABI cannot shrink `bytes`, so a shorter result is copied. The room is not cleared
/// first, so the pages that `fill` leaves alone cost nothing.
pub fn new_bytes<'py>(
    py: Python<'py>,
    bound: usize,
    fill: impl FnOnce(&mut [u8]) -> PyResult<usize>,
) -> PyResult<Bound<'py, PyBytes>> {
    let size = isize::try_from(bound).map_err(|_| OutOfMemoryError::new_err("out of memory"))?;
    // SAFETY: given no source, Python makes `bytes` with room for `size` bytes. No other code has a
    // reference to them, unless there are none to write.
    let (bytes, room) = unsafe {
        let object = ffi::PyBytes_FromStringAndSize(std::ptr::null(), size);
        let bytes = Bound::from_owned_ptr_or_err(py, object)?.cast_into_unchecked::<PyBytes>();
        (bytes, std::slice::from_raw_parts_mut(ffi::PyBytes_AsString(object).cast::<u8>(), bound))
    };
    let written = fill(room)?;
    if written == bound { Ok(bytes) } else { bytes_of(py, &room[..written]) }
}

/// `bytes` with a copy of `source`.
pub fn bytes_of<'py>(py: Python<'py>, source: &[u8]) -> PyResult<Bound<'py, PyBytes>> {
    // Copying is far faster than coding, so a KiB of it counts as one element of work.
    let copy: &mut dyn FnMut(&mut [u8]) -> PyResult<usize> = &mut |out| {
        run(py, source.len() >> 10, || {
            out.copy_from_slice(source);
            Ok(source.len())
        })
    };
    new_bytes(py, source.len(), copy)
}
