//! The sequence D of codeword lengths, with the constant-time rank and select that Theorem 5
//! assumes.
//!
//! It is a wavelet tree with eight ways to a node, and no taller than its number of lengths
//! demands: two levels hold 64 different lengths. Within that height the commonest lengths hang
//! from the root, so most slots take one step. With 20 lengths, the root has the six commonest and
//! two nodes for the other fourteen.
//!
//! Space: about 4.5 bits a slot for each level that it passes.

use std::cmp::Reverse;

use super::octal::{OctalBuilder, OctalSequence, RADIX};
use crate::bits::cpu::Scratch;
use crate::error::Result;
use crate::memory::{collected, copied, heap_bytes, push};
use crate::schemes::{BATCH, Depths, MAX_LENGTH};

/// A link is a length, from 0 for no codeword, or this plus the index of a node.
const FIRST_NODE: usize = MAX_LENGTH as usize + 1;
/// More links than any tree has: 65 lengths take ten nodes.
const LINKS: usize = FIRST_NODE + 2 * RADIX;
/// The link of a digit that no slot has.
const UNUSED: u8 = LINKS as u8 - 1;

#[derive(Clone, Copy)]
struct OctalNode {
    /// Where the node's digits start in the sequence that holds those of all nodes.
    start: u32,
    /// The link that each digit follows.
    links: [u8; RADIX],
    /// How often each digit occurs before `start`.
    before: [u32; RADIX],
}

pub(super) struct LengthSequence {
    digits: OctalSequence,
    /// The root is the first.
    nodes: Vec<OctalNode>,
    /// For each link, the node that has it and the digit that follows it.
    parents: [(u8, u8); LINKS],
}

/// Adds the node for the `lengths`, commonest first, and those below it. Their digits take the
/// positions from `*end` on. Returns the node's link.
fn add_node(
    nodes: &mut Vec<OctalNode>,
    end: &mut u32,
    depths: &Depths,
    lengths: &[u8],
) -> Result<u8> {
    let index = nodes.len();
    push(nodes, OctalNode { start: *end, links: [UNUSED; RADIX], before: [0; RADIX] })?;
    *end += lengths.iter().map(|&length| depths.leaves(length)).sum::<u32>();
    let child_room = RADIX.pow((lengths.len() - 1).max(1).ilog(RADIX));
    let mut rest = lengths;
    for digit in 0..RADIX.min(lengths.len()) {
        // A digit takes as few lengths as still lets the later digits hold the others.
        let taken = rest.len().saturating_sub((RADIX - 1 - digit) * child_room).max(1);
        let (own, later) = rest.split_at(taken);
        nodes[index].links[digit] = match own {
            &[length] => length,
            _ => add_node(nodes, end, depths, own)?,
        };
        rest = later;
    }
    Ok((FIRST_NODE + index) as u8)
}

impl LengthSequence {
    /// The sequence of `lengths`, whose counts are `depths`.
    pub(super) fn new(lengths: &[u8], depths: &Depths) -> Result<Self> {
        let mut occurring =
            collected((0..=MAX_LENGTH).filter(|&length| depths.leaves(length) > 0))?;
        occurring.sort_unstable_by_key(|&length| (Reverse(depths.leaves(length)), length));
        let (mut nodes, mut end) = (Vec::new(), 0);
        add_node(&mut nodes, &mut end, depths, &occurring)?;
        let mut nodes = copied(&nodes)?;

        let mut parents = [(0, 0); LINKS];
        for (index, node) in nodes.iter().enumerate() {
            for (digit, &link) in node.links.iter().enumerate() {
                parents[usize::from(link)] = (index as u8, digit as u8);
            }
        }
        let mut builder = OctalBuilder::new(end as usize)?;
        let mut next = first_positions(&nodes);
        for &length in lengths {
            for (node, digit) in way_up(&parents, length) {
                builder.set(next[node], digit);
                next[node] += 1;
            }
        }
        let digits = builder.finish()?;
        for node in &mut nodes {
            node.before = std::array::from_fn(|digit| digits.rank(digit, node.start as usize));
        }
        Ok(Self { digits, nodes, parents })
    }

    /// The length of `slot`, and how many earlier slots have that length.
    #[inline(always)]
    pub(super) fn rank(&self, slot: u32) -> (u8, u32) {
        let (mut link, mut rank) = (FIRST_NODE, slot);
        while let Some(index) = link.checked_sub(FIRST_NODE) {
            let node = &self.nodes[index];
            let position = (node.start + rank) as usize;
            let digit = self.digits.get(position);
            rank = self.digits.rank(digit, position) - node.before[digit];
            link = node.links[digit].into();
        }
        (link as u8, rank)
    }

    /// The slot of this `length` that has `rank` others before it. There must be one.
    #[inline(always)]
    pub(super) fn select(&self, length: u8, rank: u32) -> u32 {
        way_up(&self.parents, length)
            .fold(rank, |rank, (node, digit)| self.step_up(node, digit, rank))
    }

    /// [`LengthSequence::select`] on a batch, which replaces each of `ranks` by its slot. All take
    /// their first step before any takes a second, so no branch depends on how far each has to go.
    #[inline(always)]
    pub(super) fn select_all(&self, lengths: &[u32], ranks: &mut [u32]) {
        let mut climbing = Scratch::<(u16, u8), BATCH>::new();
        let mut climbing = climbing.take(ranks.len());
        for ((place, entry), &length) in (0..).zip(&mut *climbing).zip(lengths) {
            *entry = (place, length as u8);
        }
        while !climbing.is_empty() {
            let mut unfinished = 0;
            for index in 0..climbing.len() {
                let (place, link) = climbing[index];
                let (node, digit) = self.parents[usize::from(link)];
                let rank = &mut ranks[usize::from(place)];
                *rank = self.step_up(node.into(), digit.into(), *rank);
                climbing[unfinished] = (place, FIRST_NODE as u8 + node);
                unfinished += usize::from(node > 0);
            }
            climbing = &mut climbing[..unfinished];
        }
    }

    /// The place within `node` of the occurrence of `digit` that has `rank` others before it there.
    #[inline(always)]
    fn step_up(&self, node: usize, digit: usize, rank: u32) -> u32 {
        let node = &self.nodes[node];
        self.digits.select(digit, node.before[digit] + rank) as u32 - node.start
    }

    /// Writes every slot's length.
    pub(super) fn write_all(&self, out: &mut [u8]) {
        let mut next = first_positions(&self.nodes);
        for length in out {
            *length = FIRST_NODE as u8;
            while let Some(node) = usize::from(*length).checked_sub(FIRST_NODE) {
                *length = self.nodes[node].links[self.digits.get(next[node])];
                next[node] += 1;
            }
        }
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.digits.heap_bytes() + heap_bytes(&self.nodes)
    }
}

/// Where each node's digits start.
fn first_positions(nodes: &[OctalNode]) -> [usize; LINKS - FIRST_NODE] {
    std::array::from_fn(|index| nodes.get(index).map_or(0, |node| node.start as usize))
}

/// The nodes from the parent of `length` up to the root, each with the digit that leads down.
#[inline(always)]
fn way_up(parents: &[(u8, u8); LINKS], length: u8) -> impl Iterator<Item = (usize, usize)> {
    let parent = |link: usize| (usize::from(parents[link].0), usize::from(parents[link].1));
    std::iter::successors(Some(parent(length.into())), move |&(node, _)| {
        (node > 0).then(|| parent(FIRST_NODE + node))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bits::random::Random;

    #[test]
    fn rank_and_select_agree_with_counting_and_the_tree_stays_low() {
        let mut random = Random::new(1);
        let cases = (1..=65).map(|kinds| (kinds, 700)).chain([(3, 256), (8, 60_000), (20, 60_000)]);
        for (kinds, count) in cases {
            // Each length is half as common as the one before, so that some groups are listed.
            let rare = (kinds..count).map(|_| u64::from(random.next().trailing_zeros()) % kinds);
            let lengths: Vec<u8> =
                rare.chain(0..kinds).map(|kind| ((kind + 60) % 65) as u8).collect();
            let sequence =
                LengthSequence::new(&lengths, &Depths::new(&lengths, 64).unwrap()).unwrap();
            let mut seen = [0; 65];
            for (slot, &length) in (0..).zip(&lengths) {
                let rank = seen[usize::from(length)];
                assert_eq!(sequence.rank(slot), (length, rank));
                assert_eq!(sequence.select(length, rank), slot);
                assert!(way_up(&sequence.parents, length).count() <= 2 + usize::from(kinds == 65));
                seen[usize::from(length)] += 1;
            }
            let slots = 0..BATCH.min(lengths.len()) as u32;
            let (batch, mut ranks): (Vec<u32>, Vec<u32>) = slots
                .clone()
                .map(|slot| sequence.rank(slot))
                .map(|(length, rank)| (u32::from(length), rank))
                .unzip();
            sequence.select_all(&batch, &mut ranks);
            assert!(ranks.into_iter().eq(slots));
            let mut written = vec![0; lengths.len()];
            sequence.write_all(&mut written);
            assert_eq!(written, lengths);
        }
    }
}
