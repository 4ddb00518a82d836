//! The reference count of a `code_t`, by which decoders and encoders keep their code alive.
//!
//! `Arc` would do, but aborts when its allocation fails.

use std::borrow::Borrow;
use std::ptr::NonNull;
use std::sync::atomic::Ordering;

use super::boundary::{destroy, object};
use super::code::code_t;
use crate::Code;
use crate::error::Result;

/// One counted reference to a code.
pub(super) struct SharedCode(NonNull<code_t>);

impl SharedCode {
    /// Another reference to `code`.
    pub(super) unsafe fn new(code: *const code_t) -> Result<Self> {
        // The count cannot overflow, since each reference lives in an allocation of its own.
        object!(code)?.references.fetch_add(1, Ordering::Relaxed);
        // SAFETY: `object!` has refused NULL.
        Ok(Self(unsafe { NonNull::new_unchecked(code.cast_mut()) }))
    }

    /// Takes over the reference that the caller of a constructor was given.
    pub(super) unsafe fn adopt(code: *mut code_t) -> Option<Self> {
        NonNull::new(code).map(Self)
    }

    fn handle(&self) -> &code_t {
        // SAFETY: this reference is counted, so the handle is still there.
        unsafe { self.0.as_ref() }
    }
}

impl Borrow<Code> for SharedCode {
    #[inline]
    fn borrow(&self) -> &Code {
        self.handle()
    }
}

impl Drop for SharedCode {
    fn drop(&mut self) {
        if self.handle().references.fetch_sub(1, Ordering::AcqRel) == 1 {
            // SAFETY: this was the last reference, and `AcqRel` puts every other use before here.
            unsafe { destroy(self.0.as_ptr()) }
        }
    }
}
