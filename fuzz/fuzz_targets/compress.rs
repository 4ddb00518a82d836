//! Compressed arrays: any values round-trip within the bound and alike under every kernel. A
//! mutated array is refused, and one whose checksums are repaired gives the same result under every
//! kernel.
#![no_main]

use std::fmt::Debug;

use arbitrary::{Result, Unstructured};
use prefixcode::{Element, compress, compress_bound, decompress, decompress_range};
use prefixcode_fuzz::{choose_kernel, mutate};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = run(&mut Unstructured::new(data));
});

fn run(input: &mut Unstructured<'_>) -> Result<()> {
    match input.int_in_range(0..=7)? {
        0 => check(input, |number| number as u8),
        1 => check(input, |number| number as u16),
        2 => check(input, |number| number as u32),
        3 => check(input, |number| number),
        4 => check(input, |number| number as i8),
        5 => check(input, |number| number as i16),
        6 => check(input, |number| number as i32),
        _ => check(input, |number| number as i64),
    }
}

/// Up to four stretches of numbers. A few bytes of input describe each, so that they can fill
/// blocks.
fn numbers(input: &mut Unstructured<'_>) -> Result<Vec<u64>> {
    let mut numbers = Vec::new();
    for _ in 0..input.int_in_range(0..=4)? {
        let (base, mut state, shape): (u64, u64, u8) = input.arbitrary()?;
        let most = 1 << input.int_in_range(0..=16)?;
        let (count, bits) = (input.int_in_range(0..=most)?, input.int_in_range(1..=64u64)?);
        for _ in 0..count {
            state = state.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1);
            let skewed = state >> (64 - bits) >> ((state >> 20) % bits);
            numbers.push(match shape % 5 {
                0 => base.wrapping_add(state >> (64 - bits)),
                1 => base.wrapping_add(skewed),
                2 => base.wrapping_mul(skewed),
                3 => numbers.last().unwrap_or(&base).wrapping_add(skewed),
                _ => base ^ (skewed * u64::from((state >> 30) as u8 <= shape / 5)),
            });
        }
    }
    Ok(numbers)
}

fn check<T: Element + PartialEq + Debug>(
    input: &mut Unstructured<'_>,
    wrap: fn(u64) -> T,
) -> Result<()> {
    choose_kernel(input.arbitrary()?);
    let values: Vec<T> = numbers(input)?.into_iter().map(wrap).collect();
    let packed = compress(&values).unwrap();
    assert!(packed.len() <= compress_bound::<T>(values.len()));
    choose_kernel(input.arbitrary()?);
    assert_eq!(compress(&values).unwrap(), packed);
    assert_eq!(decompress::<T>(&packed).unwrap(), values);
    let start = input.int_in_range(0..=values.len())?;
    let mut part = vec![T::default(); input.int_in_range(0..=values.len() - start)?];
    decompress_range(&packed, start as u64, &mut part).unwrap();
    assert_eq!(part, values[start..][..part.len()]);

    let mut mutated = packed.clone();
    mutate(input, &mut mutated)?;
    assert!(decompress::<T>(&mutated).ok().is_none_or(|decoded| decoded == values));
    mutated.resize(packed.len(), 0);
    repair(&packed, values.len(), &mut mutated);
    let forged = decompress::<T>(&mutated);
    choose_kernel(input.arbitrary()?);
    assert_eq!(decompress::<T>(&mutated), forged);
    Ok(())
}

/// Gives `forged` the header and index of `packed`, which holds `count` values, and right
/// checksums.
fn repair(packed: &[u8], count: usize, forged: &mut [u8]) {
    let lead = 4 + (count | 1).ilog2() as usize / 7;
    let width = (9 * count + 64).ilog2() as usize / 8 + 1;
    let parts = count.div_ceil(1 << 16) + usize::from(packed[2] & 8 != 0);
    let index = &packed[lead + width + 2..][..parts.saturating_sub(1) * width];
    let mut start = lead + width + 2 + index.len();
    forged[..start].copy_from_slice(&packed[..start]);
    let offset =
        |entry: &[u8]| entry.iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte));
    for (number, end) in (0..).zip(index.chunks(width).map(offset).chain([packed.len()])) {
        if let Some((body, checksum)) = forged[start..end].split_last_chunk_mut() {
            let mut hasher =
                crc32fast::Hasher::new_with_initial(crc32fast::hash(&packed[..lead]) ^ number);
            hasher.update(body);
            *checksum = hasher.finalize().to_le_bytes();
        }
        start = end;
    }
}
