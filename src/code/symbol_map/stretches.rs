//! The first step of every map: it takes a few long gaps out of the ids, in vectors.
//!
//! Ids often lie in one narrow range at an offset, or in a few: prediction errors around 32768, or
//! the positive and the negative 16-bit floats. Those ranges are the *stretches*. Laid end to end
//! from 0, they give each id a *position*. With the stretches 10 to 12 and 900 to 901, the id 900
//! has the position 3. A stretch may still hold unused ids, which a later step or the model deals
//! with.

use std::cmp::Reverse;
use std::hint::select_unpredictable;

use crate::bits::cpu::dispatch;

/// The most stretches. Each costs a comparison of every id.
const MOST_STRETCHES: usize = 4;

/// A gap is taken out if that shortens the stretches by one part in this many.
const LEAST_SAVING: u64 = 8;

#[derive(Clone, Copy, Default)]
struct Stretch {
    first_id: u32,
    last_id: u32,
    first_position: u32,
}

/// The default is one stretch from 0, in which each id is its own position.
#[derive(Default)]
pub(in crate::code) struct Stretches {
    stretches: [Stretch; MOST_STRETCHES],
    /// How many gaps lie between the stretches, which is one less than their number.
    gaps: u8,
}

impl Stretches {
    /// The stretches that hold the rising `ids`. They hold no others if so few gaps allow that.
    pub(in crate::code) fn new(ids: &[u32]) -> Self {
        let (Some(&first), Some(&last)) = (ids.first(), ids.last()) else { return Self::default() };
        // The longest gaps, the longest first, each as its length and the id before it.
        let mut longest = [(0, 0); MOST_STRETCHES];
        for pair in ids.windows(2) {
            let length = pair[1] - pair[0] - 1;
            if length > longest[MOST_STRETCHES - 1].0 {
                longest[MOST_STRETCHES - 1] = (length, pair[0]);
                longest.sort_unstable_by_key(|&gap| Reverse(gap));
            }
        }
        let all_fit = longest[MOST_STRETCHES - 1].0 == 0;
        let (mut span, mut gaps) = (u64::from(last - first) + 1, 0);
        while gaps < MOST_STRETCHES - 1 {
            let length = u64::from(longest[gaps].0);
            if length == 0 || !all_fit && length * LEAST_SAVING < span {
                break;
            }
            (span, gaps) = (span - length, gaps + 1);
        }
        let taken = &mut longest[..gaps];
        taken.sort_unstable_by_key(|&(_, id_before)| id_before);
        let mut stretches =
            [Stretch { first_id: first, last_id: last, first_position: 0 }; MOST_STRETCHES];
        for (index, &(length, id_before)) in taken.iter().enumerate() {
            let Stretch { first_id, first_position, .. } = stretches[index];
            stretches[index].last_id = id_before;
            stretches[index + 1].first_id = id_before + length + 1;
            stretches[index + 1].first_position = first_position + (id_before - first_id) + 1;
        }
        Self { stretches, gaps: gaps as u8 }
    }

    /// Whether every id is its own position.
    #[inline]
    pub(super) fn is_identity(&self) -> bool {
        self.gaps == 0 && self.stretches[0].first_id == 0
    }

    /// How many ids the stretches hold, used or not.
    pub(in crate::code) fn span(&self) -> u64 {
        let last = self.stretches[usize::from(self.gaps)];
        u64::from(last.first_position) + u64::from(last.last_id - last.first_id) + 1
    }

    /// Every id that the stretches hold, in order.
    pub(in crate::code) fn ids(&self) -> impl Iterator<Item = u32> {
        let used = &self.stretches[..=usize::from(self.gaps)];
        used.iter().flat_map(|stretch| stretch.first_id..=stretch.last_id)
    }

    /// Turns ids into positions. An id outside the stretches gets a number of at least the span.
    #[inline]
    pub(in crate::code) fn to_positions(&self, values: &mut [u32]) {
        if self.gaps == 0 {
            // An id below the first wraps around to a number past the span.
            let first = self.stretches[0].first_id;
            return values.iter_mut().for_each(|id| *id = id.wrapping_sub(first));
        }
        dispatch!(|_cpu| match self.gaps {
            1 => self.find_positions::<2>(values),
            _ => self.find_positions::<MOST_STRETCHES>(values),
        });
    }

    /// Turns positions into ids.
    #[inline]
    pub(super) fn to_ids(&self, values: &mut [u32]) {
        if self.gaps == 0 {
            let first = self.stretches[0].first_id;
            return values.iter_mut().for_each(|position| *position += first);
        }
        dispatch!(|_cpu| match self.gaps {
            1 => self.find_ids::<2>(values),
            _ => self.find_ids::<MOST_STRETCHES>(values),
        });
    }

    /// The stretches, with the last repeated until there are `N`. A loop over a constant number of
    /// them has no branch, so the compiler turns the loop around it into vectors.
    #[inline(always)]
    fn padded<const N: usize>(&self) -> [Stretch; N] {
        std::array::from_fn(|index| self.stretches[index.min(self.gaps.into())])
    }

    #[inline(always)]
    fn find_positions<const N: usize>(&self, values: &mut [u32]) {
        let stretches = self.padded::<N>();
        for value in values {
            let mut position = u32::MAX;
            for Stretch { first_id, last_id, first_position } in stretches {
                let within = value.wrapping_sub(first_id);
                let found = first_position.wrapping_add(within);
                position = select_unpredictable(within <= last_id - first_id, found, position);
            }
            *value = position;
        }
    }

    #[inline(always)]
    fn find_ids<const N: usize>(&self, values: &mut [u32]) {
        let stretches = self.padded::<N>();
        for value in values {
            let mut skipped = stretches[0].first_id;
            for &Stretch { first_id, first_position, .. } in &stretches[1..] {
                skipped = select_unpredictable(
                    *value >= first_position,
                    first_id - first_position,
                    skipped,
                );
            }
            *value += skipped;
        }
    }
}
