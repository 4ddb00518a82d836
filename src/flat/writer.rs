//! Writes symbols and raw bits, and keeps the unfinished byte in a register.
//!
//! The invariant is that fewer than 8 bits are pending between calls, so up to 56 more fit beside
//! them in one word. Each write stores that whole word, and moves on by the bytes that it has
//! finished. With 5 bits pending, a codeword of 14 bits makes 19: the writer moves on by 2 bytes,
//! and 3 bits stay pending. The next store starts at their byte, and writes them again.

use super::encoding::EncodingTable;
use crate::error::{Error, ErrorKind, Result};
use crate::{BitOrder, BitWriter, Padding};

/// The most bits that fit in one word beside an unfinished byte.
const MOST_BITS_PER_STORE: u32 = 56;

/// Writes symbols through an [`EncodingTable`], and raw bits between them.
///
/// It writes what a [`BitWriter`] writes, and its calls are inlined into the caller's loop. After
/// each call the buffer holds everything so far, with zeros up to a whole byte; the bytes after
/// those may be overwritten. A call that fails changes nothing.
#[derive(Debug)]
pub struct Writer<'a> {
    out: &'a mut [u8],
    order: BitOrder,
    /// How many bytes are finished.
    finished: usize,
    /// The bits after those bytes, as a number of `held` bits, fewer than 8. Under `MsbFirst`,
    /// older bits may linger above them.
    pending: u64,
    held: u32,
}

impl<'a> Writer<'a> {
    /// A writer at the start of `out`.
    #[inline]
    pub fn new(out: &'a mut [u8], order: BitOrder) -> Self {
        Self { out, order, finished: 0, pending: 0, held: 0 }
    }

    /// A writer at position `bit` of `out`, which keeps the bits before there.
    ///
    /// # Errors
    /// [`ErrorKind::Argument`] if that is past the end.
    #[inline]
    pub fn at(out: &'a mut [u8], order: BitOrder, bit: u64) -> Result<Self> {
        BitWriter::at(out, order, bit)?;
        let mut writer = Self::new(out, order);
        writer.seek(bit);
        Ok(writer)
    }

    /// Writes the codeword of `symbol`, and none of its extra bits.
    ///
    /// # Errors
    /// [`ErrorKind::Symbol`] if it has none, [`ErrorKind::Capacity`] if it does not fit, and
    /// [`ErrorKind::Argument`] if the table has the other bit order.
    #[inline(always)]
    pub fn symbol(&mut self, table: &EncodingTable<'_>, symbol: u32) -> Result<()> {
        self.check_order(table)?;
        let (codeword, entry) = table.look_up(symbol)?;
        self.put(codeword, entry.length())
    }

    /// Writes the codeword of `symbol` and the extra bits that make it stand for `value`, which is
    /// what [`Reader::value`](super::Reader::value) then gives.
    ///
    /// # Errors
    /// Those of [`Writer::symbol`], and [`ErrorKind::Argument`] if `symbol` cannot stand for
    /// `value`.
    #[inline(always)]
    pub fn value(&mut self, table: &EncodingTable<'_>, symbol: u32, value: u32) -> Result<()> {
        self.check_order(table)?;
        let (codeword, entry) = table.look_up(symbol)?;
        let extra = u64::from(value.wrapping_sub(entry.value()));
        if extra >> entry.extra_bits() != 0 {
            let text = "symbol {} cannot stand for the value {}";
            return Err(Error::new(ErrorKind::Argument, text).with(symbol).with(value));
        }
        let needed = self.finished + (self.held + entry.total_bits()).div_ceil(8) as usize;
        if needed > self.out.len() {
            return Err(Error::capacity(needed));
        }
        self.put(codeword, entry.length())?;
        self.put(extra, entry.extra_bits())
    }

    /// Writes `number` in `count` bits, 0 to 64, as [`BitWriter::bits`] does.
    ///
    /// # Errors
    /// [`ErrorKind::Argument`] if it has more bits, and [`ErrorKind::Capacity`] if they do not fit.
    #[inline(always)]
    pub fn bits(&mut self, number: u64, count: u32) -> Result<()> {
        if number.unbounded_shr(count) != 0 {
            return self.put_slowly(number, count);
        }
        self.put(number, count)
    }

    /// Fills the rest of the byte, if one is begun.
    #[inline]
    pub fn pad(&mut self, padding: Padding) {
        let missing = self.held.wrapping_neg() % 8;
        let number = if padding == Padding::Ones { (1 << missing) - 1 } else { 0 };
        self.put(number, missing).expect("a byte that is begun lies within the buffer");
    }

    /// The bits before the writer.
    #[inline]
    pub fn position(&self) -> u64 {
        8 * self.finished as u64 + u64::from(self.held)
    }

    #[inline(always)]
    fn check_order(&self, table: &EncodingTable<'_>) -> Result<()> {
        if table.order != self.order {
            return Err(Error::new(ErrorKind::Argument, "the table has the other bit order"));
        }
        Ok(())
    }

    /// Writes a `number` that fits in `count` bits.
    #[inline(always)]
    fn put(&mut self, number: u64, count: u32) -> Result<()> {
        let room = self.out.get_mut(self.finished..self.finished + 8);
        let Some(room) = room.filter(|_| count <= MOST_BITS_PER_STORE) else {
            return self.put_slowly(number, count);
        };
        let total = self.held + count;
        match self.order {
            BitOrder::MsbFirst => {
                self.pending = self.pending << count | number;
                room.copy_from_slice(&(self.pending << 1 << (63 - total)).to_be_bytes());
            }
            BitOrder::LsbFirst => {
                self.pending |= number << self.held;
                room.copy_from_slice(&self.pending.to_le_bytes());
                self.pending >>= total / 8 * 8;
            }
        }
        self.finished += (total / 8) as usize;
        self.held = total % 8;
        Ok(())
    }

    /// Leaves the rare cases to a [`BitWriter`]: many bits, the end of the buffer, and every fault.
    #[inline(always)]
    fn put_slowly(&mut self, number: u64, count: u32) -> Result<()> {
        #[cold]
        fn put_at(
            out: &mut [u8],
            order: BitOrder,
            bit: u64,
            number: u64,
            count: u32,
        ) -> Result<()> {
            BitWriter::at(out, order, bit)?.bits(number, count)
        }
        let position = self.position();
        put_at(self.out, self.order, position, number, count)?;
        self.seek(position + u64::from(count));
        Ok(())
    }

    /// Moves to position `bit`, which is within the buffer, and takes up the byte that it is in.
    #[inline(always)]
    fn seek(&mut self, bit: u64) {
        (self.finished, self.held) = ((bit / 8) as usize, (bit % 8) as u32);
        let byte = if self.held > 0 { u64::from(self.out[self.finished]) } else { 0 };
        self.pending = match self.order {
            BitOrder::MsbFirst => byte >> (8 - self.held),
            BitOrder::LsbFirst => byte & ((1 << self.held) - 1),
        };
    }
}
