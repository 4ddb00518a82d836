//! Batches under every kernel against single symbols under the portable one.

use super::{BitReader, BitWriter};
use crate::bits::BitOrder;
use crate::bits::cpu::{Kernel, Portable};
use crate::bits::random::Random;
use crate::{Code, Options, Scheme};

/// Weights whose lengths make shallow, tall and bushy length trees, up to 31 bits and past it.
fn weight_sets() -> Vec<Vec<u64>> {
    let mut random = Random::new(3);
    vec![
        vec![1, 1],
        vec![1; 3000],
        vec![1; 1024],
        (0..256).map(|_| 1 + random.below(9)).collect(),
        (0..256).map(|byte| if byte % 20 == 0 { 900 } else { 1 }).collect(),
        (0..200).map(|_| random.below(4) << random.below(12)).collect(),
        (0..20_000)
            .map(|_| random.below(9).min(1) * 1_000_000 / (1 + random.below(20_000)))
            .collect(),
        (0..3000).map(|_| 1 << random.below(24)).collect(),
        (0..29).map(|power| 1 << power).collect(),
        (0..30).map(|power| 1 << power).collect(),
        (0..32).map(|power| 1 << power).collect(),
        (0..33).map(|power| 1 << power).collect(),
    ]
}

#[test]
fn batches_agree_with_single_symbols_under_every_kernel() {
    let mut random = Random::new(4);
    for (weights, scheme) in weight_sets().iter().flat_map(|w| Scheme::all().map(move |s| (w, s))) {
        let used: Vec<u32> =
            (0..).zip(weights).filter(|(_, w)| **w > 0).map(|(id, _)| id).collect();
        let order = [BitOrder::MsbFirst, BitOrder::LsbFirst][random.below(2) as usize];
        let code = Code::build(weights, scheme, &Options::new().bit_order(order)).unwrap();
        for count in [1, 17, 32, 600, 6001, 9000] {
            Kernel::Portable(Portable).choose();
            let mut symbols: Vec<u32> =
                (0..count).map(|_| used[random.below(used.len() as u64) as usize]).collect();
            // Two of the longest codewords in a row fill a read to its last bit.
            symbols[count / 2..].iter_mut().take(40).for_each(|symbol| *symbol = used[0]);
            if count > 6001 {
                // Random bits give each symbol as often as its length implies, so that the caches
                // hit, and the lanes of this part run ahead of the others.
                let noise: Vec<u8> = (0..8 * count).map(|_| random.next() as u8).collect();
                let mut reader = BitReader::new(&noise, order);
                symbols[2000..].fill_with(|| reader.symbol(&code).unwrap());
            }
            let mut expected = vec![0; code.encode_bound(count)];
            let mut writer = BitWriter::new(&mut expected, order);
            symbols.iter().for_each(|&symbol| writer.symbol(&code, symbol).unwrap());
            let bits = writer.position();
            expected.truncate(bits.div_ceil(8) as usize);
            let mut reader = BitReader::new(&expected, order);
            assert!(symbols.iter().all(|&symbol| reader.symbol(&code) == Ok(symbol)), "{scheme}");

            for kernel in Kernel::supported() {
                kernel.choose();
                let context = format!("{scheme}, {}, {} weights", kernel.name(), weights.len());
                let (mut bytes, mut decoded) = (vec![0; expected.len()], vec![0; count]);
                assert_eq!(code.encode(&symbols, &mut bytes), Ok(bits), "{context}");
                assert!(bytes == expected, "{context}");
                assert_eq!(code.decode(&bytes, &mut decoded), Ok(bits), "{context}");
                assert!(decoded == symbols, "{context}");

                let (mut frame, mut decoded) = (vec![0; code.frame_bound(count)], vec![0; count]);
                let size = code.encode_frame(&symbols, &mut frame).unwrap();
                assert_eq!(code.decode_frame(&frame, &mut decoded).unwrap().consumed, size);
                assert!(decoded == symbols, "{context}");

                if weights.len() <= 256 {
                    let text: Vec<u8> = symbols.iter().map(|&symbol| symbol as u8).collect();
                    let (mut from_bytes, mut decoded) = (vec![0; size], vec![0u8; count]);
                    assert_eq!(code.encode_frame(&text, &mut from_bytes), Ok(size), "{context}");
                    assert!(from_bytes == frame[..size], "{context}");
                    assert_eq!(code.decode_frame(&frame, &mut decoded).unwrap().produced, count);
                    assert!(decoded == text, "{context}");
                }
            }
        }
    }
}
