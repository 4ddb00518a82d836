//! A code with no memory layout: what is stored, and what every [`Code`] is assembled from.

use std::sync::OnceLock;

use super::byte_tables::ByteTables;
use super::symbol_map::{Stretches, SymbolMap};
use super::{Code, MAX_SYMBOLS};
use crate::bits::BitOrder;
use crate::error::{Error, ErrorKind, Result};
use crate::memory::{collected, filled, reserved};
use crate::schemes::{BATCH_LONGEST, Depths, MAX_LENGTH, ModelSource, Scheme};

/// A model that takes holes gets a slot for every id, used or not, if that makes at most this many
/// slots for each used symbol. It then needs no map of ids.
const SLOTS_PER_SYMBOL: u64 = 4;
/// So many slots are always allowed. They cover the alphabets of byte-oriented formats.
const SLOTS_ALWAYS_ALLOWED: u64 = 512;
/// The same allowance for ids that lie in a few stretches away from 0. So many slots are still
/// cheaper than a map of the holes.
const STRETCH_SLOTS_ALWAYS_ALLOWED: u64 = 2048;

/// All that defines a code. Its vectors have one *entry* for each id, or for each of `ids`.
pub(crate) struct Description {
    pub(crate) scheme: Scheme,
    pub(crate) bit_order: BitOrder,
    /// The value of the scheme's option, if it has one and that was set.
    pub(crate) parameter: Option<u32>,
    /// For a sparse code, the used ids. They rise, and none has the length 0.
    pub(crate) ids: Option<Vec<u32>>,
    pub(crate) lengths: Vec<u8>,
    /// For `tree` only, where `None` means the canonical codewords.
    pub(crate) codewords: Option<Vec<u64>>,
}

/// Refuses more entries than a code may have.
pub(super) fn check_count(count: usize) -> Result<()> {
    if count > MAX_SYMBOLS {
        let text = "a code may have {} symbols, not {}";
        return Err(Error::new(ErrorKind::Limit, text).with(MAX_SYMBOLS).with(count));
    }
    Ok(())
}

impl Description {
    /// Gives every id below `alphabet` an entry.
    fn spread(&mut self, alphabet: usize) -> Result<()> {
        self.ids.take().map_or(Ok(()), |ids| self.move_entries(&ids, alphabet))
    }

    /// Gives an entry to every id of the stretches in which the listed ids lie, unless that makes
    /// more than `most_entries`. The map of ids then has no holes to deal with, and costs next to
    /// nothing.
    fn spread_over_stretches(&mut self, most_entries: u64) -> Result<()> {
        let stretches = Stretches::new(self.ids.as_deref().unwrap_or_default());
        let fits = |ids: &mut Vec<u32>| !ids.is_empty() && stretches.span() <= most_entries;
        if let Some(mut positions) = self.ids.take_if(fits) {
            stretches.to_positions(&mut positions);
            self.move_entries(&positions, stretches.span() as usize)?;
            self.ids = Some(collected(stretches.ids())?);
        }
        Ok(())
    }

    /// Moves entry `i` to `places[i]` among `count` entries, of which the others have no codeword.
    fn move_entries(&mut self, places: &[u32], count: usize) -> Result<()> {
        fn moved<T: Copy + Default>(places: &[u32], values: &[T], count: usize) -> Result<Vec<T>> {
            let mut all = filled(T::default(), count)?;
            places.iter().zip(values).for_each(|(&place, &value)| all[place as usize] = value);
            Ok(all)
        }
        self.lengths = moved(places, &self.lengths, count)?;
        if let Some(codewords) = &mut self.codewords {
            *codewords = moved(places, codewords, count)?;
        }
        Ok(())
    }

    /// Keeps only the `used` entries that have a codeword, and lists their ids.
    fn drop_holes(&mut self, used: usize) -> Result<()> {
        if self.ids.is_some() && self.lengths.len() == used {
            return Ok(());
        }
        let mut kept = reserved(used)?;
        kept.extend(
            (0..).zip(&self.lengths).filter(|&(_, &length)| length > 0).map(|(entry, _)| entry),
        );
        if let Some(codewords) = &mut self.codewords {
            *codewords = collected(kept.iter().map(|&entry: &u32| codewords[entry as usize]))?;
        }
        if let Some(ids) = &self.ids {
            kept.iter_mut().for_each(|entry| *entry = ids[*entry as usize]);
        }
        self.lengths.retain(|&length| length > 0);
        self.ids = Some(kept);
        Ok(())
    }
}

impl Code {
    /// Checks `description` and lays it out in its scheme, with the default room for caches.
    pub(crate) fn assemble(description: Description) -> Result<Self> {
        Self::assemble_within(description, None)
    }

    /// [`Code::assemble`], with the room for caches that the user has chosen, if any.
    pub(crate) fn assemble_within(
        mut description: Description,
        cache_bytes: Option<u32>,
    ) -> Result<Self> {
        let Description { scheme, bit_order, parameter, .. } = description;
        check_count(description.lengths.len())?;
        let mut depths = Depths::new(&description.lengths, MAX_LENGTH)?;
        // Free codewords are left to the tree, which can name the symbols that clash.
        if description.codewords.is_none() {
            scheme.family().check(&description.lengths, &depths)?;
        }

        let (sparse, entries) = (description.ids.is_some(), description.lengths.len());
        let used = depths.used() as usize;
        let alphabet = match &description.ids {
            Some(ids) => ids.last().map_or(0, |&last| u64::from(last) + 1),
            None => entries as u64,
        };
        let most_slots = match scheme.takes_holes() {
            true => {
                (SLOTS_PER_SYMBOL * used as u64).clamp(SLOTS_ALWAYS_ALLOWED, MAX_SYMBOLS as u64)
            }
            false => used as u64,
        };
        if alphabet <= most_slots {
            description.spread(alphabet as usize)?;
        } else {
            description.drop_holes(used)?;
            if scheme.takes_holes() {
                description.spread_over_stretches(most_slots.max(STRETCH_SLOTS_ALWAYS_ALLOWED))?;
            }
        }
        let Description { ids, lengths, codewords, .. } = description;
        if lengths.len() != entries {
            depths = Depths::new(&lengths, MAX_LENGTH)?;
        }

        let source = ModelSource {
            lengths: &lengths,
            depths: &depths,
            codewords: codewords.as_deref(),
            ids: ids.as_deref(),
            parameter,
            cache_bytes,
        };
        let mut code = Self {
            model: scheme.model(&source)?,
            map: match ids {
                None => SymbolMap::default(),
                Some(ids) => SymbolMap::new(&ids, scheme)?,
            },
            scheme,
            bit_order,
            parameter,
            cache_bytes,
            alphabet,
            slots: lengths.len() as u32,
            used: used as u32,
            longest: depths.longest(),
            complete: depths.is_complete()?,
            free_codewords: codewords.is_some(),
            sparse,
            mean_sixteenths: depths.mean_sixteenths(),
            length_unit: depths.common_factor(),
            // A cached answer must be below 2^31, which the word of a 31-bit codeword is not.
            wants_cache: !scheme.is_table() && depths.longest() < BATCH_LONGEST,
            byte_tables: None,
            fingerprint: OnceLock::new(),
        };
        if scheme.is_table() && alphabet <= 256 && code.has_batches() {
            code.byte_tables = Some(ByteTables::new(&code.byte_words())?);
        }
        Ok(code)
    }

    /// The description that assembles to this code.
    pub(crate) fn describe(&self) -> Result<Description> {
        let mut lengths = filled(0, self.slots as usize)?;
        self.model.lengths(&mut lengths);
        let slots = || 0..self.slots;
        let mut description = Description {
            scheme: self.scheme,
            bit_order: self.bit_order,
            parameter: self.parameter,
            ids: match self.every_id_is_a_slot() {
                true => None,
                false => {
                    let mut ids = collected(slots())?;
                    self.map.to_ids(&mut ids);
                    Some(ids)
                }
            },
            lengths,
            codewords: match self.free_codewords {
                true => Some(collected(slots().map(|slot| self.model.codeword(slot).bits))?),
                false => None,
            },
        };
        match self.sparse {
            true => description.drop_holes(self.used())?,
            false => description.spread(self.alphabet as usize)?,
        }
        Ok(description)
    }
}
