//! Files, pipes, memory, threads and the terminal. Nothing here knows of codes.

#[cfg(unix)]
mod access;
#[cfg(unix)]
mod acl;
mod draft;
mod input;
mod kernel;
mod memory;
mod output;
mod parallel;
mod paths;
pub mod terminal;
mod unnamed;

pub use input::Input;
pub use memory::prepare_for_memory_cap;
pub use output::{Content, Output};
pub use parallel::map_in_order;
pub use paths::is_standard;

/// Makes a write past `ulimit -f` fail as one to a full disk does. By default it kills the process.
pub fn survive_file_size_limit() {
    // Any handler keeps the signal from killing us. If none can be set, the default stays.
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
