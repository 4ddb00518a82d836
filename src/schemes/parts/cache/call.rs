//! The caches of one long call, and how a batch goes through all the caches.
//!
//! They take 40 KB. Coding may not allocate, and its callers may run on stacks of 64 KB, so that
//! memory is borrowed from a static pool for the length of the call. Nothing in it outlives the
//! call.

use super::recent::{CellRoom, Recent};
use super::slow_path::{PIECE_BLOCKS, SlowPath, learning};
use crate::bits::cpu::{Block, Cpu, Pooled, Scratch, dispatch};
use crate::bits::with_subset;
use crate::schemes::parts::BATCH_BLOCKS;

/// The entries of a call's own table of likely symbols. They fill a small first-level cache.
pub(super) const CALL_ENTRIES: usize = 8192;

/// A call on fewer symbols would not win back the time that it takes to clear its recent answers.
const LEAST_SYMBOLS: usize = 512;

/// An entry of a table that answers no question.
pub(super) const EMPTY: u32 = u32::MAX;

pub(super) type CallTable = [u32; CALL_ENTRIES];

type TableRoom = Scratch<u32, CALL_ENTRIES>;

/// How many calls at once can have caches; any further ones go without. A room takes only address
/// space until it is first used, except in WebAssembly, which seldom has threads.
const ROOM_COUNT: usize = if cfg!(target_family = "wasm") { 1 } else { 128 };

static ROOMS: [Pooled<(CellRoom, TableRoom)>; ROOM_COUNT] =
    [const { Pooled::new((Scratch::new(), Scratch::new())) }; ROOM_COUNT];

/// A code's table of its likeliest symbols, and the rules of a call's larger copy.
pub(crate) trait Likely {
    /// How many entries the code's own table has.
    fn entries(&self) -> usize;

    /// The lanes of `questions` that the code's own table knows, and their answers.
    fn probe<C: Cpu>(&self, cpu: C, questions: C::Vector) -> (C::Mask, C::Vector);

    /// Enters all that the code's own table knows in a call's `table`, which is [`EMPTY`].
    fn seed(&self, table: &mut CallTable);

    /// [`Likely::probe`] in a call's `table`.
    fn probe_call<C: Cpu>(
        &self,
        cpu: C,
        table: &CallTable,
        questions: C::Vector,
    ) -> (C::Mask, C::Vector);

    /// Enters an answer in a call's `table`, if it is likely enough to earn a place there.
    fn learn(&self, table: &mut CallTable, question: u32, answer: u32);
}

/// The caches of one call, for one code and one direction. The default is to have none.
#[derive(Default)]
pub(crate) struct CallCache<'a> {
    recent: Option<Recent<'a>>,
    /// The room for the call's own table, until the first batch sets the table up.
    room: Option<&'a mut TableRoom>,
    table: Option<&'a mut CallTable>,
}

impl CallCache<'_> {
    /// Runs `work`, which will ask about this many `symbols`, with the caches that pay for so many.
    /// Every answer must be below 2^31.
    #[inline(always)]
    pub(crate) fn during<R>(symbols: usize, work: impl FnOnce(&mut CallCache<'_>) -> R) -> R {
        // Keeping this apart spares short calls the cost of a larger function.
        #[inline(never)]
        fn long<R>(symbols: usize, work: impl FnOnce(&mut CallCache<'_>) -> R) -> R {
            Pooled::with_any(&ROOMS, |rooms| {
                work(&mut rooms.map_or_else(CallCache::default, |(cells, table)| CallCache {
                    recent: Some(Recent::new(cells)),
                    room: (symbols >= CALL_ENTRIES).then_some(table),
                    table: None,
                }))
            })
        }
        if symbols < LEAST_SYMBOLS { work(&mut CallCache::default()) } else { long(symbols, work) }
    }

    /// Turns each question of `batch` into its answer.
    pub(crate) fn answer(
        &mut self,
        likely: &impl Likely,
        batch: &mut [Block],
        slow_path: SlowPath<'_>,
    ) {
        if let Some(room) = self.room.take().filter(|_| likely.entries() < CALL_ENTRIES) {
            let table = room.take(CALL_ENTRIES).first_chunk_mut().expect("that is the room's size");
            table.fill(EMPTY);
            likely.seed(table);
            self.table = Some(table);
        }
        let Self { recent, table, .. } = self;
        dispatch!(|cpu| {
            let mut misses = [u16::MAX; BATCH_BLOCKS];
            if let Some(table) = table {
                keep_hits(
                    cpu,
                    batch,
                    &mut misses,
                    #[inline(always)]
                    |questions| likely.probe_call(cpu, table, questions),
                );
            } else if likely.entries() > 0 {
                keep_hits(
                    cpu,
                    batch,
                    &mut misses,
                    #[inline(always)]
                    |questions| likely.probe(cpu, questions),
                );
            }
            let mut slow_path = |piece: &mut [Block]| match table {
                Some(table) => learning(piece, slow_path, |question, answer| {
                    likely.learn(table, question, answer)
                }),
                None => slow_path(piece),
            };
            with_subset::<{ BATCH_BLOCKS + 1 }>(
                cpu,
                &misses,
                batch,
                #[inline(always)]
                |missed| {
                    let pieces = missed.len().div_ceil(PIECE_BLOCKS);
                    for piece in missed.chunks_mut(missed.len().div_ceil(pieces)) {
                        match recent {
                            Some(recent) => recent.answer(piece, &mut slow_path),
                            None => slow_path(piece),
                        }
                    }
                },
            );
        });
    }
}

/// Replaces the questions of `batch` that `probe` can answer, and marks the others in `misses`.
#[inline(always)]
fn keep_hits<C: Cpu>(
    cpu: C,
    batch: &mut [Block],
    misses: &mut [u16],
    probe: impl Fn(C::Vector) -> (C::Mask, C::Vector),
) {
    for (block, misses) in batch.iter_mut().zip(misses) {
        let questions = cpu.load(block);
        let (hits, answers) = probe(questions);
        *block = cpu.to_block(cpu.choose(hits, answers, questions));
        *misses = !cpu.to_bits(hits);
    }
}
