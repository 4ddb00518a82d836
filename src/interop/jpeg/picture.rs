//! Walks the segments of a picture as libjpeg does, and collects the tables that a decoder holds.
//!
//! A decoder checks a table only when a scan uses it. So the fault of a damaged table is kept in
//! the table's slot, and is reported if a scan chooses that slot. Data with no scan gives no way to
//! tell which tables matter, and there any fault is reported.

use super::annex_k::fixed;
use super::table::{self, Class, Table};
use crate::error::{Error, ErrorKind, Result};
use crate::interop::rules::{corrupt, truncated};
use crate::memory;

/// A table of 17 bytes becomes a code of some kilobytes, so their number is capped.
const MOST_TABLES: usize = 4096;

pub(super) const DEFINE_TABLES: u8 = 0xC4;
const START_OF_IMAGE: u8 = 0xD8;
const END_OF_IMAGE: u8 = 0xD9;
const START_OF_SCAN: u8 = 0xDA;

/// How a frame's scans are coded, which decides the tables that they use.
#[derive(Clone, Copy, PartialEq)]
enum Process {
    Sequential,
    Progressive,
    Lossless,
    /// Arithmetic coding, or JPEG-LS.
    WithoutTables,
}

impl Process {
    /// The process that `marker` announces, if the marker starts a frame (T.81, table B.1).
    fn of_frame(marker: u8) -> Option<Self> {
        match marker {
            0xC0 | 0xC1 | 0xC5 => Some(Self::Sequential),
            0xC2 | 0xC6 => Some(Self::Progressive),
            0xC3 | 0xC7 => Some(Self::Lossless),
            0xC9..=0xCB | 0xCD..=0xCF | 0xF7 => Some(Self::WithoutTables),
            _ => None,
        }
    }
}

/// What is known of a picture from the segments so far.
#[derive(Default)]
struct Picture {
    /// Every sound table so far, in order.
    tables: Vec<Table>,
    /// By class and id: `None` until the slot is defined, and then whether its table is sound.
    slots: [[Option<Result<()>>; 4]; 2],
    /// The fault of the first damaged table.
    first_fault: Option<Error>,
    /// The fault of a DHT segment that could not be divided into tables. It may hide any table, so
    /// no later scan can be trusted.
    broken_segment: Option<Error>,
    process: Option<Process>,
    has_scan: bool,
}

/// The tables of the first picture in `bytes`, which is read no further than that picture's end.
pub(super) fn tables(bytes: impl Iterator<Item = u8>) -> Result<Vec<Table>> {
    let mut bytes = bytes.zip(0usize..).peekable();
    let (mut picture, mut body) = (Picture::default(), Vec::new());
    let (mut is_jpeg, mut has_end) = (false, false);
    while let Some(&(byte, offset)) = bytes.peek() {
        // Any file has bytes that look like markers. So stray bytes are forgiven only once a start
        // of image or a table has shown that this file is JPEG.
        if byte != 0xFF && !is_jpeg {
            return Err(corrupt("no JPEG marker at byte {}").with(offset));
        }
        let Some((marker, offset)) = next_marker(&mut bytes) else { break };
        is_jpeg |= matches!(marker, START_OF_IMAGE | DEFINE_TABLES);
        match marker {
            // A second start is the next frame of a stream whose first has lost its end.
            END_OF_IMAGE | START_OF_IMAGE if marker == END_OF_IMAGE || picture.has_scan => {
                has_end = true;
                break;
            }
            // These markers have no segment: the start, TEM and the restart markers.
            START_OF_IMAGE | 0x01 | 0xD0..=0xD7 => {}
            _ => match read_segment(bytes.by_ref().map(|(byte, _)| byte), offset, &mut body) {
                Ok(()) => picture.apply(marker, &body)?,
                // A decoder shows the scans that came before the cut.
                Err(error) if error.kind() == ErrorKind::Truncated && picture.has_scan => break,
                Err(error) => return Err(error),
            },
        }
    }
    picture.finish(has_end)
}

/// The next marker and its offset. It passes over stray bytes, and also over a scan's coded data,
/// in which every `FF` is followed by a zero.
fn next_marker(bytes: &mut impl Iterator<Item = (u8, usize)>) -> Option<(u8, usize)> {
    loop {
        let (_, offset) = bytes.find(|&(byte, _)| byte == 0xFF)?;
        let (marker, _) = bytes.find(|&(byte, _)| byte != 0xFF)?;
        if marker != 0 {
            return Some((marker, offset));
        }
    }
}

/// Reads a segment's size, which counts its own two bytes, and then its `body`.
fn read_segment(
    mut bytes: impl Iterator<Item = u8>,
    offset: usize,
    body: &mut Vec<u8>,
) -> Result<()> {
    let cut = || truncated("the input ends inside the JPEG segment at byte {}").with(offset);
    let size = [bytes.next().ok_or_else(cut)?, bytes.next().ok_or_else(cut)?];
    let size = usize::from(u16::from_be_bytes(size)).saturating_sub(2);
    body.clear();
    memory::grow(body, size)?;
    body.extend(bytes.take(size));
    if body.len() < size { Err(cut()) } else { Ok(()) }
}

impl Picture {
    fn apply(&mut self, marker: u8, body: &[u8]) -> Result<()> {
        match marker {
            DEFINE_TABLES => self.define(body),
            START_OF_SCAN => self.start_scan(body),
            _ => {
                self.process = Process::of_frame(marker).or(self.process);
                Ok(())
            }
        }
    }

    /// Reads the tables of one DHT segment.
    fn define(&mut self, mut body: &[u8]) -> Result<()> {
        while !body.is_empty() {
            let head = body.split_off(..17);
            let count = |head: &[u8]| head[1..].iter().map(|&count| usize::from(count)).sum();
            let Some((head, symbols)) = head.zip(head.and_then(|it| body.split_off(..count(it))))
            else {
                let text = "a JPEG table runs past the end of its segment";
                self.broken_segment.get_or_insert(corrupt(text));
                return Ok(());
            };
            match self.define_one(head[0], &head[1..], symbols) {
                Err(fault) if fault.kind() == ErrorKind::Corrupt => {
                    self.first_fault.get_or_insert(fault);
                }
                outcome => outcome?,
            }
        }
        Ok(())
    }

    fn define_one(&mut self, slot: u8, counts: &[u8], symbols: &[u8]) -> Result<()> {
        let (class, id) = table::read_slot(slot)?;
        let outcome =
            table::read_code(counts, symbols).and_then(|code| self.hold(Table { class, id, code }));
        self.slots[class as usize][usize::from(id)] = Some(outcome.clone());
        outcome
    }

    /// Adds a sound table to the list, and marks its slot as defined.
    fn hold(&mut self, table: Table) -> Result<()> {
        if self.tables.len() == MOST_TABLES {
            let text = "the JPEG data has more than {} tables";
            return Err(Error::new(ErrorKind::Limit, text).with(MOST_TABLES));
        }
        self.slots[table.class as usize][usize::from(table.id)] = Some(Ok(()));
        memory::push(&mut self.tables, table)
    }

    /// Checks the tables that a scan uses. Its `header` has a count, two bytes for each component,
    /// of which the second holds a DC id and an AC id, and three bytes about progression.
    fn start_scan(&mut self, header: &[u8]) -> Result<()> {
        self.has_scan = true;
        let process = *self.process.get_or_insert(Process::Sequential);
        if let Some(fault) = self.broken_segment.take() {
            return Err(fault);
        }
        self.assume_typical_tables()?;
        let [_, ref components @ .., first_coefficient, _, approximation] = *header else {
            return Ok(());
        };
        let (uses_dc, uses_ac) = match process {
            Process::Sequential => (true, true),
            // A scan that refines the DC coefficients sends raw bits.
            Process::Progressive if first_coefficient == 0 => (approximation >> 4 == 0, false),
            Process::Progressive => (false, true),
            Process::Lossless => (true, false),
            Process::WithoutTables => (false, false),
        };
        for &[_, ids] in components.as_chunks().0 {
            if uses_dc {
                self.require(Class::Dc, ids >> 4)?;
            }
            if uses_ac {
                self.require(Class::Ac, ids & 15)?;
            }
        }
        Ok(())
    }

    /// Fails if this slot holds a damaged table, and fills it with the typical one if it is empty.
    fn require(&mut self, class: Class, id: u8) -> Result<()> {
        match self.slots[class as usize].get(usize::from(id)) {
            Some(Some(outcome)) => outcome.clone(),
            Some(None) if id < 2 => self.hold(Table { class, id, code: fixed(class, id)? }),
            _ => Ok(()),
        }
    }

    /// Gives a frame that needs tables, and has defined none, all four typical ones.
    fn assume_typical_tables(&mut self) -> Result<()> {
        let needs_tables = self.process.is_some_and(|process| process != Process::WithoutTables);
        if needs_tables && self.slots.as_flattened().iter().all(Option::is_none) {
            for id in 0..2 {
                self.require(Class::Dc, id)?;
                self.require(Class::Ac, id)?;
            }
        }
        Ok(())
    }

    fn finish(mut self, has_end: bool) -> Result<Vec<Table>> {
        if !self.has_scan {
            if let Some(fault) = self.first_fault.take().or(self.broken_segment.take()) {
                return Err(fault);
            }
            if self.tables.is_empty() && !has_end {
                return Err(truncated("the JPEG data ends before its first table or scan"));
            }
            self.assume_typical_tables()?;
        }
        Ok(self.tables)
    }
}
