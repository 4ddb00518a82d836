//! Adaptive coding
