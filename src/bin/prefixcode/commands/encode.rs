//! `encode`: under a code that is built or given, as compressed arrays, or adaptively.
//!
//! Building a code, or a vocabulary for arrays of words, takes a first pass to count the symbols.
//! Every other way reads the input once.

use anyhow::{Result, bail};
use prefixcode::Scheme;

use super::steps::{convert, count, load_code, open_with_code};
use crate::args::Encode;
use crate::container::{
    AdaptiveWriter, ArrayEncoder, Codebook, CodedEncoder, Coding, EncodedBlock, FileWriter, Totals,
    array_block_size,
};
use crate::symbols::{BLOCK_SIZE, Block, Blocks, Kind, Layout, Tally, Vocabulary};
use crate::system::{Content, Input, Output, map_in_order, terminal};
use crate::text::{counted, size};

pub fn run(args: &Encode) -> Result<()> {
    let (mut input, mut code_input) = open_with_code(&args.file, args.code.as_deref())?;
    let inputs: Vec<&Input> = std::iter::once(&input).chain(&code_input).collect();
    let mut output = args.target.create(Content::Binary, &inputs)?;

    let named = args.reading.map(|reading| reading.layout(input.head())).transpose();
    let named = named.map_err(|error| input.blame(error))?;
    let layout = named.unwrap_or_else(|| match args.scheme {
        Some(_) => Kind::guess(&args.file, input.head()).into(),
        None => Layout::guess(&args.file, input.head()),
    });
    let mut job = Job { args, layout, input: &mut input, output: &mut output };
    let totals = match &mut code_input {
        Some(code_input) => {
            let named = named.or(Kind::from_extension(&args.file).map(Layout::from));
            let book = given_code(code_input, named.map(|layout| layout.kind), args)?;
            let encoder = CodedEncoder::new(&book);
            job.layout = named.unwrap_or_else(|| best_kind(&book, &encoder, job.input).into());
            job.under_code(&book, &encoder)
        }
        None if args.adaptive => job.adaptively(),
        None if args.array || (args.scheme.is_none() && layout.is_array_by_default()) => {
            job.in_arrays()
        }
        None => job.under_new_code(),
    }?;
    let read_as = job.layout.name();
    let encoded = output.finish()?;
    report(args, &totals, &format!("{} as {read_as}", input.name()), encoded);
    Ok(())
}

/// One run of `encode`. It has a method for each way of encoding.
struct Job<'a> {
    args: &'a Encode,
    layout: Layout,
    input: &'a mut Input,
    output: &'a mut Output,
}

impl Job<'_> {
    /// Counts the symbols, and goes back to the start.
    fn first_pass(&mut self) -> Result<Tally> {
        self.input.rewind()?;
        let tally = count(self.input, self.layout, self.args.threads.count, &self.args.resources)?;
        self.input.rewind()?;
        Ok(tally)
    }

    fn under_new_code(&mut self) -> Result<Totals> {
        let scheme = self.args.scheme.unwrap_or(Scheme::CanonicalTable);
        let book = Codebook::build(self.first_pass()?, scheme, &self.args.resources.options())?;
        self.under_code(&book, &CodedEncoder::new(&book))
    }

    fn under_code(&mut self, book: &Codebook, encoder: &CodedEncoder) -> Result<Totals> {
        let kind = self.layout.kind;
        let coding =
            if self.args.omit_code { Coding::OmittedCode(book) } else { Coding::OwnCode(book) };
        self.in_parallel(coding, BLOCK_SIZE, |block| encoder.encode(kind, &block))
    }

    fn in_arrays(&mut self) -> Result<Totals> {
        let kind = self.layout.kind;
        let words = if kind == Kind::Words { self.first_pass()?.vocabulary } else { None };
        let encoder = ArrayEncoder::new(kind, words.as_ref());
        self.in_parallel(Coding::Arrays(words.as_ref()), array_block_size(kind), |block| {
            encoder.encode(&block)
        })
    }

    /// Writes the file, where `encode` turns each block into its payload on any thread.
    fn in_parallel(
        &mut self,
        coding: Coding,
        block_size: usize,
        encode: impl Fn(Block) -> Result<EncodedBlock> + Sync,
    ) -> Result<Totals> {
        let mut writer = FileWriter::start(&mut *self.output, self.layout.kind, coding)?;
        self.input.announce("encoding");
        let blocks = Blocks::new(&mut *self.input, self.layout, block_size);
        map_in_order(self.args.threads.count, block_size, blocks, encode, |block| {
            writer.write(&block)
        })
        .map_err(|error| self.input.blame(error))?;
        writer.finish()
    }

    fn adaptively(&mut self) -> Result<Totals> {
        let limits = self.args.resources.limits_with(self.args.adaptive_memory);
        let mut encoder = AdaptiveWriter::new(self.layout.kind, &limits)?;
        let mut writer = FileWriter::start(&mut *self.output, self.layout.kind, Coding::Adaptive)?;
        self.input.announce("encoding");
        let outcome = Blocks::new(&mut *self.input, self.layout, BLOCK_SIZE)
            .try_for_each(|block| writer.write(&encoder.encode(&block?)?));
        outcome.map_err(|error| self.input.blame(error))?;
        writer.finish()
    }
}

/// Prints the warnings and, to a terminal, the sizes of `source` before and after encoding.
fn report(args: &Encode, totals: &Totals, source: &str, encoded_bytes: u64) {
    let Totals { original_bytes, code_bytes, literals } = *totals;
    if literals > 0 {
        let symbols = counted(literals, "symbol");
        terminal::report(&format!("warning: {symbols} with no codeword went in uncompressed"));
    }
    if args.code.is_some() && !args.omit_code && code_bytes > original_bytes {
        terminal::report(&format!(
            "warning: the code takes {} in the output, more than the {} of data; \
             --omit-code leaves it out, and `decode --code` then needs it",
            size(code_bytes),
            size(original_bytes)
        ));
    }
    let share = match original_bytes {
        0 => String::new(),
        _ => format!(" ({:.1}%)", 100.0 * encoded_bytes as f64 / original_bytes as f64),
    };
    terminal::summarize(&format!(
        "{source}: {} to {}{share}",
        size(original_bytes),
        size(encoded_bytes)
    ));
}

/// Loads the code of `--code`, for a file of `kind` if that is known.
fn given_code(input: &mut Input, kind: Option<Kind>, args: &Encode) -> Result<Codebook> {
    let Codebook { code, mut vocabulary } = load_code(input, &args.resources)?;
    match kind {
        Some(kind) if kind.needs_vocabulary() && vocabulary.is_none() => bail!(
            "{} is a code for numbers and knows no {}; make one with `build --as {}`",
            input.name(),
            if kind == Kind::Words { "words" } else { "values of 64 bits" },
            kind.name()
        ),
        // The numbers in such a file are the ids themselves, whatever labels the code gives them.
        Some(kind @ Kind::Integers(_)) if !kind.needs_vocabulary() => vocabulary = None,
        _ => {}
    }
    let code = convert(code, args.scheme, &args.resources).map_err(|error| input.blame(error))?;
    Ok(Codebook { code, vocabulary })
}

/// A code does not record the kind that it was built from. This tries each likely kind on the start
/// of the input, and gives the one that encodes it smallest. If none works, it gives the likeliest,
/// so that the error which follows names that kind.
fn best_kind(book: &Codebook, encoder: &CodedEncoder, input: &Input) -> Kind {
    /// An alphabet of bytes, and of the few symbols that DEFLATE and HPACK add to them.
    const BYTE_ALPHABET: u64 = 288;
    let has_wide_numbers =
        |texts: &Vocabulary| texts.len() > 0 && texts.iter().all(|text| text.len() == 8);
    let candidates: &[Kind] = match (&book.vocabulary, book.code.alphabet()) {
        (Some(texts), _) if has_wide_numbers(texts) => &[Kind::Words, Kind::Chars, Kind::U64],
        (Some(_), _) => &[Kind::Words, Kind::Chars],
        (None, ..=BYTE_ALPHABET) => &[Kind::Bytes, Kind::Chars, Kind::U32, Kind::U16],
        (None, _) => &[Kind::Chars, Kind::Bytes, Kind::U32, Kind::U16],
    };
    let trial = |&kind: &Kind| {
        let head = input.head();
        let bytes = if input.is_short() { head } else { &head[..kind.cut(head)] };
        let block = Block { offset: 0, bytes: bytes.to_vec(), is_raw: false };
        let encoded =
            encoder.encode(kind, &block).ok().filter(|_| bytes.len() % kind.width() == 0)?;
        // Unknown texts become literals, so any file of the right size encodes as u64. That kind
        // counts only if the code knows every value.
        (kind != Kind::U64 || encoded.literals == 0).then_some((kind, encoded.payload.len()))
    };
    let best = candidates.iter().filter_map(trial).min_by_key(|&(_, size)| size);
    best.map_or(candidates[0], |(kind, _)| kind)
}
