//! Writing records.
//!
//! Records that lie back to back are one plain stream, so they are written in batches that ignore
//! their bounds. The running sum of a batch's codeword lengths then says where each record ends.

use crate::bits::cpu::{Block, Cpu, Scratch, WIDTH, dispatch, opaque};
use crate::bits::{BitOrder, Sink};
use crate::code::Code;
use crate::schemes::{BATCH, BATCH_BLOCKS, CallCache};

/// [`Code::encode_records`] on arguments that have been checked. It gives `None` if a symbol has no
/// codeword or `out` is too small.
#[inline(never)]
pub(super) fn write_records(
    code: &Code,
    symbols: &[u32],
    offsets: &[usize],
    out: &mut [u8],
    positions: &mut [u64],
    cache: &mut CallCache<'_>,
) -> Option<()> {
    let (order, start) = (code.bit_order(), positions[0]);
    let out = &mut out[(start / 8) as usize..];
    let mut writer = RecordWriter { sink: Sink::default(), order, out, written: 0 };
    let kept = (start % 8) as u8;
    writer.append(order.window(writer.out, 0) & !(u64::MAX >> kept), kept)?;

    let (mut done, end) = (offsets[0], offsets[offsets.len() - 1]);
    let mut bits_before = Scratch::<u32, { BATCH + 1 }>::new();
    let bits_before = bits_before.take(BATCH.min(end - done) + 1);
    let (mut position, mut unset) = (start, 1);
    while unset < offsets.len() {
        let (batch, next) = symbols[done..end].split_at(BATCH.min(end - done));
        let bits_through = &mut bits_before[1..=batch.len()];
        if code.has_batches() && !batch.is_empty() {
            dispatch!(|cpu| writer.append_batch(cpu, code, (batch, next), cache, bits_through))?;
        } else {
            writer.append_singly(code, batch, bits_through)?;
        }
        while let Some(&bits) = offsets.get(unset).and_then(|&at| bits_before.get(at - done)) {
            positions[unset] = position + u64::from(bits);
            unset += 1;
        }
        position += u64::from(bits_before[batch.len()]);
        done += batch.len();
    }
    writer.sink.flush(0, order, &mut writer.out[writer.written..]).map(drop)
}

/// The end of the stream that the records are appended to.
struct RecordWriter<'a> {
    sink: Sink,
    order: BitOrder,
    out: &'a mut [u8],
    /// How many bytes of `out` are complete.
    written: usize,
}

impl RecordWriter<'_> {
    /// Appends the top `length` bits of `window`, whose other bits are zeros.
    fn append(&mut self, window: u64, length: u8) -> Option<()> {
        let out = &mut self.out[self.written..];
        self.written += self.sink.write_one(window.reverse_bits(), length, self.order, out)?;
        Some(())
    }

    /// Appends the codewords of `symbols`, and sets `bits_through[i]` to the bits that symbols 0 to
    /// `i` take together.
    fn append_singly(
        &mut self,
        code: &Code,
        symbols: &[u32],
        bits_through: &mut [u32],
    ) -> Option<()> {
        let mut total = 0;
        for (&symbol, through) in symbols.iter().zip(bits_through) {
            let codeword = code.codeword(symbol).ok()?;
            self.append(codeword.window(), codeword.length)?;
            total += u32::from(codeword.length);
            *through = total;
        }
        Some(())
    }

    /// [`RecordWriter::append_singly`] for a code that has batches. It prefetches the `next`
    /// symbols.
    #[inline(always)]
    fn append_batch<C: Cpu>(
        &mut self,
        cpu: C,
        code: &Code,
        (symbols, next): (&[u32], &[u32]),
        cache: &mut CallCache<'_>,
        bits_through: &mut [u32],
    ) -> Option<()> {
        let mut batch = Scratch::<Block, BATCH_BLOCKS>::new();
        let batch = batch.take(symbols.len().div_ceil(WIDTH));
        batch.as_flattened_mut()[..symbols.len()].copy_from_slice(symbols);
        code.look_up(batch, symbols.len(), cache).then_some(())?;
        let mut total = 0;
        for (word, through) in batch.as_flattened().iter().zip(bits_through) {
            // Without `opaque` this becomes `bsr`, which is slow on AMD's CPUs.
            total += 31 - opaque(word.leading_zeros());
            *through = total;
        }
        let out = &mut self.out[self.written..];
        self.written += self.sink.write_words(cpu, batch, code.longest(), self.order, next, out)?;
        Some(())
    }
}
