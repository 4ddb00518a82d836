//! Reads symbols and raw bits through a window of 64 bits that stays in a register.
//!
//! The invariant is that the window starts with the next `held` bits of the input, and that the
//! rest of it is either the bits after those or zeros. A refill can therefore merge in eight bytes
//! with one `|`, and count only the whole bytes that fit. With 13 bits held it counts 6 bytes,
//! which makes 61 bits. The window's last 3 bits come from the seventh byte, and the next refill
//! merges the same bits over them again.

use super::decoding::DecodingTable;
use super::layout::field;
use crate::error::{Error, ErrorKind, Result};
use crate::{BitOrder, BitReader};

/// Reads values through a [`DecodingTable`], and raw bits between them.
///
/// It reads what a [`BitReader`] reads, but keeps the next bits at hand, and its calls are inlined
/// into the caller's loop. A call that fails leaves the reader where it was.
#[derive(Clone, Copy, Debug)]
pub struct Reader<'a> {
    input: &'a [u8],
    order: BitOrder,
    /// How many bytes of the input have been read or are counted in `held`.
    loaded: usize,
    /// The next bits. The first is the highest under `MsbFirst`, and the lowest under `LsbFirst`.
    window: u64,
    /// How many bits of the window count as loaded.
    held: u32,
}

impl<'a> Reader<'a> {
    /// A reader at the start of `input`.
    #[inline]
    pub fn new(input: &'a [u8], order: BitOrder) -> Self {
        Self { input, order, loaded: 0, window: 0, held: 0 }
    }

    /// A reader at position `bit` of `input`.
    ///
    /// # Errors
    /// [`ErrorKind::Argument`] if that is past the end.
    #[inline]
    pub fn at(input: &'a [u8], order: BitOrder, bit: u64) -> Result<Self> {
        BitReader::at(input, order, bit)?;
        let mut reader = Self::new(input, order);
        reader.seek(bit);
        Ok(reader)
    }

    /// Reads one codeword and its extra bits, and gives the symbol's value plus their number. With
    /// nothing attached to the symbols, that is the symbol.
    ///
    /// # Errors
    /// [`ErrorKind::Truncated`] if the input ends first, [`ErrorKind::Corrupt`] if the bits match
    /// no codeword, and [`ErrorKind::Argument`] if the table has the other bit order.
    #[inline(always)]
    pub fn value(&mut self, table: &DecodingTable<'_>) -> Result<u32> {
        if table.order != self.order {
            return Err(Error::new(ErrorKind::Argument, "the table has the other bit order"));
        }
        self.refill();
        let entry = table.look_up(self.order, self.window);
        if entry.total_bits() > self.held || !entry.has_codeword() {
            let (value, end) = value_at(self.input, self.order, self.position(), table)?;
            self.seek(end);
            return Ok(value);
        }
        let extra = field(self.order, self.window, entry.length(), entry.extra_bits());
        self.consume(entry.total_bits());
        Ok(entry.value().wrapping_add(extra as u32))
    }

    /// Reads a number of `count` bits, 0 to 64, as [`BitReader::bits`] does.
    ///
    /// # Errors
    /// [`ErrorKind::Truncated`] if fewer are left.
    #[inline(always)]
    pub fn bits(&mut self, count: u32) -> Result<u64> {
        self.refill();
        if count > self.held {
            let position = self.position();
            let number = BitReader::at(self.input, self.order, position)?.bits(count)?;
            self.seek(position + u64::from(count));
            return Ok(number);
        }
        let number = field(self.order, self.window, 0, count);
        self.consume(count);
        Ok(number)
    }

    /// Skips to the next whole byte, unless already at one.
    #[inline]
    pub fn align(&mut self) {
        self.consume(self.held % 8);
    }

    /// The bits before the reader.
    #[inline]
    pub fn position(&self) -> u64 {
        8 * self.loaded as u64 - u64::from(self.held)
    }

    /// Brings the window up to 56 to 63 bits, or to the end of the input.
    #[inline(always)]
    fn refill(&mut self) {
        let (bytes, added) = match self.input.get(self.loaded..self.loaded + 8) {
            Some(bytes) => (bytes.try_into().unwrap_or_default(), (63 - self.held) / 8),
            None => {
                let left = (self.input.len() - self.loaded) as u32;
                (padded(&self.input[self.loaded..]), left.min((63 - self.held) / 8))
            }
        };
        self.window |= match self.order {
            BitOrder::MsbFirst => u64::from_be_bytes(bytes) >> self.held,
            BitOrder::LsbFirst => u64::from_le_bytes(bytes) << self.held,
        };
        self.loaded += added as usize;
        self.held += 8 * added;
    }

    /// Drops `count` bits, which the window holds.
    #[inline(always)]
    fn consume(&mut self, count: u32) {
        self.window = match self.order {
            BitOrder::MsbFirst => self.window << count,
            BitOrder::LsbFirst => self.window >> count,
        };
        self.held -= count;
    }

    /// Moves to position `bit`, which is within the input.
    #[inline(always)]
    fn seek(&mut self, bit: u64) {
        (self.loaded, self.window, self.held) = ((bit / 8) as usize, 0, 0);
        self.refill();
        self.consume((bit % 8) as u32);
    }
}

/// The last bytes of an input, fewer than eight, with zeros after them.
#[cold]
fn padded(rest: &[u8]) -> [u8; 8] {
    std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0))
}

/// [`Reader::value`] for the rare cases: a symbol that is too long for the window, and every fault.
/// Also gives the position after the symbol. It does not take the `Reader`, since passing its
/// address would force the caller to keep it in memory.
#[cold]
fn value_at(
    input: &[u8],
    order: BitOrder,
    bit: u64,
    table: &DecodingTable<'_>,
) -> Result<(u32, u64)> {
    let entry = table.look_up(order, order.peek(input, bit));
    if u64::from(entry.length()) > 8 * input.len() as u64 - bit {
        let text = "the input ends before the codeword at bit {} does";
        return Err(Error::new(ErrorKind::Truncated, text).with(bit));
    }
    if !entry.has_codeword() {
        let text = "the bits at position {} match no codeword";
        return Err(Error::new(ErrorKind::Corrupt, text).with(bit));
    }
    let mut rest = BitReader::at(input, order, bit + u64::from(entry.length()))?;
    let extra = rest.bits(entry.extra_bits())?;
    Ok((entry.value().wrapping_add(extra as u32), rest.position()))
}
