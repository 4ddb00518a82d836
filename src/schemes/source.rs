//! The input from which any scheme builds its model.

use super::Depths;
use super::parts::cache::default_cache_bytes;

/// What a model is made from: lengths that its family has checked.
pub(crate) struct ModelSource<'a> {
    /// Each slot's codeword length.
    pub(crate) lengths: &'a [u8],
    pub(crate) depths: &'a Depths,
    /// Each slot's codeword, for a `tree` that does not take the canonical codewords.
    pub(crate) codewords: Option<&'a [u64]>,
    /// The id of each slot, where the two differ. Errors name symbols by it.
    pub(crate) ids: Option<&'a [u32]>,
    /// The value of the scheme's option, if it has one and that was set.
    pub(crate) parameter: Option<u32>,
    /// The room for caches, if the user has chosen it.
    pub(crate) cache_bytes: Option<u32>,
}

impl ModelSource<'_> {
    /// The room for caches: what the user chose, or else the default.
    pub(super) fn cache_bytes(&self) -> usize {
        self.cache_bytes.map_or(default_cache_bytes(self.depths.used()), |bytes| bytes as usize)
    }
}
