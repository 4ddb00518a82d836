//! Calls into the library, and turns its errors and panics into the package's exceptions.

use std::panic::{AssertUnwindSafe, catch_unwind};

use prefixcode::{ErrorKind, Options};
use pyo3::import_exception;
use pyo3::prelude::*;

import_exception!(prefixcode._errors, ArgumentError);
import_exception!(prefixcode._errors, CorruptError);
import_exception!(prefixcode._errors, InternalError);
import_exception!(prefixcode._errors, LimitError);
import_exception!(prefixcode._errors, NoCodeError);
import_exception!(prefixcode._errors, OutOfMemoryError);
import_exception!(prefixcode._errors, OutOfRangeError);
import_exception!(prefixcode._errors, SymbolError);
import_exception!(prefixcode._errors, TruncatedError);
import_exception!(prefixcode._errors, UnsupportedError);

/// Work on fewer elements than this keeps the GIL. It takes microseconds, and getting the GIL back
/// from a busy thread takes milliseconds.
const LONG_WORK: usize = 1 << 10;
/// The size to give [`run`] for work that may be long however small its input is.
pub const ALWAYS_LONG: usize = usize::MAX;

/// Runs `work` on about `size` elements, and releases the GIL if that is worth it.
pub fn run<T: Send>(
    py: Python<'_>,
    size: usize,
    work: impl FnOnce() -> prefixcode::Result<T> + Send,
) -> PyResult<T> {
    let guarded = || catch_unwind(AssertUnwindSafe(work));
    match if size < LONG_WORK { guarded() } else { py.detach(guarded) } {
        Ok(outcome) => outcome.map_err(exception),
        Err(_) => Err(InternalError::new_err("a bug in prefixcode stopped this call")),
    }
}

/// The exception for a library error, with the library's message.
pub fn exception(error: prefixcode::Error) -> PyErr {
    let message = error.to_string();
    match error.kind() {
        ErrorKind::Argument => ArgumentError::new_err(message),
        ErrorKind::Symbol => SymbolError::new_err(message),
        ErrorKind::Truncated => TruncatedError::new_err(message),
        ErrorKind::Corrupt => CorruptError::new_err(message),
        ErrorKind::NoCode => NoCodeError::new_err(message),
        ErrorKind::Limit => LimitError::new_err(message),
        ErrorKind::Memory => OutOfMemoryError::new_err(message),
        ErrorKind::Unsupported => UnsupportedError::new_err(message),
        // This package sizes every output itself, so too small a one is its own fault.
        _ => InternalError::new_err(message),
    }
}

/// An empty vector with room for `count` elements. Unlike `Vec::with_capacity`, it never aborts.
pub fn reserved<T>(count: usize) -> PyResult<Vec<T>> {
    let mut items = Vec::new();
    grow(&mut items, count)?;
    Ok(items)
}

/// Makes room in `items` for `more` elements, or raises `MemoryError`.
pub fn grow<T>(items: &mut Vec<T>, more: usize) -> PyResult<()> {
    items.try_reserve(more).map_err(|_| OutOfMemoryError::new_err("out of memory"))
}

/// `count` zeros, or `MemoryError`.
pub fn zeros<T: Clone + Default>(count: usize) -> PyResult<Vec<T>> {
    let mut items = reserved(count)?;
    items.resize(count, T::default());
    Ok(items)
}

/// The options for loading stored data that may hold up to `max_alphabet` symbols.
pub fn load_options(max_alphabet: Option<u64>) -> Options {
    max_alphabet.into_iter().fold(Options::new(), Options::max_alphabet)
}

/// What `__reduce__` returns, so that pickle stores `object` as its `to_bytes` does.
pub fn reduce<'py>(object: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let load = object.get_type().getattr("from_bytes")?;
    Ok((load, (object.call_method0("to_bytes")?,)).into_pyobject(object.py())?.into_any())
}

/// An object of the package's Python half, from the module `prefixcode._support`.
pub fn support<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("prefixcode._support")?.getattr(name)
}
