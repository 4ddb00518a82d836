//! A reader of stored codes that follows docs/letters-format.md, and uses nothing of the library.

use std::collections::HashMap;

use crate::envelope::body;

fn varint(input: &mut &[u8]) -> usize {
    let byte = usize::from(*input.split_off_first().unwrap());
    if byte < 0x80 { byte } else { byte - 0x80 + (varint(input) << 7) }
}

fn section<'a>(input: &mut &'a [u8]) -> &'a [u8] {
    let size = varint(input);
    input.split_off(..size).unwrap()
}

/// The costs, and each symbol's codeword, which is empty if it has none.
pub fn read(stored: &[u8]) -> (Vec<u32>, Vec<Vec<u8>>) {
    assert_eq!(stored[..5], [0xC5, 0x50, 0x46, 0x4C, 1]);
    let input = &mut body(stored);
    let costs: Vec<usize> = (0..varint(input)).map(|_| varint(input)).collect();
    let (symbols, lengths, coded) = (varint(input), section(input), section(input));
    assert!(input.is_empty());
    let levels = read_levels(symbols, lengths, coded);
    (costs.iter().map(|&cost| cost as u32).collect(), codewords(&costs, &levels))
}

fn read_levels(symbols: usize, lengths: &[u8], coded: &[u8]) -> Vec<usize> {
    let mut in_order: Vec<(u8, usize)> = lengths.iter().copied().zip(0..).collect();
    in_order.sort_unstable();
    let (mut level_of, mut sum) = (HashMap::new(), 0u128);
    for (length, level) in in_order.into_iter().filter(|&(length, _)| length > 0) {
        level_of.insert((length, sum >> (64 - length)), level);
        sum += 1 << (64 - length);
    }
    let mut bits = coded.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1));
    let mut read_level = |_| {
        let mut word = (0, 0);
        while !level_of.contains_key(&word) {
            word = (word.0 + 1, 2 * word.1 + u128::from(bits.next().unwrap()));
        }
        level_of[&word]
    };
    (0..symbols).map(&mut read_level).collect()
}

fn codewords(costs: &[usize], levels: &[usize]) -> Vec<Vec<u8>> {
    let unit = (1..=costs[0]).rev().find(|unit| costs.iter().all(|cost| cost % unit == 0)).unwrap();
    let mut words = vec![Vec::new(); levels.len()];
    let mut inner: Vec<Vec<Vec<u8>>> = vec![vec![Vec::new()]];
    for level in 1..=levels.iter().copied().max().unwrap_or(0) {
        let mut nodes = costs.iter().enumerate().flat_map(|(letter, cost)| {
            let parents = level.checked_sub(cost / unit).map_or(&[][..], |above| &inner[above]);
            parents.iter().map(move |parent| [&parent[..], &[letter as u8]].concat())
        });
        for (word, _) in words.iter_mut().zip(levels).filter(|&(_, &of)| of == level) {
            *word = nodes.next().unwrap();
        }
        let branching = nodes.take(levels.iter().filter(|&&of| of > level).count()).collect();
        inner.push(branching);
    }
    words
}
