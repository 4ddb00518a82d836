//! Tables in the caller's memory.
