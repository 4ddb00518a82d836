//! Views a slice of one integer type as a slice of another.

use std::slice;

/// A primitive integer. Users can neither name nor implement this trait.
///
/// # Safety
///
/// The type must have no padding, and every pattern of its bits must be a value.
pub unsafe trait Integer: Copy + Default + Send + Sync + 'static {}

macro_rules! integers {
    ($($integer:ty),*) => {
        // SAFETY: a primitive integer has no padding, and every pattern of its bits is a value.
        $(unsafe impl Integer for $integer {})*
    };
}

integers!(u8, u16, u32, u64, i8, i16, i32, i64);

/// The memory of `items` as whole values of `To`. It panics if `items` is not aligned for `To`.
#[inline]
pub(in crate::compress) fn cast<From: Integer, To: Integer>(items: &[From]) -> &[To] {
    let first = items.as_ptr().cast::<To>();
    assert!(first.is_aligned());
    // SAFETY: the alignment was just checked, the view is no longer than `items`, and `Integer`
    // promises that any bits are valid as either type.
    unsafe { slice::from_raw_parts(first, size_of_val(items) / size_of::<To>()) }
}

/// As [`cast`], for writing.
#[inline]
pub(in crate::compress) fn cast_mut<From: Integer, To: Integer>(items: &mut [From]) -> &mut [To] {
    let first = items.as_mut_ptr().cast::<To>();
    assert!(first.is_aligned());
    // SAFETY: as in `cast`, and the view takes over the only borrow of `items`.
    unsafe { slice::from_raw_parts_mut(first, size_of_val(items) / size_of::<To>()) }
}
