//! The text of each symbol, and the way back from text to symbol.
//!
//! Texts lie end to end in one buffer, and the index holds only ids: about 16 bytes a symbol
//! beyond the text itself.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

#[derive(Default)]
pub struct Vocabulary {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Vocabulary {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Gives `text` the next id.
    pub fn push(&mut self, text: &[u8]) {
        self.bytes.extend_from_slice(text);
        self.ends.push(self.bytes.len());
    }

    /// The text of `id`, which must be below [`Vocabulary::len`].
    pub fn text(&self, id: u32) -> &[u8] {
        let id = id as usize;
        &self.bytes[id.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[id]]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|id| self.text(id as u32))
    }
}

impl<'a> FromIterator<&'a [u8]> for Vocabulary {
    fn from_iter<I: IntoIterator<Item = &'a [u8]>>(texts: I) -> Self {
        let mut vocabulary = Self::default();
        texts.into_iter().for_each(|text| vocabulary.push(text));
        vocabulary
    }
}

/// Finds ids by their text in one [`Vocabulary`].
#[derive(Default)]
pub struct Index {
    ids: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl Index {
    pub fn with_capacity(symbols: usize) -> Self {
        Self { ids: HashTable::with_capacity(symbols), ..Self::default() }
    }

    pub fn find(&self, vocabulary: &Vocabulary, text: &[u8]) -> Option<u32> {
        self.ids.find(self.hasher.hash_one(text), |&id| vocabulary.text(id) == text).copied()
    }

    /// Adds `id`, whose text must not be here yet.
    pub fn insert(&mut self, vocabulary: &Vocabulary, id: u32) {
        let hash = |&id: &u32| self.hasher.hash_one(vocabulary.text(id));
        self.ids.insert_unique(hash(&id), id, hash);
    }
}
