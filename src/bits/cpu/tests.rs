//! Every operation of every kernel against the portable one, and that one against naive answers.

use std::array::from_fn;

use super::{Block, ByteStrings, Cpu, Kernel, Line, Pieces, Portable, WIDTH, dispatch};
use crate::bits::random::Random;

/// What each operation gives on inputs drawn from `seed`, by name.
#[inline(always)]
fn results<C: Cpu>(cpu: C, seed: u64) -> Vec<(&'static str, Vec<u32>)> {
    let mut random = Random::new(seed);
    let mut block = |mask: u32| -> Block { from_fn(|_| random.next() as u32 & mask) };
    let (raw_a, raw_b, raw_small) = (block(!0), block(!0), block(63));
    let table = [block(!0), block(!0)].concat();
    let shorts: [u16; 32] = from_fn(|index| table[index] as u16);
    let bytes: [u8; 32] = from_fn(|index| table[index] as u8);
    let lines: Vec<Line> = (0..20).map(|_| Line(from_fn(|_| from_fn(|_| random.next())))).collect();
    let odd = raw_a.map(|word| word | 1);
    let ranks: Block = from_fn(|lane| raw_b[lane] % odd[lane].count_ones());
    let (a, b, small) = (cpu.load(&raw_a), cpu.load(&raw_b), cpu.load(&raw_small));
    let mask = cpu.greater(a, b);
    let lanes = cpu.to_bits(mask);
    let mut compressed = [0; WIDTH];
    cpu.compress(lanes, a, &mut compressed);

    let mut vectors = vec![
        ("add", cpu.add(a, b)),
        ("sub", cpu.sub(a, b)),
        ("mul", cpu.mul(a, b)),
        ("min", cpu.min(a, b)),
        ("and", cpu.and(a, b)),
        ("or", cpu.or(a, b)),
        ("xor", cpu.xor(a, b)),
        ("shl", cpu.shl(a, small)),
        ("shr", cpu.shr(a, small)),
        ("widen", cpu.widen(bytes.first_chunk().unwrap())),
        ("count_ones", cpu.count_ones([a, b, small, cpu.splat(!0)])),
        ("select_ones", cpu.select_ones(cpu.load(&odd), cpu.load(&ranks))),
        ("prefix_sums", cpu.prefix_sums(a)),
        ("choose", cpu.choose(mask, a, small)),
        ("add_where", cpu.add_where(cpu.equal(cpu.keep(a, 1), cpu.keep(b, 1)), a, b)),
        ("expand", cpu.expand(lanes, &raw_b, a)),
        ("pick", cpu.pick(raw_b.first_chunk().unwrap(), a)),
        ("gather u8", cpu.gather(&bytes, small)),
        ("gather u16", cpu.gather(&shorts, small)),
        ("gather u32", cpu.gather(&table, small)),
        ("gather far", cpu.gather(&table, a)),
    ];
    vectors.extend(cpu.match_rows(&lines, small, cpu.keep(a, 3)).map(|word| ("match_rows", word)));
    let (digits, matches) = cpu.match_own_digits(&lines, cpu.keep(b, 8191));
    vectors.extend(matches.into_iter().chain([digits]).map(|word| ("match_own_digits", word)));
    let mut all: Vec<_> = vectors.iter().map(|&(name, v)| (name, cpu.to_block(v).into())).collect();
    all.extend([
        ("compress", compressed[..lanes.count_ones() as usize].to_vec()),
        ("count_below", vec![cpu.count_below(&shorts, raw_a[1] as u16)]),
        ("mirror", cpu.mirror(&bytes).map(u32::from).to_vec()),
        ("select_one", vec![cpu.select_one(u64::from(odd[0]) << 20, ranks[0])]),
    ]);
    all
}

#[test]
fn every_kernel_agrees_with_the_portable_one() {
    for kernel in Kernel::supported() {
        kernel.choose();
        for seed in 0..500 {
            let found = dispatch!(|cpu| results(cpu, seed));
            for (found, expected) in found.iter().zip(&results(Portable, seed)) {
                assert_eq!(found, expected, "{}, seed {seed}", kernel.name());
            }
        }
    }
}

#[test]
fn every_kernel_joins_the_strings_of_bytes() {
    let mut random = Random::new(2);
    let spell = |bits: u64, length: u32| (0..length).map(move |bit| bits >> bit & 1);
    for (kernel, longest) in Kernel::supported().flat_map(|kernel| [(kernel, 12), (kernel, 15)]) {
        kernel.choose();
        let mut words: [u32; 256] =
            from_fn(|_| (random.next() as u32 | 1 << 31) >> (30 - random.below(longest)));
        words[255] = 0;
        let mut text: Vec<u8> = (0..900).map(|_| random.below(255) as u8).collect();
        text[700] = 255;
        let mut out = [Pieces::default(); 32];
        let (used, filled) =
            dispatch!(|cpu| cpu.join_bytes(&ByteStrings::new(&words), &text, &mut out));
        assert!((637..=700).contains(&used), "{}", kernel.name());
        let strings = text[..used].iter().map(|&byte| words[usize::from(byte)]);
        let pieces =
            out[..filled].iter().flat_map(|pieces| pieces.bits.into_iter().zip(pieces.lengths));
        let found = pieces.flat_map(|(bits, length)| spell(bits, length.into()));
        assert!(
            found.eq(strings.flat_map(|word| spell(word.into(), word.ilog2()))),
            "{}",
            kernel.name()
        );
    }
}

#[test]
fn portable_select_finds_every_one() {
    let mut random = Random::new(1);
    for word in (0..500).map(|_| random.next() & random.next()).chain([1, 1 << 63, u64::MAX]) {
        for (rank, bit) in (0..64).filter(|bit| word >> bit & 1 == 1).enumerate() {
            assert_eq!(Portable.select_one(word, rank as u32), bit);
        }
    }
}
