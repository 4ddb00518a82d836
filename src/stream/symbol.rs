//! The integer types that symbols come in, and counting them.

use crate::error::{Error, ErrorKind, Result};

pub(super) mod sealed {
    /// What the library needs of a symbol type; users can neither name nor implement it.
    pub trait Width: Copy + Default + Into<u32> {
        #[doc(hidden)]
        const MAX: u32;

        /// The low bits of `symbol`.
        #[doc(hidden)]
        fn truncate(symbol: u32) -> Self;

        /// `symbols` itself, if they are bytes.
        #[doc(hidden)]
        fn as_bytes(_symbols: &[Self]) -> Option<&[u8]> {
            None
        }

        /// `symbols` itself, if they are bytes.
        #[doc(hidden)]
        fn as_bytes_mut(_symbols: &mut [Self]) -> Option<&mut [u8]> {
            None
        }
    }
}

/// A type that holds symbols: `u8`, `u16` or `u32`. It has no public items.
pub trait Symbol: sealed::Width {}

impl Symbol for u8 {}
impl Symbol for u16 {}
impl Symbol for u32 {}

impl sealed::Width for u8 {
    const MAX: u32 = 0xFF;

    fn truncate(symbol: u32) -> Self {
        symbol as Self
    }

    fn as_bytes(symbols: &[u8]) -> Option<&[u8]> {
        Some(symbols)
    }

    fn as_bytes_mut(symbols: &mut [u8]) -> Option<&mut [u8]> {
        Some(symbols)
    }
}

impl sealed::Width for u16 {
    const MAX: u32 = 0xFFFF;

    fn truncate(symbol: u32) -> Self {
        symbol as Self
    }
}

impl sealed::Width for u32 {
    const MAX: u32 = u32::MAX;

    fn truncate(symbol: u32) -> Self {
        symbol
    }
}

/// Adds one to `counts[s]` for each symbol `s`, so that input may be counted in pieces.
///
/// # Errors
/// [`ErrorKind::Symbol`] if a symbol is past the end of `counts`, which is then unchanged.
pub fn histogram<S: Symbol>(symbols: &[S], counts: &mut [u64]) -> Result<()> {
    let largest = symbols.iter().map(|&symbol| symbol.into()).max();
    if let Some(largest) = largest.filter(|&largest| largest as usize >= counts.len()) {
        let text = "symbol {} is past a histogram of {} counts";
        return Err(Error::new(ErrorKind::Symbol, text).with(largest).with(counts.len()));
    }
    match S::as_bytes(symbols) {
        Some(bytes) if bytes.len() >= 1024 => count_bytes(bytes, counts),
        _ => {
            for &symbol in symbols {
                let count = &mut counts[symbol.into() as usize];
                *count = count.saturating_add(1);
            }
        }
    }
    Ok(())
}

/// Counts into four tables in turn, so that a run of one byte does not wait on a single counter.
fn count_bytes(bytes: &[u8], counts: &mut [u64]) {
    let mut tables = [[0u64; 256]; 4];
    let (quads, rest) = bytes.as_chunks::<4>();
    for quad in quads {
        for (table, &byte) in tables.iter_mut().zip(quad) {
            table[usize::from(byte)] += 1;
        }
    }
    rest.iter().for_each(|&byte| tables[0][usize::from(byte)] += 1);
    for (byte, count) in counts.iter_mut().take(256).enumerate() {
        *count = count.saturating_add(tables.iter().map(|table| table[byte]).sum());
    }
}
