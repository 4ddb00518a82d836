//! Reads a file from its start, holding only the few bytes that are being looked at.

use std::io::{self, Read};

use anyhow::{Result, ensure};

/// How many bytes are asked of the file at a time.
const READ_SIZE: usize = 1 << 16;
pub const CUT_SHORT: &str = "ends before its first table";

pub struct Source<'a> {
    reader: &'a mut dyn Read,
    /// Room for one read. It is kept, since a pipe or a PNG may give very few bytes at a time.
    chunk: Vec<u8>,
    buffer: Vec<u8>,
    /// How much of `buffer` has been consumed.
    consumed: usize,
    /// How much of the file came before `buffer`.
    discarded: u64,
}

impl<'a> Source<'a> {
    pub fn new(reader: &'a mut dyn Read) -> Self {
        Self { reader, chunk: vec![0; READ_SIZE], buffer: Vec::new(), consumed: 0, discarded: 0 }
    }

    /// How many bytes have been consumed.
    pub fn offset(&self) -> u64 {
        self.discarded + self.consumed as u64
    }

    /// The next `size` bytes, or all that are left if they are fewer. They are not consumed.
    pub fn peek(&mut self, size: usize) -> io::Result<&[u8]> {
        while self.buffer.len() - self.consumed < size {
            self.buffer.drain(..self.consumed);
            (self.discarded, self.consumed) = (self.offset(), 0);
            match self.reader.read(&mut self.chunk) {
                Ok(0) => break,
                Ok(read) => self.buffer.extend_from_slice(&self.chunk[..read]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        let unread = &self.buffer[self.consumed..];
        Ok(&unread[..size.min(unread.len())])
    }

    pub fn starts_with(&mut self, prefix: &[u8]) -> io::Result<bool> {
        Ok(self.peek(prefix.len())? == prefix)
    }

    /// Consumes and gives the next `N` bytes.
    pub fn take_array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = [0; N];
        ensure!(self.peek(N)?.len() == N, CUT_SHORT);
        self.read_exact(&mut bytes)?;
        Ok(bytes)
    }

    pub fn skip(&mut self, mut size: u64) -> Result<()> {
        while size > 0 {
            ensure!(!self.peek(1)?.is_empty(), CUT_SHORT);
            let step = size.min((self.buffer.len() - self.consumed) as u64);
            self.consumed += step as usize;
            size -= step;
        }
        Ok(())
    }

    /// Consumes bytes until `wanted` is next or the file ends.
    pub fn skip_to(&mut self, wanted: u8) -> io::Result<()> {
        while self.peek(1)?.first().is_some_and(|&next| next != wanted) {
            let unread = &self.buffer[self.consumed..];
            self.consumed += unread.iter().position(|&it| it == wanted).unwrap_or(unread.len());
        }
        Ok(())
    }
}

impl Read for Source<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.peek(1)?;
        let size = (&self.buffer[self.consumed..]).read(out)?;
        self.consumed += size;
        Ok(size)
    }
}

/// The little-endian number in up to eight `bytes`.
pub fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}
