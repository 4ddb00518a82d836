//! How many leaves each level gets when the letters' costs differ.
//!
//! No method is known that finds the optimum in time polynomial in both the symbols and the costs.
//! This is a beam search. It builds the tree a level at a time, tries several numbers of leaves on
//! each level, and keeps the few trees whose plans cost least. A plan is a real way to finish a
//! tree, so the search can stop at any level and still give a code, which is how its time is
//! bounded.
//!
//! A wider beam is not always better, so any change here changes some codes. The same weights must
//! give the same code in every version: the constants and the rules for ties are fixed.

use super::costs::Costs;
use super::plan::{FAILED_COST, Frontier, MARK_PER_LEVEL, Plan, Planner};
use crate::error::Result;
use crate::memory::{filled, push};

/// The search stops after this much [`Planner::work`], which takes a few seconds at most. The beam
/// halves after each eighth of it.
const MOST_WORK: u64 = 1 << 30;

/// A partly built tree in the beam.
#[derive(Clone)]
struct Candidate {
    frontier: Frontier,
    plan: Plan,
    /// The choice that made its last level.
    choice: Choice,
}

/// The leaves on one level of a tree, and where the choice for the level above is in the history.
#[derive(Clone, Copy)]
struct Choice {
    leaves: u32,
    above: Option<usize>,
}

/// How many leaves each level has, from level 0, for two or more `falling` weights.
pub(super) fn leaves_by_level(falling: &[u64], costs: &Costs) -> Result<Vec<u32>> {
    let mut planner = Planner::new(falling, costs)?;
    let frontier = planner.root();
    let plan = planner.best_plan(&frontier);
    assert_ne!(
        plan.cost, FAILED_COST,
        "a tree that branches until it has nodes for all always lasts"
    );
    let mut best = Candidate { frontier, plan, choice: Choice { leaves: 0, above: None } };
    let (mut beam, mut children, mut history) = (filled(best.clone(), 1)?, Vec::new(), Vec::new());
    let widest = beam_width(planner.symbols);

    while !beam.is_empty() && planner.work < MOST_WORK {
        for parent in beam.drain(..) {
            push(&mut history, parent.choice)?;
            add_children(&planner, &parent, history.len() - 1, &mut children)?;
        }
        // What a tree has spent only grows, so one that has spent the best plan's cost cannot win.
        children.retain(|child| child.frontier.spent < best.plan.cost);
        children.iter_mut().for_each(|child| find_plan(&mut planner, child));
        children.retain(|child| child.plan.cost != FAILED_COST);
        children.sort_unstable_by(|one, other| order(one).cmp(&order(other)));
        if let Some(child) = children.first().filter(|child| child.plan.cost < best.plan.cost) {
            best = child.clone();
        }
        children.retain(|child| child.frontier.placed < planner.symbols);
        children.truncate((widest >> (8 * planner.work / MOST_WORK).min(8)).max(1));
        std::mem::swap(&mut beam, &mut children);
    }
    finish(&planner, best, &history)
}

/// How many trees the beam keeps. With fewer symbols, single nodes matter more and plans are
/// shorter.
fn beam_width(symbols: u32) -> usize {
    match symbols {
        0..=100 => 256,
        101..=1000 => 32,
        _ => 8,
    }
}

/// Cheaper plans come first. No two children have the same future, so there are no ties.
fn order(child: &Candidate) -> (u128, (u32, &[u32])) {
    (child.plan.cost, child.frontier.future())
}

/// The numbers of leaves to try on a level of so many `nodes`: those around the `planned` number,
/// ever further apart, and those that leave at most three nodes to branch. With many cheap letters,
/// so few branching nodes are often best, even where the plan wants far more.
fn leaves_to_try(planned: u32, nodes: u32) -> impl Iterator<Item = u32> {
    let offsets =
        std::iter::successors(Some(0), |&by: &u32| by.checked_add(if by < 4 { 1 } else { by }));
    let around_plan = offsets.take_while(move |&offset| offset <= nodes);
    let around_plan =
        around_plan.flat_map(move |offset| [planned.saturating_sub(offset), planned + offset]);
    around_plan.chain(nodes.saturating_sub(3)..=nodes)
}

/// Adds the trees that `parent` grows into with one more level.
fn add_children(
    planner: &Planner,
    parent: &Candidate,
    parent_in_history: usize,
    children: &mut Vec<Candidate>,
) -> Result<()> {
    let nodes = parent.frontier.next_nodes();
    let planned = planner.wanted(&parent.frontier, parent.plan.mark).min(nodes);
    // A level without nodes leaves nothing to choose, so the parent's plan stands as it is.
    let cost = if nodes == 0 { parent.plan.cost } else { FAILED_COST };
    for wanted in leaves_to_try(planned, nodes) {
        let mut frontier = parent.frontier.clone();
        let leaves = planner.build_level(&mut frontier, wanted);
        let child = Candidate {
            frontier,
            plan: Plan { mark: parent.plan.mark + MARK_PER_LEVEL, cost },
            choice: Choice { leaves, above: Some(parent_in_history) },
        };
        // Of two trees with the same future, only the one that has spent less is of use.
        match children.iter_mut().find(|twin| twin.frontier.future() == child.frontier.future()) {
            Some(twin) if child.frontier.spent < twin.frontier.spent => *twin = child,
            Some(_) => {}
            None => push(children, child)?,
        }
    }
    Ok(())
}

/// Gives `child` the cheaper of its parent's plan and a new one, unless it has its plan already.
fn find_plan(planner: &mut Planner, child: &mut Candidate) {
    if child.plan.cost == FAILED_COST && planner.work < MOST_WORK {
        let inherited = planner.follow(&child.frontier, child.plan.mark);
        let new = planner.best_plan(&child.frontier);
        child.plan = if new.cost < inherited.cost { new } else { inherited };
    }
}

/// The leaves on each level of `tree`: those in its history, then those that its plan makes.
fn finish(planner: &Planner, tree: Candidate, history: &[Choice]) -> Result<Vec<u32>> {
    let mut leaves = Vec::new();
    for choice in std::iter::successors(Some(tree.choice), |choice| Some(history[choice.above?])) {
        push(&mut leaves, choice.leaves)?;
    }
    leaves.reverse();
    let Candidate { mut frontier, plan: Plan { mut mark, .. }, .. } = tree;
    while frontier.placed < planner.symbols {
        let wanted = planner.wanted(&frontier, mark);
        push(&mut leaves, planner.build_level(&mut frontier, wanted))?;
        mark += MARK_PER_LEVEL;
    }
    Ok(leaves)
}
