//! Several bit streams read in step.
//!
//! In one stream, where a codeword starts depends on the length of the one before, so the CPU
//! mostly waits. Independent streams fill that wait.

use std::array::from_fn;

use super::BitOrder;

/// How many streams are read in step.
pub(crate) const IN_STEP: usize = 6;

/// Streams that lie in one buffer, each followed by enough bytes that no read needs care.
pub(crate) struct Lanes<'a> {
    pub(crate) bytes: &'a [u8],
    /// Each stream's position in `bytes`, in bits.
    pub(crate) positions: &'a mut [usize],
    /// How many tokens to read from each stream.
    pub(crate) share: usize,
}

impl Lanes<'_> {
    /// Fills `tokens` with each stream's share in turn. `step` takes at least 57 bits, as
    /// [`BitOrder::peek`] gives them, and returns a token and the number of bits that it took.
    #[inline(always)]
    pub(crate) fn scan(
        self,
        order: BitOrder,
        tokens: &mut [u32],
        step: impl Fn(u64) -> (u32, u32) + Copy,
    ) {
        let (groups, rest) = self.positions.as_chunks_mut::<IN_STEP>();
        let (grouped, single) = tokens.split_at_mut(groups.len() * IN_STEP * self.share);
        for (positions, tokens) in groups.iter_mut().zip(grouped.chunks_mut(IN_STEP * self.share)) {
            let mut shares = tokens.chunks_exact_mut(self.share);
            let [a, b, c, d, e, f] = from_fn(|_| shares.next().unwrap_or_default());
            let mut at = *positions;
            for index in 0..self.share {
                a[index] = next(order, self.bytes, &mut at[0], step);
                b[index] = next(order, self.bytes, &mut at[1], step);
                c[index] = next(order, self.bytes, &mut at[2], step);
                d[index] = next(order, self.bytes, &mut at[3], step);
                e[index] = next(order, self.bytes, &mut at[4], step);
                f[index] = next(order, self.bytes, &mut at[5], step);
            }
            *positions = at;
        }
        for (position, tokens) in rest.iter_mut().zip(single.chunks_exact_mut(self.share)) {
            let mut at = *position;
            for token in tokens {
                *token = next(order, self.bytes, &mut at, step);
            }
            *position = at;
        }
    }
}

#[inline(always)]
fn next(order: BitOrder, bytes: &[u8], at: &mut usize, step: impl Fn(u64) -> (u32, u32)) -> u32 {
    let mut near = [0; 8];
    near.copy_from_slice(&bytes[*at / 8..*at / 8 + 8]);
    let (token, length) = step(match order {
        BitOrder::MsbFirst => u64::from_be_bytes(near) << (*at % 8),
        BitOrder::LsbFirst => u64::from_le_bytes(near) >> (*at % 8),
    });
    *at += length as usize;
    token
}
