//! What every exported function does at the boundary: check pointers, catch panics, make a status.
//!
//! The checks are macros so that the message for a bad argument can give its name:
//! `input!(weights, count)` fails with "`weights` is NULL, ...". Each gives a `Result`, and costs a
//! comparison or two. All must be given pointers that are NULL or valid as the header describes
//! them, and what they return must not outlive the call.

use std::cell::Cell;
use std::ffi::{CStr, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::{self, NonNull};
use std::slice;
use std::sync::OnceLock;

use super::status::{self, CODE_OK, code_status_t};
use crate::error::{Error, ErrorKind, Result};
use crate::memory;

/// A message that starts with the argument's name.
macro_rules! fault {
    // The header calls this argument `in`, which is a keyword in Rust.
    (in_, $what:literal) => {
        concat!("`in` ", $what)
    };
    ($argument:ident, $what:literal) => {
        concat!("`", stringify!($argument), "` ", $what)
    };
}

/// Calls one of the checking functions below, and passes it a message that names the argument.
macro_rules! named {
    ($function:ident, $pointer:ident) => {
        $crate::ffi::boundary::$function(
            $pointer,
            $crate::ffi::boundary::fault!($pointer, "is NULL or misaligned"),
        )
    };
    ($function:ident, $pointer:ident, $count:expr) => {
        $crate::ffi::boundary::$function(
            $pointer,
            $count,
            $crate::ffi::boundary::fault!(
                $pointer,
                "is NULL, misaligned, or cannot hold {} elements"
            ),
        )
    };
}

/// `input!(pointer, count)`: a buffer to read, as a slice.
macro_rules! input {
    ($pointer:ident, $count:expr) => {
        $crate::ffi::boundary::named!(buffer, $pointer, $count)
    };
}

/// `output!(pointer, capacity)`: a buffer to write, as a slice.
macro_rules! output {
    ($pointer:ident, $count:expr) => {
        $crate::ffi::boundary::named!(buffer_mut, $pointer, $count)
    };
}

/// `object!(pointer)`: a handle or a struct, as a shared reference.
macro_rules! object {
    ($pointer:ident) => {
        $crate::ffi::boundary::named!(reference, $pointer)
    };
}

/// `object_mut!(pointer)`: a handle or a struct that the call changes.
macro_rules! object_mut {
    ($pointer:ident) => {
        $crate::ffi::boundary::named!(reference_mut, $pointer)
    };
}

/// `answer!(pointer)`: the place for a result, which it sets to 0 or NULL. It also takes two
/// pointers. Use it before any other check, so that the results are cleared whichever check fails.
macro_rules! answer {
    ($pointer:ident) => {
        $crate::ffi::boundary::named!(cleared, $pointer)
    };
    ($first:ident, $second:ident) => {
        match (answer!($first), answer!($second)) {
            (Ok(first), Ok(second)) => Ok((first, second)),
            (Err(error), _) | (_, Err(error)) => Err(error),
        }
    };
}

/// `text!(pointer)`: a string that ends in NUL, as a `&str`.
macro_rules! text {
    ($pointer:ident) => {
        $crate::ffi::boundary::string(
            $pointer,
            $crate::ffi::boundary::fault!($pointer, "is NULL or not UTF-8"),
        )
    };
}

pub(super) use {answer, fault, input, named, object, object_mut, output, text};

/// Runs the body of a fallible function, and turns an error or a panic into a status.
#[inline]
pub(super) fn guard(body: impl FnOnce() -> Result<()>) -> code_status_t {
    // The error is recorded inside, so that only a status passes through `catch_unwind`.
    let body = || body().map_or_else(status::record, |()| CODE_OK);
    catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|_| status::record_panic())
}

/// The body of a function that returns a number about `handle`. It gives 0 for NULL, or after a
/// panic.
#[inline]
pub(super) unsafe fn property<H, T: Default>(handle: *const H, read: impl FnOnce(&H) -> T) -> T {
    let Ok(handle) = object!(handle) else { return T::default() };
    catch_unwind(AssertUnwindSafe(|| read(handle))).unwrap_or_default()
}

/// The body of a function that makes a handle. It moves the result of `make` to the heap, and
/// stores its address in `out`.
pub(super) unsafe fn create<H>(
    out: *mut *mut H,
    make: impl FnOnce() -> Result<H>,
) -> code_status_t {
    guard(|| {
        answer!(out)?.set(Box::into_raw(memory::boxed(make()?)?));
        Ok(())
    })
}

/// The body of a `*_free`.
pub(super) unsafe fn destroy<H>(handle: *mut H) {
    if !handle.is_null() {
        // SAFETY: a handle comes from `create`, and the caller gives it up here.
        drop(unsafe { Box::from_raw(handle) });
    }
}

/// Reports how many elements a call wrote or, if the output was too small, how many it needs.
#[inline]
pub(super) fn report_size(written: &Cell<usize>, result: Result<usize>) -> Result<()> {
    written.set(*result.as_ref().unwrap_or(&needed(&result)));
    result.map(drop)
}

/// The room that `result` asks for if it is a capacity error, and otherwise 0.
#[inline]
pub(super) fn needed<T>(result: &Result<T>) -> usize {
    result.as_ref().err().and_then(Error::needed).unwrap_or(0)
}

/// Copies `items` to the start of `out`, and gives their number.
pub(super) fn copy_out<T: Copy>(items: &[T], out: &mut [T]) -> Result<usize> {
    out.get_mut(..items.len()).ok_or(Error::capacity(items.len()))?.copy_from_slice(items);
    Ok(items.len())
}

/// A static copy of a short Rust string, with a NUL after it, whose address C may keep for ever.
pub(super) struct StaticName(OnceLock<[u8; 32]>);

impl StaticName {
    pub(super) const fn new() -> Self {
        Self(OnceLock::new())
    }

    /// The copy of `name`, which the first call makes. Every call must pass the same name.
    pub(super) fn get(&'static self, name: &str) -> *const c_char {
        let letter = |at| if at < 31 { name.as_bytes().get(at).copied().unwrap_or(0) } else { 0 };
        self.0.get_or_init(|| std::array::from_fn(letter)).as_ptr().cast()
    }
}

/// Refuses a pointer that is NULL or misaligned, with the message `fault`.
#[inline]
fn checked<T>(pointer: *mut T, fault: &'static str) -> Result<NonNull<T>> {
    let usable = NonNull::new(pointer).filter(|pointer| pointer.is_aligned());
    usable.ok_or(Error::new(ErrorKind::Argument, fault))
}

/// The address for a slice of `count` elements at `pointer`. An empty slice may have any pointer,
/// even NULL. A count of more than `isize::MAX` bytes is refused, since no object is that long.
#[inline]
fn slice_start<T>(pointer: *mut T, count: usize, fault: &'static str) -> Result<*mut T> {
    match checked(pointer, fault) {
        Ok(_) if count <= isize::MAX as usize / size_of::<T>() => Ok(pointer),
        _ if count == 0 => Ok(ptr::dangling_mut()),
        _ => Err(Error::new(ErrorKind::Argument, fault).with(count)),
    }
}

#[inline]
pub(super) unsafe fn buffer<'a, T>(
    pointer: *const T,
    count: usize,
    fault: &'static str,
) -> Result<&'a [T]> {
    // SAFETY: `slice_start` checks address and length; the caller vouches for the elements.
    Ok(unsafe { slice::from_raw_parts(slice_start(pointer.cast_mut(), count, fault)?, count) })
}

#[inline]
pub(super) unsafe fn buffer_mut<'a, T>(
    pointer: *mut T,
    count: usize,
    fault: &'static str,
) -> Result<&'a mut [T]> {
    // SAFETY: as in `buffer`, and the header forbids an output to overlap another buffer.
    Ok(unsafe { slice::from_raw_parts_mut(slice_start(pointer, count, fault)?, count) })
}

#[inline]
pub(super) unsafe fn reference<'a, T>(pointer: *const T, fault: &'static str) -> Result<&'a T> {
    // SAFETY: `checked` rules out NULL and misalignment; the caller vouches for the object.
    Ok(unsafe { checked(pointer.cast_mut(), fault)?.as_ref() })
}

#[inline]
pub(super) unsafe fn reference_mut<'a, T>(
    pointer: *mut T,
    fault: &'static str,
) -> Result<&'a mut T> {
    // SAFETY: as in `reference`, and the header allows one thread at a time to change an object.
    Ok(unsafe { checked(pointer, fault)?.as_mut() })
}

/// Sets a result to 0 or NULL, and returns its place. The place is a `Cell` and not a `&mut`,
/// because C may pass one variable for two results that it does not care about.
#[inline]
pub(super) unsafe fn cleared<'a, T: Default>(
    pointer: *mut T,
    fault: &'static str,
) -> Result<&'a Cell<T>> {
    let place = checked(pointer, fault)?;
    // SAFETY: `checked` rules out NULL and misalignment. The place is written before anything
    // refers to it, and a `Cell<T>` is laid out as a `T`.
    unsafe {
        place.write(T::default());
        Ok(place.cast().as_ref())
    }
}

pub(super) unsafe fn string<'a>(pointer: *const c_char, fault: &'static str) -> Result<&'a str> {
    checked(pointer.cast_mut(), fault)?;
    // SAFETY: the pointer is not NULL, and the caller vouches for the NUL.
    unsafe { CStr::from_ptr(pointer) }.to_str().map_err(|_| Error::new(ErrorKind::Argument, fault))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ffi::{CODE_ERROR_INTERNAL, code_error_message};

    #[test]
    fn a_panic_becomes_a_status() {
        assert_eq!(guard(|| panic!("on purpose")), CODE_ERROR_INTERNAL);
        // SAFETY: the message is a string that lasts until this thread's next call.
        let message = unsafe { CStr::from_ptr(code_error_message()) };
        assert!(message.to_str().unwrap().contains("bug"));
        // SAFETY: a reference is a valid handle.
        assert_eq!(unsafe { property(&7, |_| -> usize { panic!("on purpose") }) }, 0);
    }
}
