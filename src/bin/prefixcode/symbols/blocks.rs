//! An input in blocks of about 1 MiB, the unit of work for a thread.
//!
//! Blocks end between symbols, at places that depend on the bytes alone and not on how a pipe
//! delivers them.

use std::io::Read;

use anyhow::{Result, ensure};

use super::Kind;
use crate::text::counted;

/// The most bytes in a block. Encoded files rely on it.
pub const BLOCK_SIZE: usize = 1 << 20;

pub struct Block {
    /// The position of the first byte in the input.
    pub offset: u64,
    pub bytes: Vec<u8>,
}

pub struct Blocks<R> {
    reader: R,
    kind: Kind,
    offset: u64,
    /// What lay after the last cut.
    carried: Vec<u8>,
}

impl<R: Read> Blocks<R> {
    pub fn new(reader: R, kind: Kind) -> Self {
        Self { reader, kind, offset: 0, carried: Vec::new() }
    }

    fn read(&mut self) -> Result<Option<Block>> {
        let mut bytes = Vec::with_capacity(BLOCK_SIZE);
        bytes.append(&mut self.carried);
        (&mut self.reader).take((BLOCK_SIZE - bytes.len()) as u64).read_to_end(&mut bytes)?;
        if bytes.len() == BLOCK_SIZE {
            self.carried = bytes.split_off(self.kind.cut(&bytes));
        }
        let offset = self.offset;
        self.offset += bytes.len() as u64;
        ensure!(
            bytes.len() % self.kind.width() == 0,
            "cannot be read as {}: its size, {}, is not a multiple of {}",
            self.kind.name(),
            counted(self.offset, "byte"),
            self.kind.width()
        );
        Ok((!bytes.is_empty()).then_some(Block { offset, bytes }))
    }
}

impl<R: Read> Iterator for Blocks<R> {
    type Item = Result<Block>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().transpose()
    }
}
