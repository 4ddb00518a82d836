//! Letters of unequal cost
