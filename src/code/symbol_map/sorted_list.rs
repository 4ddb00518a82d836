//! Rising numbers in an array, with a directory that makes a search among them short.
//!
//! The directory cuts the range of the numbers into equal cells, about as many as there are
//! numbers, and says how many numbers lie before each cell. A search compares the next four with
//! the number sought, without a branch. Only where more than four crowd a cell does it go on by
//! bisection.
//!
//! The numbers 0, 1, 9 and 14 get cells of four values, and the directory 0, 2, 2, 3, 4. A search
//! for 5 looks in the second cell, and so starts at index 2, where it finds 9.

use crate::error::Result;
use crate::memory::{heap_bytes, reserved};

/// How many numbers a search compares at once.
const WINDOW: usize = 4;

pub(super) struct SortedList {
    /// The numbers, and then copies of the last, so that a window may start at any of them.
    numbers: Vec<u32>,
    first: u32,
    last: u32,
    /// For each cell, and for one past the last, how many numbers lie before it.
    directory: Vec<u32>,
    /// A cell spans `2^cell_bits` values.
    cell_bits: u32,
}

impl SortedList {
    /// The list of at least one rising number. Its directory has a cell for every one or two.
    pub(super) fn new(numbers: &[u32]) -> Result<Self> {
        let (first, last) = (numbers[0], numbers[numbers.len() - 1]);
        let most_cells = numbers.len().max(2) as u32;
        let cell_bits = ((last - first) / most_cells).checked_ilog2().map_or(0, |bits| bits + 1);
        let entries = ((last - first) >> cell_bits) as usize + 2;
        let mut directory = reserved(entries)?;
        for (index, &number) in (0..).zip(numbers) {
            directory.resize(((number - first) >> cell_bits) as usize + 1, index);
        }
        directory.resize(entries, numbers.len() as u32);
        let mut padded = reserved(numbers.len() + WINDOW - 1)?;
        padded.extend(numbers.iter().chain(&[last; WINDOW - 1]));
        Ok(Self { numbers: padded, first, last, directory, cell_bits })
    }

    /// The numbers, followed by a few copies of the last.
    pub(super) fn numbers(&self) -> &[u32] {
        &self.numbers
    }

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> u32 {
        self.numbers[index]
    }

    /// The index of the first number that is at least `value`, or of the last number if none is.
    #[inline(always)]
    pub(super) fn first_at_least(&self, value: u32) -> usize {
        let value = value.min(self.last);
        let cell = (value.saturating_sub(self.first) >> self.cell_bits) as usize;
        let start = self.directory[cell] as usize;
        let window = &self.numbers[start..start + WINDOW];
        if window[WINDOW - 1] < value {
            return self.bisect(value, cell);
        }
        let below = |index: usize| usize::from(window[index] < value);
        start + below(0) + below(1) + below(2)
    }

    /// [`SortedList::first_at_least`] in a crowded `cell`.
    #[cold]
    fn bisect(&self, value: u32, cell: usize) -> usize {
        let (start, end) = (self.directory[cell] as usize, self.directory[cell + 1] as usize);
        start + self.numbers[start..end].partition_point(|&number| number < value)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        heap_bytes(&self.numbers) + heap_bytes(&self.directory)
    }
}
