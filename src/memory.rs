//! Allocation that fails with an error instead of aborting the process.
//!
//! The library allocates only through these functions, or after a `try_reserve` of its own. That
//! rules out `vec!`, `collect`, `to_vec`, `Box::new`, `format!`, stable sorts, and `push` past a
//! reserved capacity.

use crate::error::{Error, ErrorKind, Result};

fn failed<T>(count: usize) -> Error {
    Error::new(ErrorKind::Memory, "out of memory: cannot allocate {} bytes")
        .with(count.saturating_mul(size_of::<T>()))
}

/// An empty vector with room for exactly `count` elements.
pub(crate) fn reserved<T>(count: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(count).map_err(|_| failed::<T>(count))?;
    Ok(items)
}

/// `count` copies of `value`.
pub(crate) fn filled<T: Clone>(value: T, count: usize) -> Result<Vec<T>> {
    let mut items = reserved(count)?;
    items.resize(count, value);
    Ok(items)
}

/// A copy of `items` with no spare capacity.
pub(crate) fn copied<T: Copy>(items: &[T]) -> Result<Vec<T>> {
    let mut copy = reserved(items.len())?;
    copy.extend_from_slice(items);
    Ok(copy)
}

/// Everything that `source` yields.
pub(crate) fn collected<T>(source: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    let source = source.into_iter();
    let mut items = reserved(source.size_hint().0)?;
    for item in source {
        push(&mut items, item)?;
    }
    Ok(items)
}

/// Makes room for `more` elements, growing geometrically.
pub(crate) fn grow<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    items.try_reserve(more).map_err(|_| failed::<T>(items.len().saturating_add(more)))
}

/// Appends `item`.
#[inline]
pub(crate) fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    grow(items, 1)?;
    items.push(item);
    Ok(())
}

/// `value` on the heap.
pub(crate) fn boxed<T>(value: T) -> Result<Box<T>> {
    trybox::new(value).map_err(|_| failed::<T>(1))
}

/// The bytes that `items` keeps allocated.
pub(crate) fn heap_bytes<T>(items: &Vec<T>) -> usize {
    items.capacity() * size_of::<T>()
}
