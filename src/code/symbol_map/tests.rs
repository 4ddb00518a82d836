//! Every form of the map against a binary search.

use std::collections::HashSet;
use std::mem::discriminant;

use super::SymbolMap;
use crate::bits::random::Random;
use crate::schemes::Scheme;

/// Ids from 0 on, in runs of up to `longest_run` with gaps of up to `longest_gap` between them.
fn ids(random: &mut Random, count: usize, longest_run: u64, longest_gap: u64) -> Vec<u32> {
    let (mut ids, mut next) = (Vec::new(), 0);
    while ids.len() < count {
        let end = next + 1 + random.below(longest_run) as u32;
        ids.extend(next..end);
        next = end + 1 + random.below(longest_gap) as u32;
    }
    ids.truncate(count);
    ids
}

fn assert_maps(map: &SymbolMap, ids: &[u32], random: &mut Random) {
    let mut found: Vec<u32> = (0..ids.len() as u32).collect();
    map.to_ids(&mut found);
    assert_eq!(found, ids);
    let near = ids.iter().flat_map(|&id| [id.wrapping_sub(1), id, id.wrapping_add(1)]);
    let far = (0..100).map(|_| random.next() as u32).chain([0, 1 << 31, u32::MAX]);
    let sought: Vec<u32> = near.chain(far).collect();
    let mut slots = sought.clone();
    map.to_slots(&mut slots);
    for (id, slot) in sought.iter().zip(slots) {
        let slot = Some(slot as usize).filter(|&slot| slot < ids.len());
        assert_eq!(slot, ids.binary_search(id).ok(), "id {id}");
    }
}

#[test]
fn every_form_maps_its_ids_and_no_others() {
    let (mut random, mut forms) = (Random::new(1), HashSet::new());
    let shapes = [1, 3, 30, 3000].map(|run| [1, 5, 100, 100_000].map(|gap| (run, gap)));
    for count in [0, 1, 2, 5, 300, 700, 5000] {
        for &(longest_run, longest_gap) in shapes.as_flattened() {
            let low = ids(&mut random, count, longest_run, longest_gap);
            let high: Vec<u32> = low.iter().rev().map(|id| u32::MAX - id).collect();
            // Two clusters at the ends of the range make two stretches, and a third cluster makes
            // three.
            let both = [&low[..], &high[..]].concat();
            let (front, back) = low.split_at(count / 3);
            let moved = front.iter().copied().chain(back.iter().map(|id| id + (1 << 30)));
            let three: Vec<u32> = moved.chain(high.iter().copied()).collect();
            for (ids, scheme) in [&low, &high, &both, &three]
                .into_iter()
                .flat_map(|ids| [(ids, Scheme::Balanced), (ids, Scheme::Tree)])
            {
                let map = SymbolMap::new(ids, scheme).unwrap();
                assert_maps(&map, ids, &mut random);
                forms.insert(map.holes.as_deref().map(discriminant));
            }
        }
    }
    assert_eq!(forms.len(), 7, "each form of holes, and none, is chosen somewhere");
}
