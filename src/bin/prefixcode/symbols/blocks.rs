//! An input in blocks, each of which is one thread's unit of work.
//!
//! Blocks end between symbols, at places that depend on the bytes alone and not on how a pipe
//! delivers them. So the output is the same for a file and a pipe, and for any number of threads.

use std::io::Read;

use anyhow::{Result, ensure};

use super::layout::Layout;
use crate::text::counted;

/// The most bytes in a block, unless it is an array's. Readers of encoded files refuse more.
pub const BLOCK_SIZE: usize = 1 << 20;

pub struct Block {
    /// The position of the first byte in the input.
    pub offset: u64,
    pub bytes: Vec<u8>,
    /// Whether the bytes are kept as they are: a header before the symbols, or a part of an integer
    /// after them.
    pub is_raw: bool,
}

pub struct Blocks<R> {
    reader: R,
    layout: Layout,
    block_size: usize,
    offset: u64,
    /// The bytes that were read but lay after the last block's end. They start the next block.
    carried: Vec<u8>,
}

impl<R: Read> Blocks<R> {
    /// Blocks of at most `block_size` bytes, which must be a multiple of 8.
    pub fn new(reader: R, layout: Layout, block_size: usize) -> Self {
        Self { reader, layout, block_size, offset: 0, carried: Vec::new() }
    }

    /// The blocks that hold symbols.
    pub fn without_raw(self) -> impl Iterator<Item = Result<Block>> {
        self.filter(|block| !block.as_ref().is_ok_and(|block| block.is_raw))
    }

    fn read(&mut self) -> Result<Option<Block>> {
        let Layout { kind, header_size, keeps_tail, .. } = self.layout;
        let is_header = self.offset == 0 && header_size > 0;
        let size = if is_header { header_size } else { self.block_size };
        // A short input never needs a long block's room, so the first block grows as it is read.
        let is_short_so_far = self.offset < BLOCK_SIZE as u64;
        let mut bytes =
            Vec::with_capacity(if is_short_so_far { size.min(BLOCK_SIZE) } else { size });
        bytes.append(&mut self.carried);
        (&mut self.reader).take((size - bytes.len()) as u64).read_to_end(&mut bytes)?;

        let is_raw = is_header || bytes.len() < kind.width();
        let excess = if is_header { 0 } else { bytes.len() % kind.width() };
        ensure!(
            excess == 0 || keeps_tail,
            "cannot be read as {}: its size, {}, is not a multiple of {}",
            kind.name(),
            counted(self.offset + bytes.len() as u64, "byte"),
            kind.width()
        );
        if !is_raw && (bytes.len() == size || excess > 0) {
            self.carried = bytes.split_off(kind.cut(&bytes));
        }
        let offset = self.offset;
        self.offset += bytes.len() as u64;
        Ok((!bytes.is_empty()).then_some(Block { offset, bytes, is_raw }))
    }
}

impl<R: Read> Iterator for Blocks<R> {
    type Item = Result<Block>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().transpose()
    }
}
