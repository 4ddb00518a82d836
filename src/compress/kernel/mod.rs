//! All the `unsafe` code of compressed arrays, behind safe interfaces.
#![allow(unsafe_code)]

pub(super) mod cast;
#[cfg(target_arch = "x86_64")]
pub(super) mod extras;
pub(super) mod join;
pub(super) mod lanes;
pub(super) mod presence;
pub(super) mod table;
#[cfg(target_arch = "x86_64")]
mod x86;
