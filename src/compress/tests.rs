//! The kernels against each other.
