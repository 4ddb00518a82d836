//! The succinct structures against naive ones.

use super::random::Random;
use super::topology::Node;
use super::{BitString, EliasFano, PackedArray, Predecessor, RankBitmap, Select, Topology};

/// Sorted positions below `len`, in stretches that are by turns full, empty and in between.
fn positions(random: &mut Random, len: usize) -> Vec<usize> {
    let mut rarity = 1;
    (0..len)
        .filter(|position| {
            if position % 5000 == 0 {
                rarity = 1 << (random.next() % 13);
            }
            random.next().is_multiple_of(rarity)
        })
        .collect()
}

const SIZES: [usize; 9] = [1, 2, 56, 63, 64, 65, 1000, 65_536, 200_001];

fn bitmap(len: usize, ones: &[usize]) -> BitString {
    let mut bits = BitString::zeros(len).unwrap();
    ones.iter().for_each(|&position| bits.set(position));
    bits
}

#[test]
fn packed_arrays_hold_every_width() {
    let mut random = Random::new(1);
    for width in 0..=64 {
        let largest = ((1u128 << width) - 1) as u64;
        let mut values: Vec<_> = (0..40).map(|_| random.next() & largest).collect();
        values.push(largest);
        values.sort();
        let array = PackedArray::new(values.len(), largest, values.iter().copied()).unwrap();
        for (index, &value) in values.iter().enumerate() {
            assert_eq!(array.get(index), value);
            let (start, sought) = (index / 2, random.next() & largest);
            let expected = start + values[start..index].partition_point(|&other| other <= sought);
            assert_eq!(array.upper_bound(start, index, sought), expected);
            let fits = width > 0 && (index - start) * width <= 56;
            assert_eq!(array.count_at_most(start, index, sought), fits.then_some(expected - start));
        }
    }
}

#[test]
fn rank_counts_the_ones() {
    let mut random = Random::new(2);
    for len in SIZES {
        for ones in [positions(&mut random, len), (0..len).collect()] {
            let ranked = RankBitmap::new(bitmap(len, &ones)).unwrap();
            for position in 0..len {
                assert_eq!(ranked.rank(position), ones.partition_point(|&one| one <= position));
                assert_eq!(ranked.get(position), ones.binary_search(&position).is_ok());
            }
        }
    }
}

fn check_select<const BIT: bool>(bits: &BitString, expected: &[usize]) {
    let select = Select::<BIT>::new(bits).unwrap();
    for (index, &position) in expected.iter().enumerate() {
        assert_eq!(select.get(bits, index), position);
        if let Some(&next) = expected.get(index + 1) {
            assert_eq!(select.pair(bits, index), (position, next));
        }
    }
}

#[test]
fn select_finds_ones_and_zeros() {
    let mut random = Random::new(3);
    for len in SIZES {
        let some = positions(&mut random, len);
        let others: Vec<_> = (0..len).filter(|at| some.binary_search(at).is_err()).collect();
        for (ones, zeros) in [(&some, &others), (&others, &some)] {
            check_select::<true>(&bitmap(len, ones), ones);
            check_select::<false>(&bitmap(len, ones), zeros);
        }
    }
}

#[test]
fn elias_fano_ranks_and_selects() {
    let mut random = Random::new(4);
    for len in SIZES {
        for mut values in
            [positions(&mut random, len), (0..len / 50).collect(), (len - len / 500..len).collect()]
        {
            values.push(len);
            let sets = [
                EliasFano::new(values.len(), len, values.iter().copied()),
                EliasFano::with_constant_rank(values.len(), len, values.iter().copied()),
            ];
            for set in sets.map(Result::unwrap) {
                for (index, pair) in values.windows(2).enumerate() {
                    assert_eq!(set.get(index), pair[0]);
                    assert_eq!(set.pair(index), (pair[0], pair[1]));
                }
                for value in 0..=len {
                    assert_eq!(set.rank(value), values.partition_point(|&other| other <= value));
                    assert_eq!(set.index_of(value), values.binary_search(&value).ok());
                }
                assert_eq!(set.index_of(len + 1), None);
            }
        }
    }
}

#[test]
fn predecessors_are_found_among_even_and_crowded_keys() {
    let mut random = Random::new(5);
    for width in 1..=64 {
        for count in [0, 5, 1500] {
            let largest = u64::MAX >> (64 - width);
            let centres = [0, random.next() & largest, random.next() & largest, largest];
            let mut near_a_centre = || {
                let offset = (random.next() & largest) >> (random.next() % u64::from(width));
                centres[random.next() as usize % 4] ^ offset
            };
            let mut keys: Vec<_> = (0..count).map(|_| near_a_centre()).chain([0]).collect();
            keys.sort();
            keys.dedup();
            let set = Predecessor::new(&keys, width).unwrap();
            for &key in &keys {
                for sought in [key, key.wrapping_sub(1) & largest, near_a_centre()] {
                    assert_eq!(set.find(sought), keys.partition_point(|&key| key <= sought) - 1);
                }
            }
        }
    }
}

/// Appends the paths of a tree in which `left_leaves` says how to divide each node's leaves.
fn grow(
    paths: &mut Vec<u64>,
    (path, depth, leaves): (u64, u32, usize),
    left_leaves: &mut impl FnMut(usize) -> usize,
) {
    if leaves == 1 {
        return paths.push(path);
    }
    let room = 1 << (63 - depth);
    let left = left_leaves(leaves).clamp(1, leaves - 1).clamp(leaves.saturating_sub(room), room);
    grow(paths, (path, depth + 1, left), left_leaves);
    grow(paths, (path | room as u64, depth + 1, leaves - left), left_leaves);
}

fn read_paths(tree: &Topology, node: Node, (path, depth): (u64, u32), paths: &mut Vec<u64>) {
    let before = paths.len();
    if node.leaves == 1 {
        paths.push(path);
    } else {
        let (left, right) = tree.children(node);
        read_paths(tree, left, (path, depth + 1), paths);
        read_paths(tree, right, (path | 1 << (63 - depth), depth + 1), paths);
    }
    assert_eq!(paths.len() - before, node.leaves);
}

#[test]
fn a_topology_gives_back_its_tree_in_a_few_bits_a_leaf() {
    let mut random = Random::new(6);
    for leaves in (1..70).chain([1000, 20_000]) {
        for kind in 0..6 {
            let mut paths = Vec::new();
            grow(&mut paths, (0, 0, leaves), &mut |leaves| match kind {
                0 => leaves / 2,
                1 => 1,
                2 => leaves,
                3 => 20 + random.next() as usize % 10,
                4 if leaves > 64 => leaves / 2,
                4 => [1, leaves][random.next() as usize % 2],
                _ => random.next() as usize % leaves,
            });
            let tree = Topology::new(&paths).unwrap();
            let mut found = Vec::new();
            read_paths(&tree, tree.root(), (0, 0), &mut found);
            assert_eq!(found, paths);
            assert!(8 * tree.heap_bytes() <= 3 * leaves + 128, "{leaves} leaves of kind {kind}");
        }
    }
}
