//! Every kind of array comes back, whole and in ranges, from the library and from the slow reader.

use prefixcode::{
    CompressedInfo, ErrorKind, compress, compress_bound, compress_into, compressed_size,
    decompress, decompress_into, decompress_range,
};

use crate::data::{BLOCK, KINDS, Value, array, each_type, rng, scatter};
use crate::document;

/// Checks the library on `values`, and returns their compressed form.
fn check<T: Value>(values: &[T], name: &str) -> Vec<u8> {
    let packed = compress(values).unwrap();
    assert!(packed.len() <= size_of_val(values) * 257 / 256 + 64, "{name}");
    let info = CompressedInfo::read(&packed).unwrap();
    assert_eq!((info.element, info.count), (T::TYPE, values.len() as u64));
    assert_eq!(compressed_size(&packed[..packed.len().min(23)]), Ok(packed.len() as u64));
    assert!(decompress::<T>(&packed).unwrap() == values, "{name} as {}", T::TYPE);
    let mut random = rng();
    for _ in 0..2 {
        let start = random.usize(..=values.len());
        let mut part = vec![T::default(); random.usize(..=values.len() - start)];
        decompress_range(&packed, start as u64, &mut part).unwrap();
        assert!(part == values[start..][..part.len()], "{name} from {start}");
    }
    packed
}

#[test]
fn every_kind_and_size_comes_back() {
    fn run<T: Value>() {
        for (index, kind) in KINDS.into_iter().enumerate() {
            let long = if (index + T::TYPE as usize).is_multiple_of(3) { BLOCK + 9 } else { 9001 };
            for count in [0, 1, 2, 17, 33, 255, 256, 257, 1000, 4096, 4097, long] {
                let values = array::<T>(kind, count);
                let packed = check(&values, kind);
                if count <= 257 || count == 9001 {
                    let read = document::read(&packed).expect(kind).values;
                    assert!(read.into_iter().eq(values.iter().map(|value| value.bits())), "{kind}");
                }
            }
        }
    }
    each_type!(run());
}

#[test]
fn patchworks_of_kinds_come_back() {
    fn run<T: Value>() {
        let mut random = fastrand::Rng::with_seed(T::TYPE as u64);
        for _ in 0..12 {
            let mut values = Vec::new();
            for _ in 0..random.usize(1..5) {
                let most = 1 << random.u32(..17);
                values.extend(array::<T>(KINDS[random.usize(..KINDS.len())], random.usize(..most)));
            }
            check(&values, "a patchwork");
        }
    }
    each_type!(run());
}

#[test]
fn a_byte_that_the_sample_misses_gets_a_codeword() {
    for position in [16, 60, 127, 128, 30_001, 39_999] {
        for byte in [0, 0x7F, 0x80, 0xFF] {
            for kind in ["text", "constant"] {
                let mut values = array::<u8>(kind, 40_000);
                values[position] = byte;
                check(&values, kind);
            }
        }
    }
}

#[test]
fn the_largest_magnitude_of_each_width_comes_back() {
    let small = array::<u64>("gaps", 600).into_iter().map(|gap| gap % 64).collect::<Vec<_>>();
    for bits in 7..=64 {
        let largest = u64::MAX >> (64 - bits);
        for outlier in [largest, largest / 2 + 1] {
            check(&[&small[..300], &[outlier; 9], &small[300..]].concat(), "outliers");
        }
    }
}

#[test]
fn each_segment_has_its_own_dictionary() {
    let (ids, segment) = (array::<u16>("ids", BLOCK), 128 * BLOCK);
    let mut values = [ids.repeat(16), vec![7; segment - 16 * BLOCK]].concat();
    values.extend(ids.iter().map(|&id| scatter(id.into()) as u16));
    let packed = check(&values, "two segments");
    let parts = document::layout(&packed).unwrap().parts;
    assert!(parts.len() == 131 && !parts[0].is_empty() && !parts[129].is_empty());
    let mut part = vec![0; 2 * BLOCK];
    decompress_range(&packed, (segment - BLOCK) as u64, &mut part).unwrap();
    assert!(part == values[segment - BLOCK..]);

    values[..16 * BLOCK].fill(7);
    assert!(document::layout(&check(&values, "one dictionary")).unwrap().parts[0].is_empty());
}

#[test]
fn the_room_given_changes_nothing_but_success() {
    for kind in ["noise", "patchy", "ids", "halves"] {
        let values = array::<u32>(kind, BLOCK + 300);
        let packed = compress(&values).unwrap();
        for room in [0, 5, packed.len() / 2, packed.len() - 1] {
            let error = compress_into(&values, &mut vec![0xA5; room]).unwrap_err();
            assert_eq!((error.kind(), error.needed()), (ErrorKind::Capacity, Some(packed.len())));
        }
        for room in [packed.len(), packed.len() + 9, 2 * compress_bound::<u32>(values.len())] {
            let mut out = vec![0xA5; room];
            let size = compress_into(&values, &mut out).unwrap();
            assert!(out[..size] == packed, "{kind} in {room} bytes");
        }
    }
}

#[test]
fn wrong_calls_are_refused() {
    let packed = compress(&[1i16, -2, 3]).unwrap();
    let error = decompress::<u32>(&packed).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Argument);
    assert_eq!(error.to_string(), "the array holds values of type i16, but u32 was asked for");
    assert_eq!(decompress_into(&packed, &mut [0i16; 2]).unwrap_err().needed(), Some(3));
    for start in [2, u64::MAX] {
        let error = decompress_range(&packed, start, &mut [0i16; 2]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Argument);
    }
    assert_eq!(compress_bound::<u64>(usize::MAX / 4), usize::MAX);
}
