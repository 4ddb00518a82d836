//! Files, pipes, threads and the terminal. Nothing here knows of codes.

mod input;
mod output;
mod parallel;
pub mod terminal;
mod unnamed;

use std::fs::{File, Metadata};
use std::io;
use std::path::Path;

pub use input::Input;
pub use output::{Content, Output};
pub use parallel::map_in_order;

/// Whether `path` stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A standard stream as an unbuffered file.
#[cfg(unix)]
fn as_file(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

#[cfg(windows)]
fn as_file(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}

/// Whether two names lead to one file. Where that cannot be told, writing the output under
/// another name until it is whole still keeps the input readable to its end.
fn is_same_file(_one: &Metadata, _other: &Metadata) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        (_one.dev(), _one.ino()) == (_other.dev(), _other.ino())
    }
    #[cfg(not(unix))]
    false
}

/// `error`, with what was being done. The kind stays, so that a closed pipe is still told apart.
fn explain(error: io::Error, doing: &str, name: &str) -> io::Error {
    io::Error::new(error.kind(), format!("cannot {doing} {name}: {error}"))
}

/// Makes a write past `ulimit -f` fail as one to a full disk does. By default it kills the process.
pub fn survive_size_limit() {
    // Any handler will do. Without one, the default stays.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
}

/// Seconds from some fixed moment. On Linux they are this thread's CPU time, which other work on
/// the machine disturbs far less than it does the time of day.
pub fn clock() -> f64 {
    #[cfg(target_os = "linux")]
    {
        let time = rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime);
        time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
    }
    #[cfg(not(target_os = "linux"))]
    {
        static START: std::sync::OnceLock<std::time::Instant> = std::sync::OnceLock::new();
        START.get_or_init(std::time::Instant::now).elapsed().as_secs_f64()
    }
}
