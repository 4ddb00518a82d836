//! A slow decoder that follows docs/adaptive-format.md line by line, and uses nothing of the
//! library.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

/// The class of each codeword, which is given as its length and its bits.
pub fn class_code(tallies: &[u32]) -> HashMap<(u32, u32), usize> {
    // Among equal weights a leaf comes first, and then the subtree that was made first.
    let leaves = tallies.iter().map(|&tally| Reverse((tally + 1, 0, vec![0u32])));
    let mut trees: BinaryHeap<_> = leaves.collect();
    for made in 1..tallies.len() {
        let (Reverse(one), Reverse(other)) = (trees.pop().unwrap(), trees.pop().unwrap());
        let depths = one.2.iter().chain(&other.2).map(|depth| depth + 1).collect();
        trees.push(Reverse((one.0 + other.0, made, depths)));
    }
    let mut lengths = trees.pop().unwrap().0.2;
    lengths.sort_unstable();
    let mut classes: Vec<usize> = (0..tallies.len()).collect();
    classes.sort_by_key(|&class| Reverse(tallies[class]));

    let mut in_order: Vec<(u32, usize)> = lengths.into_iter().zip(classes).collect();
    in_order.sort_unstable();
    let (mut code, mut sum) = (HashMap::new(), 0u64);
    for (length, class) in in_order {
        code.insert((length, (sum >> (32 - length)) as u32), class);
        sum += 1 << (32 - length);
    }
    code
}

struct Input<'a> {
    stream: &'a [u8],
    position: usize,
    /// The bytes that the next checksum covers.
    covered: Vec<u8>,
}

impl Input<'_> {
    fn bit(&mut self) -> u32 {
        let (byte, bit) = (self.stream[self.position / 8], self.position % 8);
        self.covered.extend((bit == 0).then_some(byte));
        self.position += 1;
        u32::from(byte >> (7 - bit) & 1)
    }

    fn class(&mut self, code: &HashMap<(u32, u32), usize>) -> usize {
        let mut word = (0, 0);
        while !code.contains_key(&word) {
            word = (word.0 + 1, 2 * word.1 + self.bit());
        }
        code[&word]
    }

    fn number(&mut self, width: usize) -> u32 {
        (1..width).fold(u32::from(width > 0), |number, _| 2 * number + self.bit())
    }

    fn padding_and_checksum(&mut self) {
        while !self.position.is_multiple_of(8) {
            assert_eq!(self.bit(), 0);
        }
        let checksum = crc32fast::hash(&self.covered).to_le_bytes();
        assert_eq!(self.stream[self.position / 8..][..4], checksum);
        self.position += 32;
    }
}

#[derive(Default)]
struct Table {
    tiers: usize,
    /// The id and the count at each place in use. Index 0 is no place.
    entries: Vec<(u32, u32)>,
    challenges: usize,
    evictions: usize,
    age: usize,
}

impl Table {
    fn end_round(&mut self, places: &[Option<usize>], new_ids: &[u32]) {
        places.iter().flatten().for_each(|&place| self.entries[place].1 += 1);
        for place in places.iter().step_by(2) {
            if let Some(place @ 2..) = *place {
                let size = 1 << (place.ilog2() - 1);
                let rival = size + self.challenges / 8 % size;
                if self.entries[place].1 > self.entries[rival].1 + self.entries[rival].1 / 8 {
                    self.entries.swap(place, rival);
                }
            }
            self.challenges = (self.challenges + 1) % (1 << 32);
        }
        for &id in new_ids {
            if self.entries.len() < 1 << self.tiers {
                self.entries.push((id, 1));
            } else {
                let size = 1 << (self.tiers - 1);
                self.entries[size + self.evictions % size] = (id, 1);
                self.evictions += 1;
            }
        }
        self.age += places.len();
        if self.age >= 1 << (self.tiers + 2) {
            self.entries.iter_mut().for_each(|entry| entry.1 /= 2);
            self.age = 0;
        }
    }
}

/// The ids of a valid stream, and the classes that it uses.
pub fn decode(stream: &[u8]) -> (Vec<u32>, Vec<usize>) {
    assert_eq!(stream[..5], [0xC5, 0x50, 0x46, 0x56, 1]);
    let mut table = Table { tiers: stream[5].into(), entries: vec![(0, 0)], ..Table::default() };
    let mut input = Input { stream, position: 48, covered: stream[..6].to_vec() };
    let (mut tallies, mut window) = (vec![0; 50 + table.tiers], vec![0; 16_383]);
    let (mut last_new, mut last_distance) = (0u32, 1);
    let (mut ids, mut classes, mut round) = (Vec::new(), Vec::new(), 16);
    loop {
        let code = class_code(&tallies);
        tallies.iter_mut().for_each(|tally| *tally /= 2);
        let (mut places, mut new_ids) = (Vec::new(), Vec::new());
        while places.len() < round {
            let (class, mut place) = (input.class(&code), None);
            classes.push(class);
            let id = match class {
                0..=32 => {
                    let number = input.number(class);
                    let difference =
                        if number.is_multiple_of(2) { number / 2 } else { !(number / 2) };
                    last_new = last_new.wrapping_add(difference);
                    new_ids.push(last_new);
                    last_new
                }
                33..=47 => {
                    if class > 33 {
                        last_distance = input.number(class - 33) as usize;
                    }
                    window[window.len() - last_distance]
                }
                48 => {
                    input.padding_and_checksum();
                    continue;
                }
                49 => {
                    input.padding_and_checksum();
                    assert_eq!(input.position, 8 * stream.len());
                    return (ids, classes);
                }
                _ => table.entries[*place.insert(input.number(class - 49) as usize)].0,
            };
            if place.is_none_or(|place| place >= 128) {
                window.push(id);
            }
            tallies[class] += 4;
            places.push(place);
            ids.push(id);
        }
        table.end_round(&places, &new_ids);
        round = (2 * round).min(2048);
    }
}
