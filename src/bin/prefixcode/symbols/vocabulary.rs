//! The text of each symbol, and the way back from text to symbol.
//!
//! Texts lie end to end in one buffer, and the index holds only ids: about 16 bytes a symbol
//! beyond the text itself.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::kind::Kind;

#[derive(Default)]
pub struct Vocabulary {
    bytes: Vec<u8>,
    /// Where each text ends in `bytes`.
    ends: Vec<usize>,
}

impl Vocabulary {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The size of all texts together.
    pub fn text_bytes(&self) -> usize {
        self.bytes.len()
    }

    /// Forgets every text, and keeps the memory for new ones.
    pub fn clear(&mut self) {
        self.bytes.clear();
        self.ends.clear();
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
pub struct TextIndex {
    ids: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl TextIndex {
    pub fn with_capacity(symbols: usize) -> Self {
        Self { ids: HashTable::with_capacity(symbols), ..Self::default() }
    }

    /// An index of every text in `vocabulary`.
    pub fn of_all(vocabulary: &Vocabulary) -> Self {
        let mut index = Self::with_capacity(vocabulary.len());
        (0..vocabulary.len()).for_each(|id| index.insert(vocabulary, id as u32));
        index
    }

    pub fn clear(&mut self) {
        self.ids.clear();
    }

    /// The ids of the symbols in `bytes`. A text that is not in the index goes to `missing`
    /// instead, with the number of ids before it.
    pub fn ids(
        &self,
        vocabulary: &Vocabulary,
        kind: Kind,
        bytes: &[u8],
        mut missing: impl FnMut(usize, &[u8]),
    ) -> Vec<u32> {
        let mut ids = Vec::with_capacity(bytes.len() / 4);
        kind.split(bytes, |text| match self.find(vocabulary, text) {
            Some(id) => ids.push(id),
            None => missing(ids.len(), text),
        });
        ids
    }

    /// Adds a new `text` both to `vocabulary` and to the index, and gives its id.
    pub fn add(&mut self, vocabulary: &mut Vocabulary, text: &[u8]) -> u32 {
        let id = vocabulary.len() as u32;
        vocabulary.push(text);
        self.insert(vocabulary, id);
        id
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
