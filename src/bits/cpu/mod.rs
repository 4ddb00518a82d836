//! Kernels: one loop body, compiled once for each CPU level and chosen at run time.
//!
//! A body is generic over [`Cpu`] and marked `#[inline(always)]`. [`dispatch!`] inlines it into a
//! function that has the level's instructions enabled. A value of a level's type can only be made
//! where the CPU supports it, so holding one is the proof that its instructions are safe to run.
//!
//! For example, `dispatch!(|cpu| cpu.to_block(cpu.add(cpu.load(&a), cpu.load(&b))))` adds two
//! blocks of 16 numbers. The addition is one instruction under AVX-512, two under AVX2, four under
//! NEON and a loop elsewhere, and the result is the same everywhere.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod byte_strings;
mod line;
#[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
mod neon;
mod opaque;
mod ops;
mod pool;
mod portable;
mod scratch;
mod select_in_word;
#[cfg(test)]
mod tests;
mod with_features;
mod word_writer;
#[cfg(target_arch = "x86_64")]
mod x86_proofs;

use std::ffi::{CStr, c_char};
use std::sync::OnceLock;

pub(crate) use byte_strings::{ByteStrings, Pieces};
pub(crate) use line::Line;
pub(crate) use opaque::opaque;
pub(crate) use ops::{Block, Cpu, WIDTH};
pub(crate) use pool::Pooled;
pub(crate) use portable::Portable;
pub(crate) use scratch::Scratch;
pub(crate) use select_in_word::select_in_word;
pub(crate) use with_features::with_features;
pub(crate) use word_writer::{HeldBits, room_for_words, write_words};
#[cfg(target_arch = "x86_64")]
pub(crate) use x86_proofs::Avx2;

/// A CPU level that this machine supports.
#[derive(Clone, Copy)]
pub(crate) enum Kernel {
    Portable(Portable),
    #[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
    Neon(neon::Neon),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(x86_proofs::Avx512),
}

/// `dispatch!(|cpu| body)` runs `body` compiled for the kernel in use, with `cpu: impl Cpu`.
macro_rules! dispatch {
    (|$cpu:ident| $body:expr) => {
        match $crate::bits::cpu::Kernel::current() {
            $crate::bits::cpu::Kernel::Portable($cpu) => {
                $crate::bits::cpu::with_features!(portable, $body)
            }
            #[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
            $crate::bits::cpu::Kernel::Neon($cpu) => $crate::bits::cpu::with_features!(neon, $body),
            #[cfg(target_arch = "x86_64")]
            $crate::bits::cpu::Kernel::Avx2($cpu) => $crate::bits::cpu::with_features!(avx2, $body),
            #[cfg(target_arch = "x86_64")]
            $crate::bits::cpu::Kernel::Avx512($cpu) => {
                $crate::bits::cpu::with_features!(avx512, $body)
            }
        }
    };
}

/// `enter!(cpu, body)` runs `body` in a function of its own with the instructions of `cpu`.
macro_rules! enter {
    ($cpu:ident, $body:expr) => {
        $crate::bits::cpu::Cpu::run(
            $cpu,
            #[inline(always)]
            || $body,
        )
    };
}

pub(crate) use {dispatch, enter};

#[cfg(any(test, fuzzing))]
thread_local! {
    static CHOSEN: std::cell::Cell<Option<Kernel>> = const { std::cell::Cell::new(None) };
}

impl Kernel {
    /// The best kernel that the CPU has and `PREFIXCODE_KERNEL` allows.
    #[inline]
    pub(crate) fn current() -> Self {
        static BEST: OnceLock<Kernel> = OnceLock::new();
        #[cfg(any(test, fuzzing))]
        if let Some(kernel) = CHOSEN.get() {
            return kernel;
        }
        *BEST.get_or_init(Self::from_environment)
    }

    /// Every kernel that the CPU has, slowest first.
    pub(crate) fn supported() -> impl Iterator<Item = Self> {
        [
            Some(Self::Portable(Portable)),
            #[cfg(all(
                target_arch = "aarch64",
                target_endian = "little",
                target_feature = "neon"
            ))]
            Some(Self::Neon(neon::Neon)),
            #[cfg(target_arch = "x86_64")]
            Avx2::detect().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            x86_proofs::Avx512::detect().map(Self::Avx512),
        ]
        .into_iter()
        .flatten()
    }

    /// Makes this thread use this kernel from now on.
    #[cfg(any(test, fuzzing))]
    pub(crate) fn choose(self) {
        CHOSEN.set(Some(self));
    }

    /// The name that `PREFIXCODE_KERNEL` knows it by.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Portable(_) => "portable",
            #[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
            Self::Neon(_) => "neon",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
        }
    }

    fn from_environment() -> Self {
        // `std::env::var_os` allocates, and would abort if that failed.
        unsafe extern "C" {
            fn getenv(name: *const c_char) -> *const c_char;
        }
        // SAFETY: the name ends in NUL, and `getenv` gives NULL, checked here, or a C string.
        let cap = unsafe {
            let value = getenv(c"PREFIXCODE_KERNEL".as_ptr());
            (!value.is_null()).then(|| CStr::from_ptr(value).to_bytes())
        };
        Self::supported()
            .find(|kernel| Some(kernel.name().as_bytes()) == cap)
            .or_else(|| Self::supported().last())
            .unwrap_or(Self::Portable(Portable))
    }
}

/// The kernel in use: `"avx512"`, `"avx2"`, `"neon"` or `"portable"`.
///
/// It is the best one that the CPU has. The environment variable `PREFIXCODE_KERNEL`, read once,
/// caps the choice at one of these names; any other value is ignored.
pub fn kernel() -> &'static str {
    Kernel::current().name()
}
