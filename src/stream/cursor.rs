//! Bit cursors: one symbol at a time from any code, with raw bits between.

use super::Padding;
use super::unpack::read_symbol;
use crate::bits::BitOrder;
use crate::code::Code;
use crate::error::{Error, ErrorKind, Result};

fn check_position(bit: u64, bytes: usize) -> Result<()> {
    if bit > 8 * bytes as u64 {
        let text = "bit {} is past a buffer of {} bytes";
        return Err(Error::new(ErrorKind::Argument, text).with(bit).with(bytes));
    }
    Ok(())
}

fn check_bit_count(count: u32) -> Result<()> {
    if count > 64 {
        return Err(
            Error::new(ErrorKind::Argument, "at most 64 bits go at once, not {}").with(count)
        );
    }
    Ok(())
}

/// Reads symbols and raw bits from a buffer.
///
/// Raw bits come highest first under [`BitOrder::MsbFirst`], as in JPEG, and lowest first under
/// [`BitOrder::LsbFirst`], as in DEFLATE. A call that fails leaves the reader where it was.
#[derive(Clone, Debug)]
pub struct BitReader<'a> {
    input: &'a [u8],
    order: BitOrder,
    position: u64,
}

impl<'a> BitReader<'a> {
    /// A reader at the start of `input`. Its `order` applies, whatever a code's own.
    #[inline]
    pub fn new(input: &'a [u8], order: BitOrder) -> Self {
        Self { input, order, position: 0 }
    }

    /// A reader at position `bit` of `input`.
    ///
    /// # Errors
    /// [`ErrorKind::Argument`] if that is past the end.
    #[inline]
    pub fn at(input: &'a [u8], order: BitOrder, bit: u64) -> Result<Self> {
        check_position(bit, input.len())?;
        Ok(Self { input, order, position: bit })
    }

    /// Reads one codeword of `code`.
    ///
    /// # Errors
    /// [`ErrorKind::Truncated`] or [`ErrorKind::Corrupt`], as for [`Code::decode`].
    #[inline]
    pub fn symbol(&mut self, code: &Code) -> Result<u32> {
        let (symbol, length) = read_symbol(code, self.order, self.input, self.position)?;
        self.position += u64::from(length);
        Ok(symbol)
    }

    /// Reads a number of `count` bits, 0 to 64.
    ///
    /// # Errors
    /// [`ErrorKind::Truncated`] if fewer are left.
    #[inline]
    pub fn bits(&mut self, count: u32) -> Result<u64> {
        check_bit_count(count)?;
        if self.position + u64::from(count) > 8 * self.input.len() as u64 {
            let text = "the input ends within the {} bits at position {}";
            return Err(Error::new(ErrorKind::Truncated, text).with(count).with(self.position));
        }
        let next = self.order.peek(self.input, self.position);
        self.position += u64::from(count);
        Ok(match self.order {
            BitOrder::MsbFirst => next.unbounded_shr(64 - count),
            BitOrder::LsbFirst => next & !u64::MAX.unbounded_shl(count),
        })
    }

    /// Skips to the next whole byte, unless already at one.
    #[inline]
    pub fn align(&mut self) {
        self.position = self.position.next_multiple_of(8);
    }

    /// The bits before the reader.
    #[inline]
    pub fn position(&self) -> u64 {
        self.position
    }
}

/// Writes symbols and raw bits to a buffer, in the orders that [`BitReader`] reads them.
///
/// After each call the buffer holds everything so far, with zeros up to a whole byte; the bytes
/// after those may be overwritten. A call that fails changes nothing.
#[derive(Debug)]
pub struct BitWriter<'a> {
    out: &'a mut [u8],
    order: BitOrder,
    position: u64,
}

impl<'a> BitWriter<'a> {
    /// A writer at the start of `out`. Its `order` applies, whatever a code's own.
    #[inline]
    pub fn new(out: &'a mut [u8], order: BitOrder) -> Self {
        Self { out, order, position: 0 }
    }

    /// A writer at position `bit` of `out`, which keeps the bits before there.
    ///
    /// # Errors
    /// [`ErrorKind::Argument`] if that is past the end.
    #[inline]
    pub fn at(out: &'a mut [u8], order: BitOrder, bit: u64) -> Result<Self> {
        check_position(bit, out.len())?;
        Ok(Self { out, order, position: bit })
    }

    /// Writes the codeword of `symbol` in `code`.
    ///
    /// # Errors
    /// [`ErrorKind::Symbol`] if it has none, and [`ErrorKind::Capacity`] if it does not fit.
    #[inline]
    pub fn symbol(&mut self, code: &Code, symbol: u32) -> Result<()> {
        let codeword = code.codeword(symbol)?;
        let value = match self.order {
            BitOrder::MsbFirst => codeword.bits,
            BitOrder::LsbFirst => codeword.window().reverse_bits(),
        };
        self.put(value, codeword.length.into())
    }

    /// Writes `value` as a number of `count` bits, 0 to 64.
    ///
    /// # Errors
    /// [`ErrorKind::Argument`] if it has more bits, and [`ErrorKind::Capacity`] if they do not fit.
    #[inline]
    pub fn bits(&mut self, value: u64, count: u32) -> Result<()> {
        check_bit_count(count)?;
        if value.unbounded_shr(count) != 0 {
            let text = "the value {} does not fit in {} bits";
            return Err(Error::new(ErrorKind::Argument, text).with(value).with(count));
        }
        self.put(value, count)
    }

    /// Fills the rest of the byte, if one is begun.
    #[inline]
    pub fn pad(&mut self, padding: Padding) {
        let missing = (self.position.wrapping_neg() % 8) as u32;
        self.put_slowly(u64::from(padding.byte()) >> (8 - missing), missing);
    }

    /// The bits before the writer.
    #[inline]
    pub fn position(&self) -> u64 {
        self.position
    }

    #[inline]
    fn put(&mut self, value: u64, count: u32) -> Result<()> {
        let rest = &mut self.out[(self.position / 8) as usize..];
        let used = (self.position % 8) as u32;
        match rest.first_chunk_mut::<8>() {
            Some(bytes) if count <= 56 => {
                *bytes = joined(self.order, bytes[0], used, value, count);
                self.position += u64::from(count);
            }
            _ => {
                let needed = (self.position + u64::from(count)).div_ceil(8) as usize;
                if needed > self.out.len() {
                    return Err(Error::capacity(needed));
                }
                self.put_slowly(value, count);
            }
        }
        Ok(())
    }

    /// Writes bits that are known to fit, touching only their own bytes.
    fn put_slowly(&mut self, value: u64, count: u32) {
        let (high, low) =
            ((value >> 32, count.saturating_sub(32)), (value & 0xFFFF_FFFF, count.min(32)));
        let parts = if self.order == BitOrder::MsbFirst { [high, low] } else { [low, high] };
        for (value, count) in parts.into_iter().filter(|&(_, count)| count > 0) {
            let used = (self.position % 8) as u32;
            let size = (used + count).div_ceil(8) as usize;
            let bytes = &mut self.out[(self.position / 8) as usize..][..size];
            bytes.copy_from_slice(&joined(self.order, bytes[0], used, value, count)[..size]);
            self.position += u64::from(count);
        }
    }
}

/// The first `used` bits of `byte`, then `value` in `count` bits, at most 56, then zeros.
#[inline]
fn joined(order: BitOrder, byte: u8, used: u32, value: u64, count: u32) -> [u8; 8] {
    let byte = u64::from(byte);
    match order {
        BitOrder::MsbFirst => {
            ((byte & 0xFF00 >> used) << 56 | value.wrapping_shl(64 - used - count)).to_be_bytes()
        }
        BitOrder::LsbFirst => (byte & ((1 << used) - 1) | value << used).to_le_bytes(),
    }
}
