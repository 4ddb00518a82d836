//! The code's tree, held as a few numbers for each level, and the walks between a leaf and its
//! letters.
//!
//! The nodes of a level are in order of their last letter, and then of their parents. The leaves
//! come first, and the nodes after them branch. So the children by one letter of one level's inner
//! nodes lie side by side, and a step down or up only adds to a node's rank within its level.
//!
//! Take the costs 1 and 2, and 0, 1, 1, 2 and 1 leaves on levels 1 to 5. Level 2 has the nodes `00`
//! and `1`, of which `00` is a leaf. Level 3 has `10` and `01`, of which `10` is a leaf.
//!
//! Leaves are numbered from 0 by level, and by rank within a level.

use super::costs::Costs;
use crate::error::{Error, ErrorKind, Result};
use crate::memory::{heap_bytes, reserved};

/// The entries of [`Shape::starts`] are capped at this. No rank reaches the cap, and a rank plus
/// the cap still fits 32 bits.
const PAST_ALL_RANKS: u64 = 1 << 31;

/// The levels of this many leaves are searched for in a loop of their own, where the searches
/// overlap.
const LEVELS_AT_ONCE: usize = 32;

/// A [`NodePath`] has room for this many letters.
const PATH_LETTERS: usize = 15;
/// A code keeps one [`NodePath`] for each so many leaves, which costs an eighth of a bit a symbol.
const LEAVES_A_PATH: usize = 1024;
/// A small code may still keep this many paths.
const LEAST_PATHS: usize = 256;

/// A node's letters, last first. The last byte says how many they are.
type NodePath = [u8; PATH_LETTERS + 1];

#[derive(Clone, Copy)]
struct LevelRow {
    /// The leaves on the levels above.
    first_leaf: u32,
    leaves: u32,
    /// The nodes that branch. Any nodes after these are unused.
    inner: u32,
    /// Where this level's paths start in [`Shape::paths`], if they are there.
    first_path: u32,
}

/// Why some letters are no codeword. A number is the offset of the letter that shows the fault.
pub(super) enum Fault {
    /// The input ends inside a codeword.
    Cut,
    UnknownLetter(usize),
    NoCodeword(usize),
}

pub(super) struct Shape {
    pub(super) costs: Costs,
    /// One for each level, from the root's to the last with a leaf.
    rows: Vec<LevelRow>,
    /// At `level * letters + letter`, the rank of the level's first node that ends in that letter.
    starts: Vec<u32>,
    /// The paths of all the nodes on the first `path_levels` levels. Every codeword starts there,
    /// and the likeliest end there too, so these save most of the steps in encoding.
    paths: Vec<NodePath>,
    path_levels: usize,
}

impl Shape {
    /// The tree with these `leaves` on each level. There are none on level 0, and some on the last.
    pub(super) fn new(costs: Costs, leaves: &[u32]) -> Result<Self> {
        let used: u32 = leaves.iter().sum();
        let mut rows = reserved(leaves.len())?;
        let mut starts = reserved(leaves.len() * costs.steps.len())?;
        let mut first_leaf = 0;
        for (level, &count) in leaves.iter().enumerate() {
            let mut nodes = u64::from(level == 0);
            for &step in &costs.steps {
                starts.push(nodes.min(PAST_ALL_RANKS) as u32);
                let parents = level.checked_sub(step.into()).map(|above| rows[above]);
                nodes += parents.map_or(0, |row: LevelRow| u64::from(row.inner));
            }
            let Some(spare) = nodes.checked_sub(count.into()) else {
                let text = "the code has {} codewords on level {}, but only {} nodes";
                return Err(Error::new(ErrorKind::Corrupt, text)
                    .with(count)
                    .with(level)
                    .with(nodes));
            };
            // Each deeper leaf passes through at most one node here, so more would be of no use.
            let inner = spare.min((used - first_leaf - count).into()) as u32;
            rows.push(LevelRow { first_leaf, leaves: count, inner, first_path: 0 });
            first_leaf += count;
        }
        let mut shape = Self { costs, rows, starts, paths: Vec::new(), path_levels: 1 };
        shape.keep_paths(LEAST_PATHS.max(used as usize / LEAVES_A_PATH))?;
        Ok(shape)
    }

    /// Fills `paths` with as many whole levels as fit in `most` of them.
    fn keep_paths(&mut self, most: usize) -> Result<()> {
        let (mut levels, mut count) = (1, 1);
        let deepest = PATH_LETTERS * self.cheapest_step();
        for row in self.rows.iter_mut().skip(1).take(deepest) {
            let with_row = count + (row.leaves + row.inner) as usize;
            if with_row > most {
                break;
            }
            row.first_path = count as u32;
            (levels, count) = (levels + 1, with_row);
        }
        self.paths = reserved(count)?;
        self.paths.push(NodePath::default());
        // Each level's paths are found with the help of those above it.
        for level in 1..levels {
            for rank in 0..self.rows[level].leaves + self.rows[level].inner {
                let mut path = NodePath::default();
                path[PATH_LETTERS] = self.write_backwards(level, rank, &mut path, 0) as u8;
                self.paths.push(path);
            }
            self.path_levels += 1;
        }
        Ok(())
    }

    /// How many leaves there are.
    pub(super) fn used(&self) -> u32 {
        self.rows.last().map_or(0, |row| row.first_leaf + row.leaves)
    }

    /// The last level with a leaf, or 0.
    pub(super) fn last_level(&self) -> usize {
        self.rows.len() - 1
    }

    /// No codeword has more letters than this.
    pub(super) fn most_letters(&self) -> usize {
        self.last_level() / self.cheapest_step()
    }

    fn cheapest_step(&self) -> usize {
        self.costs.steps.iter().copied().fold(u8::MAX, u8::min).into()
    }

    /// The level of `leaf`, which must be below [`Shape::used`].
    #[inline(always)]
    pub(super) fn level_of(&self, leaf: u32) -> usize {
        self.rows.partition_point(|row| row.first_leaf <= leaf) - 1
    }

    /// Writes the codewords of `leaves` from `out[start]` on, and returns where they end. If they
    /// do not fit, they are only counted. What follows them in `out` may be overwritten.
    pub(super) fn write(&self, leaves: &[u32], out: &mut [u8], start: usize) -> usize {
        // A codeword is found from its last letter to its first. So all are written backwards, the
        // last one first, and then turned round at once.
        let mut end = start;
        for leaves in leaves.rchunks(LEVELS_AT_ONCE) {
            let mut levels = [0; LEVELS_AT_ONCE];
            levels.iter_mut().zip(leaves).for_each(|(level, &leaf)| *level = self.level_of(leaf));
            for (&level, &leaf) in levels.iter().zip(leaves).rev() {
                end = self.write_backwards(level, leaf - self.rows[level].first_leaf, out, end);
            }
        }
        out.get_mut(start..end).unwrap_or_default().reverse();
        end
    }

    /// Writes the letters of the node of this `rank` on this `level`, last first, from `out[at]`
    /// on. Returns where they end, whether or not they fit.
    #[inline(always)]
    fn write_backwards(
        &self,
        mut level: usize,
        mut rank: u32,
        out: &mut [u8],
        mut at: usize,
    ) -> usize {
        let steps = self.costs.steps.as_slice();
        while level >= self.path_levels {
            let starts = &self.starts[level * steps.len()..][..steps.len()];
            let letter = starts[1..].partition_point(|&start| start <= rank);
            if let Some(byte) = out.get_mut(at) {
                *byte = letter as u8;
            }
            at += 1;
            level -= usize::from(steps[letter]);
            rank = rank - starts[letter] + self.rows[level].leaves;
        }
        let path = &self.paths[(self.rows[level].first_path + rank) as usize];
        let room = out.get_mut(at..).unwrap_or_default();
        match room.first_chunk_mut() {
            Some(whole) => *whole = *path,
            None => room.copy_from_slice(&path[..room.len()]),
        }
        at + usize::from(path[PATH_LETTERS])
    }

    /// The leaf whose codeword starts at `input[at]`, and where that codeword ends.
    #[inline(always)]
    pub(super) fn read(
        &self,
        input: &[u8],
        mut at: usize,
    ) -> std::result::Result<(u32, usize), Fault> {
        let steps = self.costs.steps.as_slice();
        // The rank is among the inner nodes of its level, and the root is the first of those.
        let (mut level, mut rank) = (0, 0);
        loop {
            let letter = usize::from(*input.get(at).ok_or(Fault::Cut)?);
            level += usize::from(*steps.get(letter).ok_or(Fault::UnknownLetter(at))?);
            let row = self.rows.get(level).ok_or(Fault::NoCodeword(at))?;
            rank += self.starts[level * steps.len() + letter];
            if rank < row.leaves {
                return Ok((row.first_leaf + rank, at + 1));
            }
            rank -= row.leaves;
            if rank >= row.inner {
                return Err(Fault::NoCodeword(at));
            }
            at += 1;
        }
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.costs.heap_bytes()
            + heap_bytes(&self.rows)
            + heap_bytes(&self.starts)
            + heap_bytes(&self.paths)
    }
}
