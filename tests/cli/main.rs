//! The command line, tested by running the real binary as a user would.

mod codes;
mod compare;
mod damage;
mod files;
mod format;
mod round_trip;
mod sandbox;
mod tables;
mod weights;
