//! Reference counting, by which decoders and encoders keep their code alive after `code_free`.
//!
//! `Arc` would do, but it aborts when its allocation fails.

use std::borrow::Borrow;
use std::ops::Deref;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::boundary::{destroy, object};
use crate::Code;
use crate::error::Result;

/// A handle that counts the references to it, starting from the one that its constructor gives out.
/// Only `code_t` is one; the trait keeps this file from importing the file that imports it.
pub(super) trait Counted: Deref<Target = Code> {
    fn references(&self) -> &AtomicUsize;
}

/// One counted reference to the handle of a code. Dropping the last one frees the handle.
pub(super) struct Shared<H: Counted>(NonNull<H>);

impl<H: Counted> Shared<H> {
    /// Another reference to `code`.
    pub(super) unsafe fn new(code: *const H) -> Result<Self> {
        // The count cannot overflow, since each reference lives in an allocation of its own.
        object!(code)?.references().fetch_add(1, Ordering::Relaxed);
        // SAFETY: `object!` has refused NULL.
        Ok(Self(unsafe { NonNull::new_unchecked(code.cast_mut()) }))
    }

    /// Takes over the reference that the caller of a constructor was given.
    pub(super) unsafe fn adopt(code: *mut H) -> Option<Self> {
        NonNull::new(code).map(Self)
    }

    fn handle(&self) -> &H {
        // SAFETY: this reference is counted, so the handle is still there.
        unsafe { self.0.as_ref() }
    }
}

impl<H: Counted> Borrow<Code> for Shared<H> {
    #[inline]
    fn borrow(&self) -> &Code {
        self.handle()
    }
}

impl<H: Counted> Drop for Shared<H> {
    fn drop(&mut self) {
        if self.handle().references().fetch_sub(1, Ordering::AcqRel) == 1 {
            // SAFETY: this was the last reference, and `AcqRel` puts every other use before here.
            unsafe { destroy(self.0.as_ptr()) }
        }
    }
}
