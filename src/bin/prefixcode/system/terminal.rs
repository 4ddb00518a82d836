//! Standard error: the progress bar, and messages of one line each.
//!
//! There is one bar, as there is one terminal. It appears only if standard error is a terminal and
//! the work has lasted half a second, and is wiped before anything else is printed.

use std::io::{self, IsTerminal, Write};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(500);
const REDRAW: Duration = Duration::from_millis(100);

/// `None` where there is no terminal, and once the bar has been ended.
static BAR: LazyLock<Mutex<Option<ProgressBar>>> = LazyLock::new(|| {
    let reveal = || {
        std::thread::sleep(PATIENCE);
        if let Some(bar) = &*bar() {
            bar.set_draw_target(ProgressDrawTarget::stderr());
            bar.enable_steady_tick(REDRAW);
        }
    };
    let wanted = io::stderr().is_terminal() && std::thread::Builder::new().spawn(reveal).is_ok();
    Mutex::new(wanted.then(ProgressBar::hidden))
});

fn bar() -> MutexGuard<'static, Option<ProgressBar>> {
    BAR.lock().unwrap_or_else(PoisonError::into_inner)
}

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

pub fn advance(bytes: u64) {
    if let Some(bar) = &*bar() {
        bar.inc(bytes);
    }
}

/// Wipes the bar for good.
pub fn end_progress() {
    if let Some(bar) = bar().take() {
        bar.finish_and_clear();
    }
}

/// Prints an error or a warning.
pub fn report(message: &str) {
    print(&format!("prefixcode: {message}"));
}

/// Tells a person what was done. Scripts get silence.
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
