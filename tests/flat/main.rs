//! Flat tables, checked against `Code` and its cursors, which share no decoding with them.

mod allocation;
#[path = "../memory/allocator.rs"]
#[allow(dead_code, reason = "these tests use only some of its rules")]
mod allocator;
mod coding;
mod support;
mod tables;
