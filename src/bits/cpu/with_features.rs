//! Compiling a piece of code with the instructions of one CPU level.

/// `with_features!(level, body)` runs `body` in a function that has the instructions of `level`.
/// The function is declared on the spot, so that a profile names each kernel after its caller.
///
/// Only `dispatch!` and [`Cpu::run`](super::Cpu::run) may use it, since they hold the value that
/// proves the level. It is visible to the whole crate only because `dispatch!` expands there.
macro_rules! with_features {
    (portable, $body:expr) => {
        $crate::bits::cpu::with_features!(@ portable [], $body)
    };
    (neon, $body:expr) => {
        $crate::bits::cpu::with_features!(@ neon [], $body)
    };
    (avx2, $body:expr) => {
        $crate::bits::cpu::with_features!(@ avx2 ["avx2,bmi1,bmi2,lzcnt,movbe,popcnt"], $body)
    };
    (avx512, $body:expr) => {
        $crate::bits::cpu::with_features!(@ avx512 [
            "avx2,bmi1,bmi2,lzcnt,movbe,popcnt,gfni",
            "avx512f,avx512bw,avx512cd,avx512dq,avx512vl",
            "avx512vbmi,avx512vbmi2,avx512vpopcntdq"
        ], $body)
    };
    (@ $name:ident [$($features:literal),*], $body:expr) => {{
        #[allow(unsafe_code, unused_unsafe)]
        #[inline(always)]
        fn kernel_for<R>(body: impl FnOnce() -> R) -> R {
            $(#[target_feature(enable = $features)])*
            #[inline(never)]
            fn $name<R>(body: impl FnOnce() -> R) -> R {
                body()
            }
            // SAFETY: the caller holds the level's value, which `detect` makes only after it has
            // checked each of these features.
            unsafe { $name(body) }
        }
        kernel_for(
            #[inline(always)]
            || $body,
        )
    }};
}

pub(crate) use with_features;
