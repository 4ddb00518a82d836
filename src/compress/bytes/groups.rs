//! Sorts groups of 16 bytes into *classes* by their largest byte, so that each class gets its own
//! code.
//!
//! Prediction errors and gaps are small in some places and large in others, and a code for each
//! kind of place is shorter than one for all. A group of zeros is not stored at all. Where the
//! bytes are below 4 or below 16, four or two of them are packed into one, so that a codeword
//! stands for several values. That takes the cost below a bit a value, and leaves fewer codewords
//! to read and write.
//!
//! For example, a group that starts `1 0 2 0` and has no byte above 3 is in class 1, and adds
//! `0b00_10_00_01` and three more bytes to the stream of that class.

use super::counts::ByteCounts;
use crate::bits::cpu::dispatch;
use crate::error::Result;
use crate::stored::envelope::corrupt;

/// The bytes in a group. The last group is padded with zeros.
pub(super) const GROUP: usize = 16;

pub(super) const CLASSES: usize = 8;

/// The bits that each class keeps of a byte.
const KEPT_BITS: [usize; CLASSES] = [0, 2, 4, 4, 8, 8, 8, 8];

/// The classes from this one on are not packed.
const FIRST_UNPACKED: usize = 4;

/// A class with fewer groups does not pay for its code, and joins a higher one.
const LEAST_GROUPS: usize = 24;

/// The class of each group of a stream.
pub(super) struct GroupClasses<'a> {
    of_group: &'a [u8],
    /// The number of groups in each class.
    sizes: [usize; CLASSES],
}

impl<'a> GroupClasses<'a> {
    /// The size of the buffer for the classes of `count` bytes.
    pub(super) fn room(count: usize) -> usize {
        count.div_ceil(GROUP).next_multiple_of(2)
    }

    fn new(of_group: &'a [u8]) -> Self {
        let size = |class: usize| {
            let count =
                |piece: &[u8]| piece.iter().map(|&own| u8::from(own == class as u8)).sum::<u8>();
            of_group.chunks(128).map(count).map(usize::from).sum()
        };
        Self { of_group, sizes: dispatch!(|_cpu| std::array::from_fn(size)) }
    }

    /// Classes for the groups of `bytes`, or `None` if all would be in one class that is not
    /// packed.
    pub(super) fn choose(bytes: &[u8], buffer: &'a mut [u8]) -> Option<Self> {
        let of_group = &mut buffer[..bytes.len().div_ceil(GROUP)];
        dispatch!(|_cpu| {
            let (groups, last) = whole_groups(bytes);
            for (class, group) in of_group.iter_mut().zip(groups) {
                *class = or_of_bytes(group);
            }
            if let Some(last) = last {
                of_group[groups.len()] = or_of_bytes(&last);
            }
            for class in of_group.iter_mut() {
                *class =
                    [0, 3, 7, 15, 31, 63, 127].map(|most| u8::from(*class > most)).iter().sum();
            }
        });
        let mut sizes = GroupClasses::new(of_group).sizes;
        for class in 1..CLASSES {
            let higher = (class + 1..CLASSES).find(|&higher| sizes[higher] > 0);
            if let Some(higher) = higher.filter(|_| (1..LEAST_GROUPS).contains(&sizes[class])) {
                for own in of_group.iter_mut() {
                    *own = if *own == class as u8 { higher as u8 } else { *own };
                }
                sizes[higher] += std::mem::take(&mut sizes[class]);
            }
        }
        (!sizes[FIRST_UNPACKED..].contains(&of_group.len())).then_some(Self { of_group, sizes })
    }

    /// The classes of `groups` groups, from the stream that holds two in each byte.
    pub(super) fn from_pairs(pairs: &[u8], groups: usize, buffer: &'a mut [u8]) -> Result<Self> {
        unpack::<2>(pairs, buffer);
        if buffer.iter().fold(0, |all, &class| all | class) >= CLASSES as u8 {
            return Err(corrupt("a block has a group of an unknown class"));
        }
        Ok(Self::new(&buffer[..groups]))
    }

    /// The number of groups in the classes before each class, leaving out the groups of zeros.
    fn starts(&self) -> [usize; CLASSES] {
        std::array::from_fn(|class| self.sizes[..class].iter().skip(1).sum())
    }

    fn stream_size(&self, class: usize) -> usize {
        self.sizes[class] * GROUP * KEPT_BITS[class] / 8
    }

    /// Cuts a buffer of [`room`] bytes into a place for the groups in order of class, followed by
    /// one spare group, and a place for packed bytes.
    fn cut<'b>(&self, buffer: &'b mut [u8]) -> (&'b mut [u8], &'b mut [u8]) {
        buffer.split_at_mut((self.of_group.len() + 1) * GROUP)
    }
}

/// The size of the buffer that splitting or joining `count` bytes needs.
pub(super) fn room(count: usize) -> usize {
    (count.div_ceil(GROUP) + 1) * (GROUP + GROUP / 2 + 1)
}

/// The whole groups of `bytes`, and the padded last group if there is one.
#[inline(always)]
fn whole_groups(bytes: &[u8]) -> (&[[u8; GROUP]], Option<[u8; GROUP]>) {
    let (groups, rest) = bytes.as_chunks();
    let mut last = [0; GROUP];
    last[..rest.len()].copy_from_slice(rest);
    (groups, (!rest.is_empty()).then_some(last))
}

/// The bitwise or of a group's bytes, which has as many bits as the largest.
#[inline(always)]
fn or_of_bytes(group: &[u8; GROUP]) -> u8 {
    let group = u128::from_le_bytes(*group);
    let mut union = group as u64 | (group >> 64) as u64;
    union |= union >> 32;
    union |= union >> 16;
    (union | union >> 8) as u8
}

/// Returns the stream of classes, two in each byte, and the stream of each class.
pub(super) fn split<'a>(
    bytes: &[u8],
    classes: &GroupClasses,
    buffer: &'a mut [u8],
) -> (&'a [u8], [&'a [u8]; CLASSES]) {
    let (sorted, mut spare) = classes.cut(buffer);
    // All groups of zeros go to the spare group, so that the loop has no branch.
    let mut next = classes.starts();
    next[0] = classes.of_group.len();
    let (groups, last) = whole_groups(bytes);
    let places = sorted.as_chunks_mut().0;
    let mut place = |group: &[u8; GROUP], class: u8| {
        let next = &mut next[usize::from(class) % CLASSES];
        places[*next] = *group;
        *next += usize::from(class > 0);
    };
    groups.iter().zip(classes.of_group).for_each(|(group, &class)| place(group, class));
    last.iter().for_each(|last| place(last, classes.of_group[groups.len()]));

    let mut take = |size: usize| spare.split_off_mut(..size).expect("`room` allows for it");
    let pairs = take(classes.of_group.len().div_ceil(2));
    if let (Some(pair), Some(&class)) = (pairs.last_mut(), classes.of_group.last()) {
        *pair = class;
    }
    pack::<2>(classes.of_group, pairs);
    let (sorted, starts) = (&*sorted, classes.starts());
    let streams = std::array::from_fn(|class| {
        if class == 0 {
            return &[][..];
        }
        let members = &sorted[starts[class] * GROUP..][..classes.sizes[class] * GROUP];
        if class >= FIRST_UNPACKED {
            return members;
        }
        let packed = take(classes.stream_size(class));
        if KEPT_BITS[class] == 2 {
            pack::<4>(members, packed)
        } else {
            pack::<2>(members, packed)
        }
        packed
    });
    (pairs, streams)
}

/// The counts of the `count` bytes that were split into streams with these `counts`.
pub(super) fn counts_of_whole(
    count: usize,
    classes: &GroupClasses,
    counts: &[ByteCounts; CLASSES],
) -> ByteCounts {
    let mut whole = [0; 256];
    for class in (1..CLASSES).filter(|&class| classes.sizes[class] > 0) {
        if class >= FIRST_UNPACKED {
            whole.iter_mut().zip(&counts[class]).for_each(|(sum, count)| *sum += count);
            continue;
        }
        // These count the values of the low and the high four bits of the packed bytes.
        let (mut lows, mut highs) = ([0; 16], [0; 16]);
        for (high, row) in counts[class].as_chunks::<16>().0.iter().enumerate() {
            lows.iter_mut().zip(row).for_each(|(sum, count)| *sum += count);
            highs[high] = row.iter().sum::<u32>();
        }
        for (half, (low, high)) in lows.into_iter().zip(highs).enumerate() {
            if KEPT_BITS[class] == 4 {
                whole[half] += low + high;
            } else {
                whole[half % 4] += low + high;
                whole[half / 4] += low + high;
            }
        }
    }
    whole[0] = count as u32 - whole[1..].iter().sum::<u32>();
    whole
}

/// The places in `buffer` that [`join`] expects the stream of each class in.
pub(super) fn streams_to_fill<'a>(
    classes: &GroupClasses,
    buffer: &'a mut [u8],
) -> [&'a mut [u8]; CLASSES] {
    let (sorted, mut packed) = classes.cut(buffer);
    let mut unpacked = &mut sorted[classes.starts()[FIRST_UNPACKED] * GROUP..];
    std::array::from_fn(|class| {
        let source = if class < FIRST_UNPACKED { &mut packed } else { &mut unpacked };
        source.split_off_mut(..classes.stream_size(class)).expect("`room` allows for it")
    })
}

/// The inverse of [`split`], once the [`streams_to_fill`] are filled.
pub(super) fn join(classes: &GroupClasses, buffer: &mut [u8], bytes: &mut [u8]) {
    let (sorted, packed) = classes.cut(buffer);
    let mut next = classes.starts();
    let (quarters, halves) = packed.split_at(classes.stream_size(1));
    unpack::<4>(quarters, sorted);
    unpack::<2>(halves, &mut sorted[next[2] * GROUP..next[FIRST_UNPACKED] * GROUP]);

    let sorted = sorted.as_chunks_mut().0;
    next[0] = classes.of_group.len();
    sorted[next[0]] = [0; GROUP];
    let mut fetch = |class: u8| {
        let next = &mut next[usize::from(class) % CLASSES];
        let group = sorted[*next];
        *next += usize::from(class > 0);
        group
    };
    let (groups, rest) = bytes.as_chunks_mut();
    groups.iter_mut().zip(classes.of_group).for_each(|(group, &class)| *group = fetch(class));
    if let Some(&class) = classes.of_group.get(groups.len()) {
        rest.copy_from_slice(&fetch(class)[..rest.len()]);
    }
}

/// Packs each `N` of `bytes` into one, the first in the lowest bits. `N` is 2 or 4.
fn pack<const N: usize>(bytes: &[u8], packed: &mut [u8]) {
    dispatch!(|_cpu| if N == 2 {
        for (byte, two) in packed.iter_mut().zip(bytes.as_chunks().0) {
            let two = u16::from_le_bytes(*two);
            *byte = (two | two >> 4) as u8;
        }
    } else {
        for (byte, four) in packed.iter_mut().zip(bytes.as_chunks().0) {
            let four = u32::from_le_bytes(*four);
            let twos = four | four >> 6;
            *byte = (twos | twos >> 12) as u8;
        }
    });
}

/// The inverse of [`pack`]. It stops at the end of the shorter slice.
fn unpack<const N: usize>(packed: &[u8], bytes: &mut [u8]) {
    dispatch!(|_cpu| if N == 2 {
        for (two, &byte) in bytes.as_chunks_mut().0.iter_mut().zip(packed) {
            *two = ((u16::from(byte) | u16::from(byte) << 4) & 0x0F0F).to_le_bytes();
        }
    } else {
        for (four, &byte) in bytes.as_chunks_mut().0.iter_mut().zip(packed) {
            let twos = (u32::from(byte) | u32::from(byte) << 12) & 0x000F_000F;
            *four = ((twos | twos << 6) & 0x0303_0303).to_le_bytes();
        }
    });
}
