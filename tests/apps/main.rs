//! Keys and sequences against naive answers, and their stored forms against damage and forgery.

mod allocation;
#[allow(dead_code)]
#[path = "../memory/allocator.rs"]
mod allocator;
mod envelope;
#[path = "../memory/failures.rs"]
mod failures;
mod keys;
mod sequences;
mod stored_keys;
mod stored_sequences;
