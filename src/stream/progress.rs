//! The result of a call that may stop before the end of its input or output.

/// How far a call got, in elements of its input and of its output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    /// How much of the input it used.
    pub consumed: usize,
    /// How much of the output it filled.
    pub produced: usize,
}
