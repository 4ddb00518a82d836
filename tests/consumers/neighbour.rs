//! Another Rust static library, with its own standard library, allocator and unwinding.

#[unsafe(no_mangle)]
pub extern "C" fn neighbour() -> bool {
    std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(vec![1]))).is_err()
}
