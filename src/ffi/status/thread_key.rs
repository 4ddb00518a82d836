//! Keeps each thread's last failure under a POSIX thread key, on Linux with glibc.
//!
//! Thread-local storage would be simpler. But in a library that `dlopen` loaded, glibc allocates it
//! on a thread's first use, and aborts the process if that fails. A thread's first failure may well
//! be that memory has run out, so every step here is one that can fail without harm.
//!
//! A thread's value under the key is NULL before its first failure. After that it is the address of
//! a page with the thread's [`Record`] or, if no page could be had, the bare status. The page comes
//! from `mmap`, so that a program that audits its heap finds nothing left there by a failed call.

use std::ffi::{c_int, c_uint, c_void};
use std::ptr::{self, NonNull};
use std::sync::atomic::{AtomicI32, AtomicU32, Ordering};

use super::record::{Failure, Record};
use crate::error::Error;

unsafe extern "C" {
    fn pthread_key_create(key: &mut c_uint, destructor: unsafe extern "C" fn(*mut c_void))
    -> c_int;
    safe fn pthread_key_delete(key: c_uint) -> c_int;
    safe fn pthread_getspecific(key: c_uint) -> *mut c_void;
    fn pthread_setspecific(key: c_uint, value: *mut c_void) -> c_int;
    fn mmap64(
        address: *mut c_void,
        size: usize,
        protection: c_int,
        flags: c_int,
        file: c_int,
        offset: i64,
    ) -> *mut c_void;
    fn munmap(address: *mut c_void, size: usize) -> c_int;
}

const PROT_READ_WRITE: c_int = 0x1 | 0x2;
const MAP_PRIVATE_ANONYMOUS: c_int = 0x2 | 0x20;
const MAP_FAILED: usize = usize::MAX;

/// No page starts below this address, so a smaller value under the key is a status.
const FIRST_ADDRESS: usize = 4096;

const NO_KEY: c_uint = c_uint::MAX;

/// The key, which the first failure in the process creates.
static KEY: AtomicU32 = AtomicU32::new(NO_KEY);

/// The last status that glibc had no room to keep under the key, or 0. A thread with no value of
/// its own reports this one, since a guess at the cause serves better than an empty message.
static UNKEPT_STATUS: AtomicI32 = AtomicI32::new(0);

pub(super) fn set(status: i32, error: Option<Error>) {
    if let Some(mut record) = record_at(own_value()).or_else(new_record) {
        // SAFETY: the record lasts as long as this thread, and no other thread has its address.
        unsafe { record.as_mut() }.set(status, error);
    } else if !set_own_value(ptr::without_provenance_mut(status as usize)) {
        UNKEPT_STATUS.store(status, Ordering::Relaxed);
    }
}

pub(super) fn get() -> Failure {
    let value = own_value();
    match (record_at(value), UNKEPT_STATUS.load(Ordering::Relaxed)) {
        // SAFETY: as in `set`.
        (Some(mut record), _) => unsafe { record.as_mut() }.failure(),
        _ if !value.is_null() => Failure::Status(value.addr() as i32),
        (None, 0) => Failure::None,
        (None, status) => Failure::Status(status),
    }
}

fn record_at(value: *mut c_void) -> Option<NonNull<Record>> {
    NonNull::new(value.cast()).filter(|_| value.addr() >= FIRST_ADDRESS)
}

/// Maps a page with an empty record, and makes it this thread's value.
fn new_record() -> Option<NonNull<Record>> {
    let size = size_of::<Record>();
    // SAFETY: a new anonymous mapping at an address of the kernel's choice disturbs no other
    // memory.
    let page =
        unsafe { mmap64(ptr::null_mut(), size, PROT_READ_WRITE, MAP_PRIVATE_ANONYMOUS, -1, 0) };
    let record = record_at(page).filter(|_| page.addr() != MAP_FAILED)?;
    // SAFETY: the mapping succeeded, so the page is writable, aligned and large enough.
    unsafe { record.write(Record::EMPTY) };
    if set_own_value(page) {
        return Some(record);
    }
    // SAFETY: the page was not kept, so nothing refers to it.
    unsafe { release(page) };
    None
}

/// Unmaps the page of a value that is not used again. It is the key's destructor, which glibc calls
/// when a thread ends.
unsafe extern "C" fn release(value: *mut c_void) {
    if record_at(value).is_some() {
        // SAFETY: a value that is an address came from the `mmap64` in `new_record`.
        unsafe { munmap(value, size_of::<Record>()) };
    }
}

fn own_value() -> *mut c_void {
    match KEY.load(Ordering::Acquire) {
        NO_KEY => ptr::null_mut(),
        key => pthread_getspecific(key),
    }
}

/// Whether glibc had a key to spare, and room for this thread's value.
fn set_own_value(value: *mut c_void) -> bool {
    // SAFETY: both callers pass a status or a page, which are the values that `release` expects.
    key().is_some_and(|key| unsafe { pthread_setspecific(key, value) } == 0)
}

fn key() -> Option<c_uint> {
    let mut key = KEY.load(Ordering::Acquire);
    if key != NO_KEY {
        return Some(key);
    }
    // SAFETY: `delete_key` keeps glibc from calling `release` after the library is unloaded.
    if unsafe { pthread_key_create(&mut key, release) } != 0 {
        return None;
    }
    // If another thread has made a key meanwhile, that one stands.
    let outcome = KEY.compare_exchange(NO_KEY, key, Ordering::AcqRel, Ordering::Acquire);
    Some(outcome.err().inspect(|_| _ = pthread_key_delete(key)).unwrap_or(key))
}

/// Runs at `dlclose` and at exit. Without it, a thread that ended after `dlclose` would call a
/// destructor that is no longer mapped, and each load would use up one of the process's keys.
extern "C" fn delete_key() {
    let (value, key) = (own_value(), KEY.swap(NO_KEY, Ordering::AcqRel));
    if key != NO_KEY {
        pthread_key_delete(key);
        // SAFETY: the key is gone, so this thread cannot reach its page again.
        unsafe { release(value) };
    }
}

#[used]
#[unsafe(link_section = ".fini_array")]
static AT_UNLOAD: extern "C" fn() = delete_key;
