//! Version and kernel

use std::ffi::c_char;

use super::boundary::StaticName;

/// The library's version, such as "1.2.3". The string lasts for ever.
#[unsafe(no_mangle)]
pub extern "C" fn code_version() -> *const c_char {
    static VERSION: StaticName = StaticName::new();
    VERSION.get(crate::VERSION)
}

/// The library's version as major * 1000000 + minor * 1000 + patch.
#[unsafe(no_mangle)]
pub extern "C" fn code_version_number() -> u32 {
    let parts = crate::VERSION.split(['.', '-']).take(3);
    parts.fold(0, |number, part| number * 1000 + part.parse().unwrap_or(0))
}

/// The kernel in use, which is the set of CPU instructions that the inner loops were compiled for:
/// "avx512", "avx2", "neon" or "portable". It is the best that the CPU has, unless the environment
/// variable PREFIXCODE_KERNEL names a lesser one when the library is first used. All kernels give
/// the same bits. The string lasts for ever.
#[unsafe(no_mangle)]
pub extern "C" fn code_kernel() -> *const c_char {
    static KERNEL: StaticName = StaticName::new();
    KERNEL.get(crate::kernel())
}
