//! Writes variants of a corpus, to show whether a speed depends on how its ids happen to lie.
//!
//! `NAME-shuffled` has the ids permuted at random, and `NAME-sorted` has them by falling frequency.
//! `NAME-flat` has the same number of ids, each as often as the next, in random order.

use std::cmp::Reverse;

use prefixcode_peers::Corpora;

fn main() {
    let corpora = Corpora::from_arguments();
    for name in corpora.names(&["gcide-words"]) {
        let symbols = corpora.symbols(name);
        let mut counts = vec![0u64; symbols.iter().max().map_or(0, |&id| id as usize + 1)];
        symbols.iter().for_each(|&id| counts[id as usize] += 1);
        let write_in_order = |variant: &str, ids: &[u32]| {
            let mut places = vec![0; ids.len()];
            ids.iter().zip(0..).for_each(|(&id, place)| places[id as usize] = place);
            corpora
                .write(&format!("{name}-{variant}"), symbols.iter().map(|&id| places[id as usize]));
        };
        let mut random = fastrand::Rng::with_seed(1);
        let mut ids: Vec<u32> = (0..counts.len() as u32).collect();
        random.shuffle(&mut ids);
        write_in_order("shuffled", &ids);
        ids.sort_by_key(|&id| Reverse(counts[id as usize]));
        write_in_order("sorted", &ids);

        let mut flat = ids.repeat(symbols.len() / ids.len());
        random.shuffle(&mut flat);
        corpora.write(&format!("{name}-flat"), flat.into_iter());
    }
}
