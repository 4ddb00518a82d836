//! All the `unsafe` code of compressed arrays, behind safe interfaces.
#![allow(unsafe_code)]

pub(super) mod cast;
pub(super) mod lanes;
pub(super) mod table;
