//! Seeded arrays of many kinds, which between them reach every method of the format.

use std::fmt::Debug;

use fastrand::Rng;
use prefixcode::Element;

pub const BLOCK: usize = 1 << 16;

/// An element that the tests can make from the low bits of a number.
pub trait Value: Element + PartialEq + Debug {
    fn wrap(number: i64) -> Self;
    /// The value's bits, with zeros above them.
    fn bits(self) -> u64;
}

macro_rules! values {
    ($($integer:ty),*) => {
        $(impl Value for $integer {
            fn wrap(number: i64) -> Self {
                number as Self
            }

            fn bits(self) -> u64 {
                self as u64 & u64::MAX >> (64 - Self::BITS)
            }
        })*
    };
}

values!(u8, u16, u32, u64, i8, i16, i32, i64);

/// Calls a generic function once for each type of element.
macro_rules! each_type {
    ($function:ident($($argument:expr),*)) => {{
        $function::<u8>($($argument),*);
        $function::<u16>($($argument),*);
        $function::<u32>($($argument),*);
        $function::<u64>($($argument),*);
        $function::<i8>($($argument),*);
        $function::<i16>($($argument),*);
        $function::<i32>($($argument),*);
        $function::<i64>($($argument),*);
    }};
}

pub(crate) use each_type;

pub const KINDS: [&str; 15] = [
    "constant",
    "noise",
    "extremes",
    "text",
    "errors",
    "patchy",
    "sparse",
    "gaps",
    "wide-gaps",
    "ids",
    "sorted",
    "runs",
    "bfloat16",
    "negative",
    "halves",
];

/// `count` values of one of the [`KINDS`]. The golden files hold these, so they must not change.
pub fn array<T: Value>(kind: &str, count: usize) -> Vec<T> {
    let (mut state, bits) = (count as u64, 8 * size_of::<T>() as u32);
    let mut random = move || {
        state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        scatter(state)
    };
    let mut last = 0i64;
    let mut next = |at: usize| -> i64 {
        let (one, other) = (random(), random());
        let error = i64::from(one.trailing_zeros()) - i64::from(other.trailing_zeros());
        let id = scatter(one % (1 << (other % 11))) as i64;
        last = match kind {
            "constant" => -77,
            "noise" => one as i64,
            "extremes" => [0, -1, 1 << (bits - 1), !(1 << (bits - 1))][one as usize % 4],
            "text" => b" etaoinshrdlu\n,.ETA0159"[(one % (1 + other % 23)) as usize].into(),
            "errors" => error,
            "patchy" => 32768 + error * [0, 0, 1, 3, 40][at / 700 % 5] / 2,
            "sparse" => (one % 200 * u64::from(other % 150 == 0)) as i64,
            "gaps" => 1 + (one % (1 << (other % 19))) as i64,
            "wide-gaps" => (one >> (other % 64)) as i64,
            "ids" => id,
            "sorted" => last + (one % (1 << (other % 9))) as i64,
            "runs" if other % 50 > 0 => last,
            "runs" => (one % 30_000) as i64,
            "bfloat16" => (120 - i64::from(other.trailing_zeros())) << 7 | (one & 0x807F) as i64,
            "negative" => -1_000_000 + error,
            "halves" => {
                if at < count / 2 {
                    id
                } else {
                    one as i64
                }
            }
            _ => panic!("no kind of array is called {kind}"),
        };
        last
    };
    (0..count).map(|at| T::wrap(next(at))).collect()
}

/// SplitMix64's finaliser, which is a bijection.
pub fn scatter(mut value: u64) -> u64 {
    value = (value ^ value >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    value = (value ^ value >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    value ^ value >> 31
}

pub fn rng() -> Rng {
    Rng::with_seed(12)
}
