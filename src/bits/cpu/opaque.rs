//! Keeping the compiler from rewriting a loop for the worse.

/// `value` itself, at no cost, but the compiler can no longer see where it came from. That stops it
/// from turning plain table look-ups into vectors, which must then be filled a lane at a time.
#[inline(always)]
pub(crate) fn opaque(value: u32) -> u32 {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    {
        let mut value = value;
        // SAFETY: the assembly is only a comment, so it leaves the register and all else unchanged.
        unsafe {
            #[cfg(target_arch = "x86_64")]
            std::arch::asm!(
                "/* {0:e} */", inout(reg) value, options(pure, nomem, nostack, preserves_flags)
            );
            #[cfg(target_arch = "aarch64")]
            std::arch::asm!(
                "/* {0:w} */", inout(reg) value, options(pure, nomem, nostack, preserves_flags)
            );
        }
        value
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    value
}
