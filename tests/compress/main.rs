//! Compressed arrays, through the public API.

#[path = "../memory/allocator.rs"]
#[allow(dead_code)]
mod allocator;
mod damage;
mod data;
mod document;
mod golden;
mod memory;
mod round_trip;
mod sizes;
