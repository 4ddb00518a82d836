//! Writes the codewords of a stream of bytes.
//!
//! The codewords of a *batch* of symbols are joined in one word and stored at once. With a = 0 and
//! b = 10, the batch `abba` is joined into `010100`. The length of a batch is chosen so that nearly
//! every batch fits in the word. One that does not fit leaves the writer's position where it was,
//! and is written again a symbol at a time. So the bits do not depend on the length of the batch.

use super::table::Codewords;
#[cfg(target_arch = "x86_64")]
use super::x86;
use crate::bits::cpu::{Cpu, dispatch};
use crate::compress::output::Bits;
use crate::error::Result;

/// Writes the pieces of one stream under one code.
pub(in crate::compress) struct CodewordWriter<'a> {
    codewords: &'a Codewords,
    batch: usize,
    /// If this has any capacity, its spare capacity holds an `x86::PairTable`. Its length stays 0,
    /// because most entries are never written.
    #[cfg(target_arch = "x86_64")]
    pairs: Vec<u32>,
}

impl<'a> CodewordWriter<'a> {
    /// A writer for `count` symbols whose codewords take about `bits` in all.
    pub(in crate::compress) fn new(
        codewords: &'a Codewords,
        count: usize,
        bits: u64,
    ) -> Result<Self> {
        // Few batches overflow if the average one takes at most 44 of the 56 bits that always fit.
        let fits = |&batch: &usize| batch as u64 * bits <= 44 * count as u64;
        Ok(Self {
            codewords,
            batch: [12, 8].into_iter().find(fits).unwrap_or(6),
            #[cfg(target_arch = "x86_64")]
            pairs: dispatch!(|cpu| match cpu.avx2() {
                Some(_) => pair_table(codewords, count),
                None => Ok(Vec::new()),
            })?,
        })
    }

    /// Writes `symbols`, all of which must have a codeword.
    pub(in crate::compress) fn write(&mut self, symbols: &[u8], bits: &mut Bits<true>) {
        dispatch!(|cpu| match self.batch {
            12 => self.write_batches::<12>(cpu, symbols, bits),
            8 => self.write_batches::<8>(cpu, symbols, bits),
            _ => self.write_batches::<6>(cpu, symbols, bits),
        });
    }

    #[inline(always)]
    fn write_batches<const BATCH: usize>(
        &mut self,
        cpu: impl Cpu,
        mut symbols: &[u8],
        bits: &mut Bits<true>,
    ) {
        while !symbols.is_empty() {
            let taken = self.write_while_they_fit::<BATCH>(cpu, symbols, bits);
            let awkward;
            (awkward, symbols) = symbols[taken..].split_at(BATCH.min(symbols.len() - taken));
            for &symbol in awkward {
                let symbol = usize::from(symbol);
                bits.put(self.codewords.bits[symbol], self.codewords.lengths[symbol].into());
            }
        }
    }

    /// Writes whole batches up to the first that does not fit, and returns the number of symbols.
    #[inline(always)]
    fn write_while_they_fit<const BATCH: usize>(
        &mut self,
        _cpu: impl Cpu,
        symbols: &[u8],
        bits: &mut Bits<true>,
    ) -> usize {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = _cpu.avx2() {
            return match self.pairs.spare_capacity_mut().first_chunk() {
                Some(pairs) => x86::write_pairs::<BATCH>(avx2, pairs, symbols, bits),
                None => x86::write_singles::<BATCH>(avx2, self.codewords, symbols, bits),
            };
        }
        let mut local = Bits::<true> { buffer: bits.buffer, ..*bits };
        let mut taken = 0;
        for batch in symbols.as_chunks::<BATCH>().0 {
            let (mut joined, mut width) = (0u64, 0);
            for &symbol in batch {
                let length = u32::from(self.codewords.lengths[usize::from(symbol)]);
                joined = joined.wrapping_shl(length) | self.codewords.bits[usize::from(symbol)];
                width += length;
            }
            if !local.try_put(joined, width) {
                break;
            }
            taken += BATCH;
        }
        (bits.size, bits.pending, bits.pending_bits) =
            (local.size, local.pending, local.pending_bits);
        taken
    }
}

/// The table of pairs, or an empty vector if `count` symbols would not repay filling it. Only the
/// rows and columns that can be read are filled, so most of its memory is never touched.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn pair_table(codewords: &Codewords, count: usize) -> Result<Vec<u32>> {
    const LEAST_FOR_PAIRS: usize = 1 << 14;
    if count < LEAST_FOR_PAIRS {
        return Ok(Vec::new());
    }
    let lengths = &codewords.lengths;
    let used = || (0..256).filter(|&symbol| lengths[symbol] > 0);
    // A row is for one second symbol. It is filled in pieces of 16 first symbols.
    let columns = used().next().unwrap_or(0) / 16..used().next_back().unwrap_or(0) / 16 + 1;
    if 3 * used().count() * 16 * columns.len() > count {
        return Ok(Vec::new());
    }
    let mut table = crate::memory::reserved(1 << 16)?;
    let rows = table.spare_capacity_mut().as_chunks_mut::<256>().0;
    // Many second symbols share a length, so the first symbols are shifted once for each length.
    let mut firsts = [0; 256];
    for length in 1..=super::table::LONGEST as u8 {
        for (first, (&bits, &own)) in
            firsts.iter_mut().zip(codewords.bits.iter().zip(lengths)).take(16 * columns.end)
        {
            *first = (bits as u32) << (8 + length) | u32::from(own + length);
        }
        let firsts = &firsts.as_chunks::<16>().0[columns.clone()];
        for second in
            (16 * columns.start..16 * columns.end).filter(|&symbol| lengths[symbol] == length)
        {
            let added = (codewords.bits[second] as u32) << 8;
            for (slots, firsts) in
                rows[second].as_chunks_mut::<16>().0[columns.clone()].iter_mut().zip(firsts)
            {
                *slots = firsts.map(|first| std::mem::MaybeUninit::new(first | added));
            }
        }
    }
    Ok(table)
}
