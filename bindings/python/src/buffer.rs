//! Borrows the memory of Python objects, through the buffer protocol.
//!
//! While a buffer is exported, its owner neither moves nor frees the memory, so a slice of it stays
//! valid without the GIL. As with NumPy's own functions, it is the caller's duty not to write to an
//! array from another thread during a call that reads it.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_int};
use std::ops::Deref;

use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::{PyMemoryView, PyString};

/// The type of a buffer's elements.
#[derive(Clone, Copy, PartialEq)]
pub enum Dtype {
    Bool,
    Integer { size: usize, is_signed: bool },
}

/// A type of integer that buffers and arrays hold.
///
/// # Safety
/// Every bit pattern must be a value of the type.
pub unsafe trait Integer:
    Copy + Default + Send + Sync + TryFrom<i128> + numpy::Element + 'static
{
    const DTYPE: Dtype;
    /// NumPy's name for the type.
    const NAME: &str;
    fn widen(self) -> i128;
}

macro_rules! integers {
    ($($type:ty: $name:literal),*) => {$(
        // SAFETY: every bit pattern is a value of a primitive integer.
        unsafe impl Integer for $type {
            const DTYPE: Dtype =
                Dtype::Integer { size: size_of::<Self>(), is_signed: Self::MIN != 0 };
            const NAME: &str = $name;
            fn widen(self) -> i128 {
                self as i128
            }
        }
    )*};
}
integers!(u8: "uint8", u16: "uint16", u32: "uint32", u64: "uint64", usize: "uintp");
integers!(i8: "int8", i16: "int16", i32: "int32", i64: "int64");

/// Evaluates `$body` with `$type` as the Rust type of a [`Dtype`]. Booleans are bytes.
macro_rules! with_type {
    ($dtype:expr, $type:ident => $body:expr) => {
        with_type!(@ $dtype, $type, $body,
            (1 true i8) (2 false u16) (2 true i16) (4 false u32) (4 true i32) (8 false u64) (8 true i64))
    };
    (@ $dtype:expr, $type:ident, $body:expr, $(($size:literal $signed:literal $rust:ty))*) => {
        match $dtype {
            $($crate::buffer::Dtype::Integer { size: $size, is_signed: $signed } => {
                type $type = $rust;
                $body
            })*
            _ => {
                type $type = u8;
                $body
            }
        }
    };
}
pub(crate) use with_type;

/// A buffer that an object has exported, until this is dropped.
pub struct Buffer<'py> {
    /// It is boxed because an exporter may point into the structure itself.
    raw: Box<ffi::Py_buffer>,
    /// Keeps this value on a thread that holds the GIL, which releasing the buffer needs.
    _py: Python<'py>,
}

impl<'py> Buffer<'py> {
    fn request(object: &Bound<'py, PyAny>, flags: c_int) -> PyResult<Self> {
        let mut raw = Box::new(ffi::Py_buffer::new());
        // SAFETY: the GIL is held, and both pointers are valid.
        match unsafe { ffi::PyObject_GetBuffer(object.as_ptr(), &mut *raw, flags) } {
            0 => Ok(Self { raw, _py: object.py() }),
            _ => Err(PyErr::fetch(object.py())),
        }
    }

    /// The buffer of `object` with its shape and format, if it has one.
    pub fn of(object: &Bound<'py, PyAny>) -> Option<Self> {
        // SAFETY: the GIL is held, and the pointer is that of a live object.
        let has_buffer = unsafe { ffi::PyObject_CheckBuffer(object.as_ptr()) } != 0;
        has_buffer.then(|| Self::request(object, ffi::PyBUF_RECORDS_RO).ok())?
    }

    /// The type of the elements, if they are integers or booleans in this machine's byte order.
    pub fn dtype(&self) -> Option<Dtype> {
        let format = match self.raw.format.is_null() {
            true => b"B",
            // SAFETY: the protocol says that a format is a C string that lives as long as the
            // buffer.
            false => unsafe { CStr::from_ptr(self.raw.format) }.to_bytes(),
        };
        let native = if cfg!(target_endian = "big") { b'>' } else { b'<' };
        let letter = match *format {
            [letter] => letter,
            [order, letter] if [b'@', b'=', native].contains(&order) => letter,
            _ => return None,
        };
        match (letter, self.raw.itemsize as usize) {
            (b'?', 1) => Some(Dtype::Bool),
            (_, size @ (1 | 2 | 4 | 8)) if b"bhilqnBHILQN".contains(&letter) => {
                Some(Dtype::Integer { size, is_signed: letter.is_ascii_lowercase() })
            }
            _ => None,
        }
    }

    pub fn shape(&self) -> &[isize] {
        if self.raw.shape.is_null() {
            return &[];
        }
        // SAFETY: the protocol says that a shape has `ndim` entries, and lives as long as the
        // buffer.
        unsafe { std::slice::from_raw_parts(self.raw.shape, self.raw.ndim as usize) }
    }

    /// Whether the elements are aligned and have no gaps, in the `order` `b'C'` or `b'F'`.
    pub fn is_packed(&self, order: u8) -> bool {
        self.is_contiguous(order) && self.raw.buf.addr().is_multiple_of(self.raw.itemsize as usize)
    }

    fn is_contiguous(&self, order: u8) -> bool {
        // SAFETY: the structure was filled by a successful request.
        unsafe { ffi::PyBuffer_IsContiguous(&*self.raw, order as _) != 0 }
    }

    /// The elements in the order of memory. The buffer must be packed in one order or the other.
    pub fn slice<T: Integer>(&self) -> &[T] {
        let (start, count) = (self.raw.buf.cast::<T>(), self.raw.len as usize / size_of::<T>());
        if count == 0 {
            return &[];
        }
        assert!(start.is_aligned() && self.is_contiguous(b'A'));
        // SAFETY: the assertion shows that the memory is one aligned piece of `count` integers.
        unsafe { std::slice::from_raw_parts(start, count) }
    }
}

impl Drop for Buffer<'_> {
    fn drop(&mut self) {
        // SAFETY: the GIL is held, and the buffer was exported and not yet released.
        unsafe { ffi::PyBuffer_Release(&mut *self.raw) }
    }
}

/// The bytes of any object that has the buffer protocol. They are copied only if they have gaps.
pub struct Bytes<'py>(Buffer<'py>);

impl<'py> FromPyObject<'_, 'py> for Bytes<'py> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let packed = Buffer::request(&object, ffi::PyBUF_SIMPLE).or_else(|_| {
            let copy = PyMemoryView::from(&object)?.call_method0("tobytes")?;
            Buffer::request(&copy, ffi::PyBUF_SIMPLE)
        });
        packed.map(Self)
    }
}

impl<'py> Bytes<'py> {
    /// The bytes of `object`, which may also be a `str`, for its UTF-8.
    pub fn or_utf8(object: &Bound<'py, PyAny>) -> PyResult<Self> {
        match object.cast::<PyString>() {
            Ok(text) => text.encode_utf8()?.extract(),
            Err(_) => object.extract(),
        }
    }
}

impl Deref for Bytes<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        self.0.slice()
    }
}
