//! The last step for a question: the scheme works out its answer.

use crate::bits::cpu::{Block, Scratch};

/// Turns each question of some blocks into its answer, without a cache.
pub(crate) type SlowPath<'a> = &'a mut dyn FnMut(&mut [Block]);

/// The most blocks that go past the table of likely symbols together, which bounds the stack that
/// they take.
pub(crate) const PIECE_BLOCKS: usize = 32;

/// Takes a `piece` of questions down the `slow_path`, and then gives `learn` each with its answer.
#[inline(always)]
pub(super) fn learning(
    piece: &mut [Block],
    slow_path: SlowPath<'_>,
    mut learn: impl FnMut(u32, u32),
) {
    let mut questions = Scratch::<Block, PIECE_BLOCKS>::new();
    let questions = questions.take(piece.len());
    questions.copy_from_slice(piece);
    slow_path(piece);
    for (questions, answers) in questions.iter().zip(&*piece) {
        questions.iter().zip(answers).for_each(|(&question, &answer)| learn(question, answer));
    }
}
