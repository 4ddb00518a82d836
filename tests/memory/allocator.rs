//! A global allocator that keeps accounts for each thread, and fails when told to.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

/// What a thread may allocate while it is watched.
#[derive(Clone, Copy)]
pub enum Rule {
    Anything,
    /// The allocation of this number, from 0, fails. So does every later one.
    FailFrom(usize),
    /// Only the allocation of this number fails.
    FailOnly(usize),
    /// An allocation fails if more bytes than this would then be held.
    Cap(isize),
}

/// What a thread did while it was watched.
#[derive(Clone, Copy)]
pub struct Account {
    rule: Rule,
    pub requests: usize,
    pub refusals: usize,
    /// Bytes allocated and not freed.
    pub held: isize,
    pub peak: isize,
}

thread_local! {
    static ACCOUNT: Cell<Option<Account>> = const { Cell::new(None) };
}

/// Runs `work` under `rule`.
pub fn watch<T>(rule: Rule, work: impl FnOnce() -> T) -> (T, Account) {
    ACCOUNT.set(Some(Account { rule, requests: 0, refusals: 0, held: 0, peak: 0 }));
    let result = work();
    (result, ACCOUNT.take().unwrap())
}

/// Books a request for `size` bytes, and returns whether it is granted.
fn grant(size: isize) -> bool {
    let Some(mut account) = ACCOUNT.get() else { return true };
    let granted = std::thread::panicking()
        || match account.rule {
            Rule::Anything => true,
            Rule::FailFrom(request) => account.requests < request,
            Rule::FailOnly(request) => account.requests != request,
            Rule::Cap(most) => size <= most - account.held,
        };
    account.requests += 1;
    account.refusals += usize::from(!granted);
    account.held += if granted { size } else { 0 };
    account.peak = account.peak.max(account.held);
    ACCOUNT.set(Some(account));
    granted
}

struct Watched;

#[global_allocator]
static ALLOCATOR: Watched = Watched;

// SAFETY: every block comes from `System` and goes back to it with the caller's layout.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if !grant(layout.size() as isize) {
            return std::ptr::null_mut();
        }
        // SAFETY: the caller's promises about `layout` are those that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let freed =
            |account: Account| Account { held: account.held - layout.size() as isize, ..account };
        ACCOUNT.set(ACCOUNT.get().map(freed));
        // SAFETY: the caller promises that `alloc` returned `block` for this `layout`.
        unsafe { System.dealloc(block, layout) }
    }
}
