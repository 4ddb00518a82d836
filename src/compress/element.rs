//! The integer types that an array can hold.

use std::fmt;

use super::kernel::cast::Integer;

/// A type that compressed arrays hold: a signed or unsigned integer of 8, 16, 32 or 64 bits.
pub trait Element: Integer {
    /// The name of this type in a compressed array.
    const TYPE: ElementType;
}

/// The type of a compressed array's values. `Display` gives its Rust name, such as `i16`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ElementType {
    /// `u8`
    U8 = 1,
    /// `u16`
    U16 = 2,
    /// `u32`
    U32 = 4,
    /// `u64`
    U64 = 8,
    /// `i8`
    I8 = 17,
    /// `i16`
    I16 = 18,
    /// `i32`
    I32 = 20,
    /// `i64`
    I64 = 24,
}

impl ElementType {
    /// The bytes that one value takes in memory.
    pub const fn size(self) -> usize {
        self as usize % 16
    }

    /// Whether values can be negative.
    pub const fn is_signed(self) -> bool {
        self as usize > 16
    }
}

impl fmt::Display for ElementType {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", if self.is_signed() { 'i' } else { 'u' }, 8 * self.size())
    }
}

macro_rules! elements {
    ($($integer:ty => $name:ident),*) => {
        $(impl Element for $integer {
            const TYPE: ElementType = ElementType::$name;
        })*
    };
}

elements!(u8 => U8, u16 => U16, u32 => U32, u64 => U64);
elements!(i8 => I8, i16 => I16, i32 => I32, i64 => I64);
