//! The `prefixcode` command, described in docs/cli.md. It uses only the library's public API.
//!
//! Imports point up this list only: `text`; `system` (files, threads, the terminal) and `symbols`
//! (bytes to symbols); `container` (the files that we write) and `weights` (the files that people
//! write); `args` and `chart`; `commands`.

mod args;
mod chart;
mod commands;
mod container;
mod symbols;
mod system;
mod text;
mod weights;

use std::io;
use std::process::ExitCode;

use clap::Parser;

use system::terminal;

fn main() -> ExitCode {
    system::prepare_for_memory_cap();
    system::survive_file_size_limit();
    let outcome = commands::run(args::Arguments::parse().command);
    terminal::end_progress();
    match outcome {
        Err(error) if !is_closed_pipe(&error) => {
            terminal::report(&format!("{error:#}"));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// Whether the program that reads our output has closed the pipe, as `head` does once it has seen
/// enough. That is no failure.
fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
