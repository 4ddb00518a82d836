//! What needs the library's insides: each kernel against the portable one, and the estimates.

use super::estimate::{entropy_bits, log2, sample_bits, sample_positions};
use super::{Element, compress, decompress};
use crate::bits::cpu::Kernel;
use crate::bits::random::Random;

fn check_kernels<T: Element + PartialEq>(values: &[T]) {
    let mut portable = None;
    for kernel in Kernel::supported() {
        kernel.choose();
        let packed = compress(values).unwrap();
        assert!(*portable.get_or_insert_with(|| packed.clone()) == packed, "{}", kernel.name());
        assert!(decompress::<T>(&packed).unwrap() == values, "{}", kernel.name());
    }
}

#[test]
fn every_kernel_writes_the_same_bytes() {
    let random = &mut Random::new(1);
    for count in [300, 4096, 20_011, 70_000] {
        for bits in [1, 3, 6, 8, 11, 16, 22, 27, 32, 64] {
            // Stretches of large values among small ones overflow the kernels' batches.
            let mut magnitude = |at: usize| {
                let width = if at % 999 < 40 { bits } else { 1 + random.below(bits) };
                random.next() >> (64 - width)
            };
            let values: Vec<u64> = (0..count).map(&mut magnitude).collect();
            check_kernels(&values);
            check_kernels(
                &values.iter().map(|&value| (value as u8).wrapping_mul(37)).collect::<Vec<_>>(),
            );
            check_kernels(&values.iter().map(|&value| value as i16).collect::<Vec<_>>());
        }
    }
}

#[test]
fn the_logarithm_is_close() {
    for value in (1..100_000).map(|number| number as f32 / 64.0) {
        assert!((log2(value) - value.log2()).abs() < 0.0002, "{value}");
    }
    assert_eq!(entropy_bits(&[4; 256]), 8.0 * 1024.0);
}

#[test]
fn a_small_sample_gives_the_entropy_of_its_source() {
    let random = &mut Random::new(2);
    for bits in [1, 4, 8] {
        let mut counts = [0; 256];
        (0..512).for_each(|_| counts[random.below(1 << bits) as usize] += 1);
        assert!((sample_bits(&counts, 512) - bits as f32).abs() < 0.1);
    }
}

#[test]
fn sampled_positions_rise_within_the_data() {
    for (count, samples) in [(1, 1), (64, 64), (65, 64), (1000, 186), (1 << 23, 17_376)] {
        let positions: Vec<usize> = sample_positions(count, samples).collect();
        assert!(positions.is_sorted_by(|one, next| one < next) && positions.len() == samples);
        assert!(positions[samples - 1] < count);
    }
}
