//! The values that prove which instructions an x86-64 CPU has.
//!
//! Their fields are private to this file, so `detect` is the only way to make one. It must check
//! every feature that `with_features!` enables for its level.

/// Proof that the CPU has AVX2, BMI1, BMI2, LZCNT, MOVBE and POPCNT.
#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("movbe")
            && is_x86_feature_detected!("popcnt"))
        .then_some(Self(()))
    }
}

/// Proof that the CPU has all of [`Avx2`], GFNI, and AVX-512 F, BW, CD, DQ, VL, VBMI, VBMI2 and
/// VPOPCNTDQ.
#[derive(Clone, Copy)]
pub(crate) struct Avx512(Avx2);

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        let found = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512cd")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("avx512vbmi2")
            && is_x86_feature_detected!("avx512vpopcntdq")
            && is_x86_feature_detected!("gfni");
        Avx2::detect().filter(|_| found).map(Self)
    }

    /// The proof of the level below, which this one includes.
    #[inline(always)]
    pub(super) fn to_avx2(self) -> Avx2 {
        self.0
    }
}
