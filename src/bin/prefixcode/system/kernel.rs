//! The requests to the operating system's kernel that Rust's standard library has no safe form of.
//! This file holds all of the command line's `unsafe` code, behind safe functions.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

/// The system's allocator, except that a failed allocation calls `on_failure`, which must end the
/// process. Rust's own answer to a failed allocation is to abort.
pub struct ExitingAllocator {
    /// Receives the size of the request that failed.
    pub on_failure: fn(usize) -> !,
}

impl ExitingAllocator {
    fn checked(&self, block: *mut u8, size: usize) -> *mut u8 {
        if block.is_null() { (self.on_failure)(size) } else { block }
    }
}

// SAFETY: each method passes its arguments to `System` and returns what `System` gave, so it keeps
// the same contract. `on_failure` ends the process and does not unwind.
unsafe impl GlobalAlloc for ExitingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller gives the guarantees that `System` asks for.
        self.checked(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller gives the guarantees that `System` asks for.
        self.checked(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: `block` came from `System`, through one of the methods here.
        self.checked(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: `block` came from `System`, through one of the methods here.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Ends the process at once. No exit handler runs, since a handler might need memory.
pub fn exit_now(status: i32) -> ! {
    #[cfg(unix)]
    // SAFETY: `_exit` takes any status and touches no memory.
    unsafe {
        libc::_exit(status)
    }
    #[cfg(not(unix))]
    std::process::exit(status)
}

/// Whether the process may map `size` more bytes at this moment. The pages are never touched, so
/// asking costs no memory.
pub fn can_map(_size: usize) -> bool {
    #[cfg(unix)]
    // SAFETY: the mapping is new and anonymous, nothing refers to it, and only it is unmapped.
    unsafe {
        let (access, flags) =
            (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON);
        let pages = libc::mmap(std::ptr::null_mut(), _size, access, flags, -1, 0);
        pages != libc::MAP_FAILED && libc::munmap(pages, _size) == 0
    }
    #[cfg(not(unix))]
    true
}

/// Makes all threads allocate from one heap. By default glibc reserves 64 MiB of addresses for each
/// thread's own heap, and a cap on memory counts those although they are unused.
#[cfg(target_os = "linux")]
pub fn share_one_heap() {
    #[cfg(target_env = "gnu")]
    // SAFETY: `mallopt` only stores a setting, and 1 is a valid number of heaps.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
}

/// A second handle on descriptor `number`, which shares its position and its mode.
///
/// The descriptor must be one that the process was started with. Those that it opened itself are
/// all marked close-on-exec, and count as not open, because the user cannot have meant them.
#[cfg(unix)]
pub fn inherited_descriptor(number: i32) -> std::io::Result<std::fs::File> {
    // SAFETY: `F_GETFD` only reads flags, and fails for a number that is not open.
    let flags = unsafe { libc::fcntl(number, libc::F_GETFD) };
    if flags < 0 || flags & libc::FD_CLOEXEC != 0 {
        return Err(std::io::Error::other(format!("descriptor {number} is not open")));
    }
    // SAFETY: the check above shows that the descriptor is open and inherited. Nothing in this
    // program owns an inherited descriptor, so nothing closes it during the borrow.
    let descriptor = unsafe { std::os::fd::BorrowedFd::borrow_raw(number) };
    descriptor.try_clone_to_owned().map(std::fs::File::from)
}
