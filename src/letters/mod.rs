//! Letters of unequal cost.
