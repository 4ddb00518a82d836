//! The steps that several commands share.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use prefixcode::formats::jpeg;
use prefixcode::{Code, Scheme};

use crate::args::{OutputFile, Resources};
use crate::container::{AnyCode, Codebook};
use crate::symbols::{
    BLOCK_SIZE, Block, BlockCount, Blocks, Counter, Layout, Tally, too_many_symbols,
};
use crate::system::{Content, Input, Output, is_standard, map_in_order, terminal};
use crate::text::{counted, size};

impl OutputFile {
    pub(super) fn create(&self, content: Content, inputs: &[&Input]) -> Result<Output> {
        Output::create(&self.output, content, self.force, inputs)
    }
}

/// Opens `file`, and the file of `--code` if there is one.
pub fn open_with_code(file: &Path, code: Option<&Path>) -> Result<(Input, Option<Input>)> {
    let both_standard = is_standard(file) && code.is_some_and(is_standard);
    ensure!(!both_standard, "the file and the code cannot both be standard input");
    Ok((Input::open(file)?, code.map(Input::open).transpose()?))
}

pub fn write_whole(mut output: Output, bytes: &[u8]) -> Result<()> {
    output.write_all(bytes)?;
    output.finish().map(drop)
}

/// Reads `input` to its end and counts its symbols.
pub fn count(
    input: &mut Input,
    layout: Layout,
    threads: Option<NonZeroUsize>,
    resources: &Resources,
) -> Result<Tally> {
    input.announce("counting");
    let mut counter = Counter::new(resources.max_alphabet);
    let blocks = Blocks::new(&mut *input, layout, BLOCK_SIZE).without_raw();
    let reduce = |block: Block| BlockCount::new(layout.kind, &block.bytes);
    map_in_order(threads, BLOCK_SIZE, blocks, reduce, |block| counter.add(block))
        .map_err(|error| input.blame(error))?;
    terminal::busy("building the code");
    Ok(counter.finish(layout.kind))
}

/// The code in `input`, in bits or in letters.
pub fn load_any_code(input: &mut Input, resources: &Resources) -> Result<AnyCode> {
    terminal::busy("loading the code");
    let head = input.head().to_vec();
    AnyCode::read(&head, &mut *input, &resources.limits()).map_err(|error| input.blame(error))
}

/// The binary code in `input`.
pub fn load_code(input: &mut Input, resources: &Resources) -> Result<Codebook> {
    let code = load_any_code(input, resources)?;
    require_binary(code).map_err(|error| input.blame(error))
}

/// `code`, if it is a binary one.
pub fn require_binary(code: AnyCode) -> Result<Codebook> {
    match code {
        AnyCode::Binary(book) => Ok(*book),
        AnyCode::Letters(_) => Err(anyhow!(
            "is a code in letters, not bits; only `inspect` and `export --to stored` take one"
        )),
    }
}

/// Writes a new binary code to `output`, and finishes as [`finish_code`] does.
pub fn store_code(book: &Codebook, mut output: Output, origin: &str) -> Result<()> {
    book.write(&mut output)?;
    let facts = (book.code.used(), book.vocabulary.is_some());
    finish_code(output, book.code.scheme().name(), facts, origin)
}

/// Puts a written code in place, and prints a summary to a terminal. `form` is its scheme or its
/// number of letters, and `origin` says where it came from, as in "from book.txt as words".
pub fn finish_code(
    output: Output,
    form: &str,
    (codewords, has_labels): (usize, bool),
    origin: &str,
) -> Result<()> {
    let name = output.name().to_owned();
    let bytes = output.finish()?;
    let codewords = counted(codewords as u64, "codeword");
    let labels = if has_labels { " with labels" } else { "" };
    terminal::summarize(&format!(
        "{name}: {form}, {codewords}{labels}, {origin}, in {}",
        size(bytes)
    ));
    Ok(())
}

/// Checks `code` against `--max-alphabet`, and holds its codewords in `scheme` if one is named.
pub fn convert(code: Code, scheme: Option<Scheme>, resources: &Resources) -> Result<Code> {
    let most = resources.max_alphabet;
    ensure!(code.used() as u64 <= most, "the code {}", too_many_symbols(most));
    let Some(scheme) = scheme.filter(|&scheme| scheme != code.scheme()) else { return Ok(code) };
    code.convert(scheme).with_context(|| format!("this {} code cannot be {scheme}", code.scheme()))
}

/// What `--table` calls a JPEG table: `dc0` to `ac3`.
pub fn jpeg_table_name(class: jpeg::Class, id: u8) -> String {
    format!("{}{id}", if class == jpeg::Class::Dc { "dc" } else { "ac" })
}
