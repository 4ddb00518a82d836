//! Turns an argument into a slice of one integer type. No value is ever wrapped or rounded.

use std::ops::Deref;

use pyo3::exceptions::{PyOverflowError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use crate::buffer::{Buffer, Integer, with_type};
use crate::call::{OutOfRangeError, grow, reserved, run, support};

/// The integers of a buffer, an array or any iterable, in C order.
pub enum Integers<'py, T> {
    /// The argument's own memory, which holds this very type with no gaps.
    Borrowed(Buffer<'py>),
    Converted(Vec<T>),
}

impl<'py, T: Integer> FromPyObject<'_, 'py> for Integers<'py, T> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if object.is_instance_of::<PyList>() || object.is_instance_of::<PyTuple>() {
            return Self::from_items(&object);
        }
        let packed = |object: &Bound<'py, PyAny>| {
            let buffer = Buffer::of(object).filter(|buffer| buffer.is_packed(b'C'))?;
            Some((buffer.dtype()?, buffer))
        };
        let (dtype, buffer) = match packed(&object) {
            Some(found) => found,
            None => {
                let prepared = support(object.py(), "as_integers")?.call1((object,))?;
                let Some(found) = packed(&prepared) else { return Self::from_items(&prepared) };
                found
            }
        };
        if buffer.shape().is_empty() {
            return Err(PyTypeError::new_err("expected a list or an array of integers, not one"));
        }
        if dtype == T::DTYPE {
            return Ok(Self::Borrowed(buffer));
        }
        with_type!(dtype, Source => convert(object.py(), buffer.slice::<Source>()))
            .map(Self::Converted)
    }
}

impl<T: Integer> Integers<'_, T> {
    /// `count` copies of the one integer `item`.
    pub fn repeated(item: &Bound<'_, PyAny>, count: usize) -> PyResult<Self> {
        let mut values = reserved(count)?;
        values.resize(count, one_integer(item)?);
        Ok(Self::Converted(values))
    }

    fn from_items(items: &Bound<'_, PyAny>) -> PyResult<Self> {
        let mut values = reserved(items.len()?)?;
        for item in items.try_iter()? {
            let value = one_integer(&item?)?;
            grow(&mut values, 1)?;
            values.push(value);
        }
        Ok(Self::Converted(values))
    }
}

impl<T: Integer> Deref for Integers<'_, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        match self {
            Self::Borrowed(buffer) => buffer.slice(),
            Self::Converted(values) => values,
        }
    }
}

/// One integer as a `T`. Anything without `__index__`, such as a float, raises `TypeError`.
pub fn one_integer<T: Integer>(item: &Bound<'_, PyAny>) -> PyResult<T> {
    let is_overflow = |error: &PyErr| error.is_instance_of::<PyOverflowError>(item.py());
    let wide = match item.extract::<i64>() {
        Err(error) if is_overflow(&error) => item.extract::<u64>().ok().map(i128::from),
        value => Some(value?.into()),
    };
    wide.and_then(|wide| T::try_from(wide).ok()).ok_or_else(|| out_of_range::<T>(item))
}

fn out_of_range<T: Integer>(value: impl std::fmt::Display) -> PyErr {
    OutOfRangeError::new_err(format!("{value} is outside the range of {}", T::NAME))
}

fn convert<Source: Integer, T: Integer>(py: Python<'_>, source: &[Source]) -> PyResult<Vec<T>> {
    let mut values = reserved(source.len())?;
    let misfit = run(py, source.len(), || {
        // The loop has no early exit, which lets the compiler vectorise it.
        let mut all_fit = true;
        values.extend(source.iter().map(|value| {
            let narrowed = T::try_from(value.widen());
            all_fit &= narrowed.is_ok();
            narrowed.unwrap_or_default()
        }));
        let mut widened = source.iter().map(|value| value.widen());
        Ok(if all_fit { None } else { widened.find(|&value| T::try_from(value).is_err()) })
    })?;
    misfit.map_or(Ok(values), |value| Err(out_of_range::<T>(value)))
}
