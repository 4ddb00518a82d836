//! Standard error: the progress bar, and messages of one line each.
//!
//! There is one bar, as there is one terminal. It appears only if standard error is a terminal and
//! the work has lasted half a second, and is wiped before anything else is printed.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::Ordering;
use std::sync::{Barrier, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::memory::{BAR_IS_SHOWN, thread_builder};

const DELAY_BEFORE_BAR: Duration = Duration::from_millis(500);
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);

/// `None` where there is no terminal, and once the bar has been ended.
static BAR: LazyLock<Mutex<Option<ProgressBar>>> = LazyLock::new(|| {
    // Waiting for the thread keeps the command from taking the memory that it needs to start.
    static STARTED: Barrier = Barrier::new(2);
    let animate = || {
        STARTED.wait();
        keep_drawing();
    };
    let has_bar = io::stderr().is_terminal()
        && thread_builder(0).is_some_and(|builder| builder.spawn(animate).is_ok());
    if has_bar {
        STARTED.wait();
    }
    Mutex::new(has_bar.then(ProgressBar::hidden))
});

/// Reveals the bar after a delay, and redraws it until it is ended.
fn keep_drawing() {
    std::thread::sleep(DELAY_BEFORE_BAR);
    loop {
        match &*bar() {
            Some(bar) if BAR_IS_SHOWN.swap(true, Ordering::Relaxed) => bar.tick(),
            Some(bar) => bar.set_draw_target(ProgressDrawTarget::stderr()),
            None => return,
        }
        std::thread::sleep(REDRAW_INTERVAL);
    }
}

fn bar() -> MutexGuard<'static, Option<ProgressBar>> {
    BAR.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts the bar again with another label and look. `template` is in the syntax of indicatif.
fn restart(label: String, template: &str, length: Option<u64>) {
    if let (Some(bar), Ok(style)) = (&*bar(), ProgressStyle::with_template(template)) {
        bar.set_style(style.progress_chars("=> ").tick_chars("-\\|/ "));
        bar.set_message(label);
        bar.set_length(length.unwrap_or(u64::MAX));
        bar.reset();
    }
}

/// Starts a stage that goes through `bytes`, or through an unknown number of them.
pub fn stage(label: &str, bytes: Option<u64>) {
    let template = match bytes {
        Some(_) => "{msg} [{wide_bar}] {percent}% of {decimal_total_bytes}, {eta} left",
        None => "{msg} {spinner} {decimal_bytes}",
    };
    restart(label.to_owned(), template, bytes);
}

/// Starts a stage whose length cannot be told.
pub fn busy(label: impl Into<String>) {
    restart(label.into(), "{msg} {spinner}", None);
}

/// Moves the bar on by `bytes`.
pub fn advance(bytes: u64) {
    if let Some(bar) = &*bar() {
        bar.inc(bytes);
    }
}

/// Wipes the bar for good.
pub fn end_progress() {
    if let Some(bar) = bar().take() {
        bar.finish_and_clear();
        BAR_IS_SHOWN.store(false, Ordering::Relaxed);
    }
}

/// Prints an error or a warning.
pub fn report(message: &str) {
    print(&format!("prefixcode: {message}"));
}

/// Says what was done, but only to a terminal, so that a script sees nothing on success.
pub fn summarize(message: &str) {
    if io::stderr().is_terminal() {
        print(message);
    }
}

fn print(message: &str) {
    end_progress();
    // There is nowhere to report a failure of standard error.
    let _ = writeln!(io::stderr(), "{}", crate::text::printable(message.as_bytes()));
}
