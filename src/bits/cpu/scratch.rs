//! Stack space that costs only as much as is used, so that short calls stay cheap.

use std::mem::MaybeUninit;

/// Room for up to `N` values, uninitialised until asked for.
#[repr(align(64))]
pub(crate) struct Scratch<T, const N: usize>(MaybeUninit<[T; N]>);

impl<T: Copy + Default, const N: usize> Scratch<T, N> {
    #[inline(always)]
    pub(crate) const fn new() -> Self {
        Self(MaybeUninit::uninit())
    }

    /// The first `count` values, at most `N`, set to their default.
    #[inline(always)]
    pub(crate) fn take(&mut self, count: usize) -> &mut [T] {
        assert!(count <= N);
        let first = self.0.as_mut_ptr().cast::<T>();
        // SAFETY: `count <= N` was just checked, and the loop initialises all that the slice shows.
        unsafe {
            for index in 0..count {
                first.add(index).write(T::default());
            }
            std::slice::from_raw_parts_mut(first, count)
        }
    }
}
