//! Between users' symbol ids and a model's slots. Slots keep the order of the ids.
//!
//! The way from an id to its slot has two steps, and most codes need neither. [`Stretches`] takes
//! an offset and a few long gaps out of the ids, at almost no cost, which gives *positions*.
//! [`Holes`] then takes out the positions that are still unused.

mod holes;
mod runs;
mod sorted_list;
mod stretches;
#[cfg(test)]
mod tests;

use holes::Holes;
pub(super) use stretches::Stretches;

use crate::error::Result;
use crate::memory::{boxed, copied};
use crate::schemes::Scheme;

/// In the default map, ids are slots.
#[derive(Default)]
pub(crate) struct SymbolMap {
    stretches: Stretches,
    holes: Option<Box<Holes>>,
}

impl SymbolMap {
    /// The map to rising `ids`, in a form that suits `scheme`.
    pub(super) fn new(ids: &[u32], scheme: Scheme) -> Result<Self> {
        let stretches = Stretches::new(ids);
        if ids.is_empty() || stretches.span() == ids.len() as u64 {
            return Ok(Self { stretches, holes: None });
        }
        let mut positions = copied(ids)?;
        stretches.to_positions(&mut positions);
        Ok(Self { stretches, holes: Some(boxed(Holes::new(&positions, scheme)?)?) })
    }

    /// Whether ids are slots.
    #[inline]
    pub(super) fn is_identity(&self) -> bool {
        self.stretches.is_identity() && self.holes.is_none()
    }

    /// The slot of `id`. For an id that has none, a number that is no slot.
    #[inline]
    pub(crate) fn slot(&self, mut id: u32) -> u32 {
        self.to_slots(std::slice::from_mut(&mut id));
        id
    }

    /// The id of `slot`.
    #[inline]
    pub(crate) fn id(&self, mut slot: u32) -> u32 {
        self.to_ids(std::slice::from_mut(&mut slot));
        slot
    }

    /// Turns ids into slots, as [`SymbolMap::slot`] does.
    #[inline]
    pub(crate) fn to_slots(&self, values: &mut [u32]) {
        if !self.stretches.is_identity() {
            self.stretches.to_positions(values);
        }
        if let Some(holes) = &self.holes {
            holes.to_slots(values);
        }
    }

    /// Turns slots into ids.
    #[inline]
    pub(crate) fn to_ids(&self, values: &mut [u32]) {
        if let Some(holes) = &self.holes {
            holes.to_positions(values);
        }
        if !self.stretches.is_identity() {
            self.stretches.to_ids(values);
        }
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.holes.as_deref().map_or(0, |holes| size_of::<Holes>() + holes.heap_bytes())
    }
}
