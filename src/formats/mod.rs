//! Codes as bytes: our own stored form, and the tables of other tools.

pub(crate) mod envelope;
