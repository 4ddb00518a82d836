//! One module a command, and the steps that several share.

mod build;
mod compare;
mod decode;
mod encode;
mod export;
mod import;
mod inspect;

use std::io::Write;
use std::num::NonZeroUsize;

use anyhow::{Context, Result, ensure};
use clap::CommandFactory;
use prefixcode::formats::jpeg;
use prefixcode::{Code, Scheme};

use crate::args::{Arguments, Command, Completions, Resources, Target};
use crate::container::Codebook;
use crate::symbols::{Block, BlockCount, Blocks, Counter, Kind, Tally, too_many_symbols};
use crate::system::{Content, Input, Output, map_in_order, terminal};
use crate::text::counted;

pub fn run(command: Command) -> Result<()> {
    match command {
        Command::Compare(args) => compare::run(&args),
        Command::Encode(args) => encode::run(&args),
        Command::Decode(args) => decode::run(&args),
        Command::Build(args) => build::run(&args),
        Command::Inspect(args) => inspect::run(&args),
        Command::Import(args) => import::run(&args),
        Command::Export(args) => export::run(&args),
        Command::Completions(args) => completions(&args),
    }
}

fn completions(args: &Completions) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Arguments::command(), "prefixcode", &mut script);
    write_whole(Output::standard()?, &script)
}

impl Target {
    fn create(&self, content: Content, inputs: &[&Input]) -> Result<Output> {
        Output::create(&self.output, content, self.force, inputs)
    }
}

fn write_whole(mut output: Output, bytes: &[u8]) -> Result<()> {
    output.write_all(bytes)?;
    output.finish().map(drop)
}

/// Reads `input` to its end and counts its symbols.
fn count(
    input: &mut Input,
    kind: Kind,
    threads: Option<NonZeroUsize>,
    resources: &Resources,
) -> Result<Tally> {
    input.announce("counting");
    let mut counter = Counter::new(resources.max_alphabet);
    let reduce = |block: Block| BlockCount::new(kind, &block.bytes);
    map_in_order(threads, Blocks::new(&mut *input, kind), reduce, |block| counter.add(block))
        .map_err(|error| input.blame(error))?;
    terminal::busy("building the code");
    Ok(counter.finish(kind))
}

fn load_code(input: &mut Input, resources: &Resources) -> Result<Codebook> {
    terminal::busy("loading the code");
    let head = input.head().to_vec();
    Codebook::read(&head, &mut *input, resources.limits()).map_err(|error| input.blame(error))
}

/// Stores a new code, and says what it is and what it was `made` from.
fn store_code(book: &Codebook, mut output: Output, made: &str) -> Result<()> {
    book.write(&mut output)?;
    let name = output.name().to_owned();
    let size = output.finish()?;
    terminal::summarize(&format!(
        "{name}: {}, {}{}, {made}, in {}",
        book.code.scheme(),
        counted(book.code.used() as u64, "codeword"),
        if book.vocabulary.is_some() { " with labels" } else { "" },
        crate::text::size(size)
    ));
    Ok(())
}

/// The same codewords in `scheme`, if one is asked for.
fn convert(code: Code, scheme: Option<Scheme>, resources: &Resources) -> Result<Code> {
    let used = code.used() as u64;
    ensure!(used <= resources.max_alphabet, too_many_symbols(resources.max_alphabet));
    let Some(scheme) = scheme.filter(|&scheme| scheme != code.scheme()) else { return Ok(code) };
    let converted = code.convert(scheme);
    let converted =
        converted.with_context(|| format!("this {} code cannot be {scheme}", code.scheme()))?;
    if resources.cache_bytes.is_none() {
        return Ok(converted);
    }
    // Converting takes no options, so the room for caches is applied by loading the code again.
    Ok(Code::deserialize(&converted.serialize()?, &resources.options())?)
}

/// What `--table` calls a JPEG table.
fn jpeg_table_name(class: jpeg::Class, id: u8) -> String {
    format!("{}{id}", if class == jpeg::Class::Dc { "dc" } else { "ac" })
}
