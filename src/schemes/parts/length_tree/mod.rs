//! The sequence D of codeword lengths, as a 4-ary Huffman-shaped wavelet tree.
//!
//! It maps a slot to its length and its rank among the slots of that length, and back. Four ways
//! a node give half the levels of a binary tree at about the same size.
//!
//! Space: about 1.4 H0(D) bits a slot. Time: one rank or select on [`Digits`] for each level.

mod batch;

use super::{Depths, MAX_LENGTH};
use crate::bits::cpu::Cpu;
use crate::bits::{Digits, DigitsBuilder};
use crate::error::Result;
use crate::memory::{heap_bytes, reserved};

/// The tree's alphabet: the possible lengths, 0 included.
const LETTERS: usize = MAX_LENGTH as usize + 1;
/// The most nodes. Each joins four subtrees into one, which leaves three fewer to join.
const MAX_NODES: usize = LETTERS.div_ceil(3);

/// Where a digit of a node leads.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Child {
    Unused,
    Length(u8),
    Node(u8),
}

struct DigitNode {
    /// Where the node's digits start, among those of all nodes.
    start: u32,
    children: [Child; 4],
    /// For each digit, the number in [`Digits`] of its first occurrence in this node.
    before: [u32; 8],
    /// What turns a digit's rank into a position in the child node, or else into a leaf index.
    shifts: [u32; 8],
    /// The edge that leads here: 4 times the parent, plus the digit.
    edge: u8,
}

pub(crate) struct LengthTree {
    digits: Digits,
    /// Children before their parents. With only one letter there are none.
    nodes: Vec<DigitNode>,
    root: Child,
    /// For each length, the edge that leads to it.
    edges: [u8; LETTERS],
    /// For each length, the digits that lead to it, the root's lowest. Only batches use these.
    paths: [u32; 32],
    height: u8,
}

impl LengthTree {
    /// The tree of `lengths`, whose counts are `depths`.
    pub(crate) fn new(lengths: &[u8], depths: &Depths) -> Result<Self> {
        let mut tree = Self {
            digits: DigitsBuilder::new(0)?.finish()?,
            nodes: Vec::new(),
            root: Child::Unused,
            edges: [0; LETTERS],
            paths: [0; 32],
            height: 0,
        };
        let mut builder = DigitsBuilder::new(tree.shape(depths)?)?;
        let mut cursors = tree.starts();
        for &length in lengths {
            for (node, digit) in tree.climb(length) {
                builder.set(cursors[node], digit);
                cursors[node] += 1;
            }
        }
        tree.digits = builder.finish()?;
        for node in &mut tree.nodes {
            for (digit, child) in node.children.into_iter().enumerate() {
                node.before[digit] = tree.digits.rank(digit as u8, node.start);
                let first = if let Child::Length(of) = child { depths.first_leaf(of) } else { 0 };
                node.shifts[digit] = first.wrapping_sub(node.before[digit]);
            }
        }
        for length in (0..32).filter(|&length| depths.leaves(length) > 0) {
            let path = tree.climb(length).fold(0, |path, (_, digit)| path << 2 | u32::from(digit));
            tree.paths[usize::from(length)] = path;
            tree.height = tree.height.max(tree.climb(length).count() as u8);
        }
        Ok(tree)
    }

    /// The length of `slot`, and how many earlier slots have that length.
    #[inline]
    pub(crate) fn rank(&self, slot: u32) -> (u8, u32) {
        let (mut child, mut rank) = (self.root, slot);
        loop {
            let node = match child {
                Child::Node(node) => &self.nodes[usize::from(node)],
                Child::Length(length) => return (length, rank),
                Child::Unused => return (0, 0),
            };
            let digit = self.digits.get(node.start + rank);
            rank = self.digits.rank(digit, node.start + rank) - node.before[usize::from(digit)];
            child = node.children[usize::from(digit)];
        }
    }

    /// The slot of this `length` that has `rank` others before it. There must be one.
    #[inline(always)]
    pub(crate) fn select(&self, cpu: impl Cpu, length: u8, mut rank: u32) -> u32 {
        for (node, digit) in self.climb(length) {
            let node = &self.nodes[node];
            rank =
                self.digits.select(cpu, digit, rank + node.before[usize::from(digit)]) - node.start;
        }
        rank
    }

    /// Writes every slot's length.
    pub(crate) fn lengths(&self, out: &mut [u8]) {
        let mut cursors = self.starts();
        for length in out {
            let mut child = self.root;
            while let Child::Node(node) = child {
                let node = usize::from(node);
                child = self.nodes[node].children[usize::from(self.digits.get(cursors[node]))];
                cursors[node] += 1;
            }
            *length = if let Child::Length(length) = child { length } else { 0 };
        }
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.digits.heap_bytes() + heap_bytes(&self.nodes)
    }

    /// Joins the lengths into nodes by Huffman's algorithm, four at a time. Returns how many digits
    /// the nodes hold.
    fn shape(&mut self, depths: &Depths) -> Result<usize> {
        let mut queue = reserved(LETTERS + 2)?;
        let letters = (0..=MAX_LENGTH).map(|length| (depths.leaves(length), Child::Length(length)));
        queue.extend(letters.filter(|&(count, _)| count > 0));
        while queue.len() % 3 != 1 {
            queue.push((0, Child::Unused));
        }
        self.nodes = reserved(queue.len() / 3)?;
        let mut start = 0;
        while queue.len() > 1 {
            queue.sort_unstable();
            let index = self.nodes.len() as u8;
            let children = [0, 1, 2, 3].map(|digit| queue[digit].1);
            for (edge, child) in (4 * index..).zip(children) {
                match child {
                    Child::Node(node) => self.nodes[usize::from(node)].edge = edge,
                    Child::Length(length) => self.edges[usize::from(length)] = edge,
                    Child::Unused => {}
                }
            }
            let size: u32 = queue.drain(..4).map(|(count, _)| count).sum();
            queue.push((size, Child::Node(index)));
            self.nodes.push(DigitNode { start, children, before: [0; 8], shifts: [0; 8], edge: 0 });
            start += size;
        }
        self.root = queue[0].1;
        Ok(start as usize)
    }

    /// The nodes from the one above `length` up to the root, each with the digit that leads down.
    #[inline]
    fn climb(&self, length: u8) -> impl Iterator<Item = (usize, u8)> {
        let first = (!self.nodes.is_empty()).then_some(self.edges[usize::from(length)]);
        std::iter::successors(first, |&edge| {
            let node = usize::from(edge / 4);
            (node + 1 < self.nodes.len()).then(|| self.nodes[node].edge)
        })
        .map(|edge| (usize::from(edge / 4), edge % 4))
    }

    fn starts(&self) -> [u32; MAX_NODES] {
        std::array::from_fn(|node| self.nodes.get(node).map_or(0, |node| node.start))
    }
}
