//! The command line, tested by running the real binary as a user would.

#[cfg(unix)]
mod access;
mod adaptive;
mod arrays;
mod codes;
mod compare;
mod damage;
mod files;
mod format;
mod golden;
mod letters;
mod memory;
mod round_trip;
mod sandbox;
mod tables;
mod weights;
