//! What happens when memory runs out: one line on standard error and status 1, never an abort.
//!
//! A process takes memory in three ways, and each fails differently under a cap such as
//! `ulimit -v`.
//!
//! - The heap: every allocation goes through one allocator, which reports a failure and exits. That
//!   covers the crates that we use as well as our own code.
//! - The main thread's stack grows on demand, and a failure to grow is a segmentation fault. So
//!   [`prepare_for_memory_cap`] grows it at the start.
//! - A new thread maps its stacks outside the allocator, and some of those failures abort. So
//!   [`thread_builder`] first checks that there is room.

use std::cell::Cell;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::{fs, io, thread};

use super::kernel::{self, ExitingAllocator};

/// The stack of each thread, which is Rust's default.
const STACK_SIZE: usize = 2 << 20;

#[global_allocator]
static ALLOCATOR: ExitingAllocator = ExitingAllocator { on_failure: out_of_memory };

/// Files to remove before the process ends for want of memory, since no destructor runs then.
static UNFINISHED_FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Whether a progress bar stands on the terminal's last line, where the message must replace it.
pub(super) static BAR_IS_SHOWN: AtomicBool = AtomicBool::new(false);

/// Has `path` removed if memory runs out.
pub(super) fn remove_if_out_of_memory(path: &Path) {
    UNFINISHED_FILES.lock().unwrap_or_else(PoisonError::into_inner).push(path.to_owned());
}

/// Reports that `size` bytes could not be had, and ends the process.
fn out_of_memory(size: usize) -> ! {
    static REPORTER: Mutex<()> = Mutex::new(());
    thread_local!(static IS_REPORTING: Cell<bool> = const { Cell::new(false) });

    // Removing a file with a long name allocates, so this thread may come here a second time.
    if IS_REPORTING.replace(true) {
        kernel::exit_now(1);
    }
    // Other threads that fail meanwhile wait here until the process ends, so there is one line.
    let _only_reporter = REPORTER.lock();
    let wipe = if BAR_IS_SHOWN.load(Ordering::Relaxed) { "\r\x1b[2K" } else { "" };
    let _ = writeln!(io::stderr(), "{wipe}prefixcode: out of memory: cannot allocate {size} bytes");
    if let Ok(paths) = UNFINISHED_FILES.try_lock() {
        paths.iter().for_each(|path| drop(fs::remove_file(path)));
    }
    kernel::exit_now(1)
}

/// If the process has a cap on its memory, grows the main thread's stack now, while a lack of room
/// can still be reported. It also keeps glibc from reserving a heap for each thread.
pub fn prepare_for_memory_cap() {
    #[cfg(target_os = "linux")]
    {
        use rustix::process::{Resource, getrlimit};

        #[inline(never)]
        fn grow_stack() {
            std::hint::black_box(&mut [0u8; STACK_SIZE]);
        }

        if getrlimit(Resource::As).current.or(getrlimit(Resource::Data).current).is_none() {
            return;
        }
        kernel::share_one_heap();
        if !kernel::can_map(STACK_SIZE + STACK_SIZE / 8) {
            out_of_memory(STACK_SIZE);
        }
        if getrlimit(Resource::Stack).current.is_none_or(|most| most >= 2 * STACK_SIZE as u64) {
            grow_stack();
        }
    }
}

/// A builder for one more thread, or `None` if there is no room for it and for `spare` more bytes.
/// The answer holds only while no other thread allocates, until the new thread is running.
pub(super) fn thread_builder(spare: usize) -> Option<thread::Builder> {
    // Twice the stack also covers the thread's signal stack, guard pages and local storage.
    let needed = spare.saturating_add(2 * STACK_SIZE);
    kernel::can_map(needed).then(|| thread::Builder::new().stack_size(STACK_SIZE))
}
