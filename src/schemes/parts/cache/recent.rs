//! The answers that one call has worked out lately.
//!
//! A table of likely symbols knows what is frequent overall, but real data also repeats what it has
//! just said: a rare name comes back on the next line. So a long call keeps a direct-mapped cache
//! of the questions that took the slow path.
//!
//! Many questions are answered at once, so one may come again before its answer is known. The first
//! to ask leaves a *ticket* with its own place in the cell, and later askers take a copy of it. For
//! the questions 7, 9, 7 and an empty cache, the tickets are 0, 1 and 0. Only 7 and 9 take the slow
//! path, and the third question then gets what place 0 got.

use std::hint::select_unpredictable;

use super::slow_path::{PIECE_BLOCKS, SlowPath, learning};
use crate::bits::cpu::{Block, Cpu, Scratch, WIDTH, dispatch};
use crate::bits::with_subset;

/// The cells, as a power of two. On text and graphs, four times as many catch few more repeats.
const CELL_BITS: u32 = 10;
const CELLS: usize = 1 << CELL_BITS;

/// A value from here up is no answer, but a ticket.
const FIRST_TICKET: u32 = 1 << 31;

/// Asking the cache costs about an eighth of the slow path, so it pays only if it answers at least
/// one question in this many.
const LEAST_SAVING: usize = 8;
/// The blocks of questions over which the saving is counted.
const TRIAL_BLOCKS: usize = 4 * CELLS / WIDTH;
/// The blocks that bypass the cache after a trial in which it did not pay.
const REST_BLOCKS: usize = 16 * TRIAL_BLOCKS;

#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    question: u32,
    answer: u32,
}

/// The memory that a [`Recent`] works in.
pub(super) type CellRoom = Scratch<Cell, CELLS>;

/// A cache for one kind of question to one code, whose answers are all below 2^31.
pub(super) struct Recent<'a> {
    cells: &'a mut [Cell; CELLS],
    /// The blocks of questions in the present trial, and how many of them the cache has saved.
    asked: usize,
    saved: usize,
    /// How many more blocks go without the cache.
    resting: usize,
}

/// The cell of `question`. Multiplying by 2^32 over the golden ratio spreads runs of numbers
/// evenly.
#[inline(always)]
fn cell_of(question: u32) -> usize {
    (question.wrapping_mul(0x9E37_79B1) >> (32 - CELL_BITS)) as usize
}

impl<'a> Recent<'a> {
    #[inline(always)]
    pub(super) fn new(room: &'a mut CellRoom) -> Self {
        let cells = room.take(CELLS).first_chunk_mut().expect("that is the room's size");
        // An empty cell holds a question that belongs in another cell, so that nothing matches it.
        // The question 0 serves for every cell but its own.
        cells[cell_of(0)].question = 1;
        Self { cells, asked: 0, saved: 0, resting: 0 }
    }

    /// Turns each question of at most [`PIECE_BLOCKS`] into its answer.
    pub(super) fn answer(&mut self, piece: &mut [Block], slow_path: SlowPath<'_>) {
        if self.resting > 0 {
            self.resting = self.resting.saturating_sub(piece.len());
            return slow_path(piece);
        }
        self.saved += piece.len() - dispatch!(|cpu| self.recall(cpu, piece, slow_path));
        self.asked += piece.len();
        if self.asked >= TRIAL_BLOCKS {
            self.resting = if self.saved * LEAST_SAVING < self.asked { REST_BLOCKS } else { 0 };
            (self.asked, self.saved) = (0, 0);
        }
    }

    /// [`Recent::answer`] through the cells. Returns how many blocks took the slow path.
    #[inline(always)]
    fn recall<C: Cpu>(&mut self, cpu: C, piece: &mut [Block], slow_path: SlowPath<'_>) -> usize {
        const LANES: Block = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
        let mut found = Scratch::<Block, PIECE_BLOCKS>::new();
        let found = found.take(piece.len());
        let cells = &mut *self.cells;
        let mut ticket = FIRST_TICKET;
        for (questions, found) in piece.iter().zip(&mut *found) {
            for (&question, found) in questions.iter().zip(found) {
                let cell = &mut cells[cell_of(question)];
                *found = select_unpredictable(cell.question == question, cell.answer, ticket);
                *cell = Cell { question, answer: *found };
                ticket += 1;
            }
        }

        let (mut first_askers, mut own_tickets) =
            ([0; PIECE_BLOCKS], cpu.add(cpu.load(&LANES), cpu.splat(FIRST_TICKET)));
        for (found, mask) in found.iter().zip(&mut first_askers) {
            *mask = cpu.to_bits(cpu.equal(cpu.load(found), own_tickets));
            own_tickets = cpu.add(own_tickets, cpu.splat(WIDTH as u32));
        }
        let mut slow_blocks = 0;
        with_subset::<{ PIECE_BLOCKS + 1 }>(
            cpu,
            &first_askers,
            piece,
            #[inline(always)]
            |missed| {
                slow_blocks = missed.len();
                // Each cell that holds a ticket belongs to a first asker, so no ticket is left
                // behind.
                learning(missed, slow_path, |question, answer| {
                    cells[cell_of(question)] = Cell { question, answer }
                });
            },
        );

        // A first asker gathers its own answer, so the piece can be rewritten as it is read.
        for (index, found) in found.iter().enumerate() {
            let found = cpu.load(found);
            let ticketed =
                cpu.gather(piece.as_flattened(), cpu.xor(found, cpu.splat(FIRST_TICKET)));
            piece[index] =
                cpu.to_block(cpu.choose(cpu.greater(cpu.splat(0), found), ticketed, found));
        }
        slow_blocks
    }
}
