//! Working memory that is allocated when it is first needed, and then serves every block of a call.

use super::kernel::cast::{Integer, cast_mut};
use crate::error::Result;
use crate::memory;

/// More buffers than the deepest nesting of layers holds at once.
const BUFFERS: usize = 16;

/// The owner of the memory. Making one allocates nothing.
#[derive(Default)]
pub(super) struct Buffers([Vec<u64>; BUFFERS]);

/// The buffers that no caller up the stack is using.
pub(super) struct Arena<'a>(&'a mut [Vec<u64>]);

impl Buffers {
    pub(super) fn arena(&mut self) -> Arena<'_> {
        Arena(&mut self.0)
    }
}

impl Arena<'_> {
    /// Room for `count` integers, holding whatever was left there, and an arena of the other
    /// buffers.
    pub(super) fn take<T: Integer>(&mut self, count: usize) -> Result<(&mut [T], Arena<'_>)> {
        let (buffer, others) = self.0.split_first_mut().expect("the nesting of layers is bounded");
        let words = (count * size_of::<T>()).div_ceil(8);
        if buffer.len() < words {
            *buffer = memory::filled(0, words.max(2 * buffer.len()))?;
        }
        Ok((&mut cast_mut(buffer)[..count], Arena(others)))
    }
}
