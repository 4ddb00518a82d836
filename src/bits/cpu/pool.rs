//! Working memory that is too large for a caller's stack, for calls that must not allocate.
//!
//! A pool is a static array of values, each behind a flag. A call takes a free value, and gives it
//! back when it ends. Nobody ever waits: if all are taken, the call is told so and does without.
//! `Mutex::try_lock` would do the same, but on macOS it allocates.

use std::cell::UnsafeCell;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::bits::mix;

/// One value of a pool.
pub(crate) struct Pooled<T> {
    taken: AtomicBool,
    value: UnsafeCell<T>,
}

// SAFETY: only `with_any` reaches the value, and only in the thread that has set `taken`.
unsafe impl<T: Send> Sync for Pooled<T> {}

/// Clears a `taken` flag when it is dropped, so that a panic also gives the value back.
struct Claim<'a>(&'a AtomicBool);

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        self.0.store(false, Ordering::Release);
    }
}

impl<T> Pooled<T> {
    pub(crate) const fn new(value: T) -> Self {
        Self { taken: AtomicBool::new(false), value: UnsafeCell::new(value) }
    }

    /// Runs `work` on a free value of `pool`, as its last user left it, or on `None` if all are
    /// taken.
    #[inline(always)]
    pub(crate) fn with_any<R>(pool: &[Self], work: impl FnOnce(Option<&mut T>) -> R) -> R {
        let pooled = Self::take_any(pool);
        let _claim = pooled.map(|pooled| Claim(&pooled.taken));
        // SAFETY: `take_any` changed `taken` from false to true, and `_claim` keeps it so until
        // `work` has ended. The reference cannot leave `work`.
        work(pooled.map(|pooled| unsafe { &mut *pooled.value.get() }))
    }

    /// Finds a free value, and sets its flag. The search starts at a place that follows from where
    /// the thread's stack is. So a thread usually gets the value that its core still has in its
    /// cache.
    fn take_any(pool: &[Self]) -> Option<&Self> {
        let stack_region = (&raw const pool).addr() >> 16;
        let (before, from_start) = pool.split_at(mix(stack_region as u64) as usize % pool.len());
        from_start.iter().chain(before).find(|pooled| {
            // Reading first leaves the cache line of a taken value with the core that uses it.
            !pooled.taken.load(Ordering::Relaxed) && !pooled.taken.swap(true, Ordering::Acquire)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lends_each_value_to_one_borrower_at_a_time() {
        let pool = [Pooled::new(1), Pooled::new(2)];
        for _ in 0..2 {
            Pooled::with_any(&pool, |first| {
                Pooled::with_any(&pool, |second| {
                    assert_eq!(*first.unwrap() + *second.unwrap(), 3);
                    Pooled::with_any(&pool, |third| assert_eq!(third, None));
                });
            });
        }
    }

    #[test]
    fn a_panic_gives_the_value_back() {
        let pool = [Pooled::new(7)];
        std::thread::scope(|scope| {
            assert!(scope.spawn(|| Pooled::with_any(&pool, |_| panic!())).join().is_err());
        });
        Pooled::with_any(&pool, |value| assert_eq!(value, Some(&mut 7)));
    }
}
