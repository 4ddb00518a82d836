//! The byte path under every kernel, against the general path, which takes symbols of 16 bits.

use super::kernel::{ByteLane, decode_rounds};
use crate::bits::cpu::Kernel;
use crate::bits::random::Random;
use crate::{Code, Options, Scheme};

/// Codes that are short, flat, deep, incomplete and lone, so that groups overflow and lanes stall.
fn codes() -> Vec<Code> {
    let lengths: [Vec<u8>; 6] = [
        vec![1, 1],
        vec![8; 256],
        (1..=31).chain([31]).collect(),
        (1..=11).chain([0, 11]).collect(),
        vec![2, 0, 3, 9, 12, 12, 20],
        vec![1],
    ];
    let build =
        |lengths: &Vec<u8>| Code::from_lengths(lengths, Scheme::CanonicalTable, &Options::new());
    lengths.iter().map(|lengths| build(lengths).unwrap()).collect()
}

#[test]
fn frames_of_bytes_are_those_of_wider_symbols() {
    let mut random = Random::new(7);
    for (code, kernel) in
        codes().iter().flat_map(|code| Kernel::supported().map(move |k| (code, k)))
    {
        kernel.choose();
        let used: Vec<u8> = code.codewords().map(|(symbol, _)| symbol as u8).collect();
        for count in (0..700).step_by(23).chain([5000, 20_000]) {
            // The first third has the shortest codeword only, so its lanes finish early.
            let mut text = vec![used[0]; count];
            text[count / 3..].fill_with(|| used[random.below(used.len() as u64) as usize]);
            let wide: Vec<u16> = text.iter().map(|&byte| byte.into()).collect();
            let mut expected = vec![0; code.frame_bound(count)];
            let size = code.encode_frame(&wide, &mut expected).unwrap();

            let (mut frame, mut decoded) = (vec![0xFF; size], vec![0u8; count]);
            assert_eq!(code.encode_frame(&text, &mut frame), Ok(size));
            assert!(frame == expected[..size]);
            assert_eq!(code.decode_frame(&frame, &mut decoded).unwrap().produced, count);
            assert!(decoded == text);

            let short = &mut frame[..random.below(size as u64) as usize];
            assert_eq!(code.encode_frame(&text, short).unwrap_err().needed(), Some(size));
            if count > 0 && used.len() < 256 {
                text[random.below(count as u64) as usize] = 255;
                let error = code.encode_frame(&text, &mut expected).unwrap_err();
                assert_eq!(error.to_string(), "symbol 255 has no codeword");
            }
        }
    }
}

#[test]
fn on_noise_the_lanes_stay_within_their_buffers_and_decode_it_rightly() {
    let mut random = Random::new(8);
    for (code, kernel) in
        codes().iter().flat_map(|code| Kernel::supported().map(move |k| (code, k)))
    {
        kernel.choose();
        let table = &code.byte_tables().unwrap().runs;
        for _ in 0..100 {
            let noise: Vec<u8> = (0..300).map(|_| random.next() as u8).collect();
            let mut rooms = [[0xAAu8; 204]; 6];
            let mut lanes = rooms.each_mut().map(|room| ByteLane {
                input: &noise[random.below(301) as usize..],
                out: &mut room[..random.below(201) as usize],
                ..ByteLane::default()
            });
            (0..20).for_each(|_| _ = decode_rounds(table, &mut lanes, 1000));
            for lane in &lanes {
                let mut reader = crate::BitReader::new(lane.input, crate::BitOrder::LsbFirst);
                assert!(
                    lane.out[..lane.filled].iter().all(|&b| reader.symbol(code) == Ok(b.into()))
                );
                assert_eq!(reader.position(), lane.bit);
            }
            let sizes = lanes.map(|lane| lane.out.len());
            assert!(rooms.iter().zip(sizes).all(|(room, size)| room[size..size + 4] == [0xAA; 4]));
        }
    }
}
