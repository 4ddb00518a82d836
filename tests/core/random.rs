//! Seeded random numbers, the same on every machine. The golden files depend on them.

/// The SplitMix64 generator.
pub struct Random(pub u64);

impl Random {
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.next() % bound as u64) as usize
    }

    /// A number below 2^`bits` whose own length in bits is about uniform.
    pub fn magnitude(&mut self, bits: usize) -> usize {
        let length = self.below(bits + 1);
        self.below(1 << length)
    }

    pub fn bytes(&mut self, count: usize) -> Vec<u8> {
        (0..count).map(|_| self.next() as u8).collect()
    }

    /// Changes, removes or adds a byte or two of `bytes`, most often near the front.
    pub fn damage(&mut self, bytes: &mut Vec<u8>) {
        for _ in 0..=self.below(2) {
            let place = self.magnitude(12) % bytes.len();
            match self.below(8) {
                0 => drop(bytes.remove(place)),
                1 => bytes.insert(place, self.magnitude(8) as u8),
                2 => bytes[place] = self.next() as u8,
                3 => bytes[place] = bytes[place].wrapping_add(1),
                4 => *bytes.last_mut().unwrap() ^= 1 << self.below(8),
                _ => bytes[place] ^= 1 << self.below(8),
            }
        }
    }

    pub fn shuffled<T>(&mut self, mut items: Vec<T>) -> Vec<T> {
        for last in 1..items.len() {
            items.swap(last, self.below(last + 1));
        }
        items
    }

    /// Shuffled weights that fall as 1 / rank.
    pub fn skewed(&mut self, count: u64) -> Vec<u64> {
        self.shuffled((1..=count).map(|rank| 4 * count / rank).collect())
    }

    /// Distinct ids all over the range of `u32`, both ends included, in no order.
    pub fn ids(&mut self, count: usize) -> Vec<u32> {
        let mut ids = std::collections::BTreeSet::from([0, u32::MAX]);
        while ids.len() < count {
            ids.insert(self.magnitude(32) as u32);
        }
        self.shuffled(ids.into_iter().collect())
    }
}
