//! The least total cost of any code, by a shortest path. It shares nothing with the library's
//! search.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

/// The optimum for two or more `weights`. Some code is known to cost `at_most`, which saves time.
///
/// A state is the number of symbols that have a leaf, heaviest first, and the costs of the free
/// nodes, counted from the cheapest. That node either becomes the next leaf or branches.
pub fn optimum(weights: &[u64], costs: &[u32], at_most: u64) -> u64 {
    let mut weights = weights.to_vec();
    weights.sort_unstable_by_key(|&weight| Reverse(weight));
    let costs: Vec<u8> = costs.iter().map(|&cost| cost.try_into().unwrap()).collect();
    let cheapest = *costs.iter().min().unwrap();

    let (mut queue, mut seen) = (BinaryHeap::new(), HashSet::new());
    let reach = |queue: &mut BinaryHeap<_>, spent: u64, placed: usize, mut nodes: Vec<u8>| {
        let waiting = &weights[placed..];
        nodes.sort_unstable();
        nodes.truncate(waiting.len());
        let Some(&first) = nodes.first().or(waiting.is_empty().then_some(&0)) else { return };
        nodes.iter_mut().for_each(|node| *node -= first);
        let spent = spent + u64::from(first) * waiting.iter().sum::<u64>();
        // A symbol gets a free node, or else a node at least one letter below one.
        let depths = nodes.iter().map(|&node| node.min(cheapest)).chain([cheapest; 64]);
        let least: u64 =
            waiting.iter().zip(depths).map(|(weight, by)| weight * u64::from(by)).sum();
        if spent + least <= at_most {
            queue.push(Reverse((spent, placed, nodes)));
        }
    };
    reach(&mut queue, 0, 0, costs.clone());
    loop {
        let Reverse((spent, placed, nodes)) = queue.pop().expect("no code costs so little");
        if placed == weights.len() {
            return spent;
        }
        if seen.insert((placed, nodes.clone())) {
            reach(&mut queue, spent, placed + 1, nodes[1..].to_vec());
            reach(&mut queue, spent, placed, [&nodes[1..], &costs].concat());
        }
    }
}
