//! Adaptive coding.
