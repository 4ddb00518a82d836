//! What payloads are made of: LEB128 numbers, sized strings and the library's frames.

use anyhow::{Context, Result, bail, ensure};
use prefixcode::{Code, FrameInfo, Symbol};

pub fn put_number(out: &mut Vec<u8>, mut number: usize) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

pub fn put_string(out: &mut Vec<u8>, bytes: &[u8]) {
    put_number(out, bytes.len());
    out.extend_from_slice(bytes);
}

pub fn frame_of<S: Symbol>(code: &Code, symbols: &[S]) -> prefixcode::Result<Vec<u8>> {
    let mut frame = vec![0; code.frame_bound(symbols.len())];
    let size = code.encode_frame(symbols, &mut frame)?;
    frame.truncate(size);
    Ok(frame)
}

/// The part of a payload that has not been read yet.
pub struct Fields<'a>(pub &'a [u8]);

impl<'a> Fields<'a> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn bytes(&mut self, size: usize) -> Result<&'a [u8]> {
        self.0.split_off(..size).context("a field runs past its end")
    }

    pub fn number(&mut self) -> Result<usize> {
        let mut number = 0;
        for shift in (0..63).step_by(7) {
            let byte = self.bytes(1)?[0];
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(number.try_into()?);
            }
        }
        bail!("a number has more than 9 bytes")
    }

    pub fn string(&mut self) -> Result<&'a [u8]> {
        let size = self.number()?;
        self.bytes(size)
    }

    /// The symbols of a frame. More than `most` are refused before room is made for them.
    pub fn frame<S: Symbol + Default + Clone>(
        &mut self,
        code: &Code,
        most: usize,
    ) -> Result<Vec<S>> {
        let info = FrameInfo::read(self.0)?;
        ensure!(info.count <= most, "a frame claims {} symbols", info.count);
        let frame = self.bytes(info.size)?;
        let mut symbols = vec![S::default(); info.count];
        code.decode_frame(frame, &mut symbols)?;
        Ok(symbols)
    }
}
