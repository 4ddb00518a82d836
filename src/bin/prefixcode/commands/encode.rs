//! `encode`: one pass to count and one to encode, or only the second if the code is given.

use anyhow::{Result, bail, ensure};
use prefixcode::Scheme;

use super::{convert, count, load_code};
use crate::args::Encode;
use crate::container::{BlockEncoder, Codebook, Writer};
use crate::symbols::{Block, Blocks, Kind};
use crate::system::{Content, Input, is_standard, map_in_order, terminal};
use crate::text::{counted, size};

pub fn run(args: &Encode) -> Result<()> {
    let both_standard = is_standard(&args.file) && args.code.as_deref().is_some_and(is_standard);
    ensure!(!both_standard, "the file and the code cannot both be standard input");
    let mut input = Input::open(&args.file)?;
    let mut code_input = args.code.as_deref().map(Input::open).transpose()?;
    let inputs: Vec<&Input> = std::iter::once(&input).chain(&code_input).collect();
    let mut output = args.target.create(Content::Binary, &inputs)?;

    let mut kind = args.kind.or(Kind::from_extension(&args.file));
    let book = match &mut code_input {
        Some(code_input) => given_code(code_input, kind, args)?,
        None => {
            let kind = *kind.get_or_insert(Kind::guess(&args.file, input.head()));
            input.rewind()?;
            let tally = count(&mut input, kind, args.threads.count, &args.resources)?;
            input.rewind()?;
            let scheme = args.scheme.unwrap_or(Scheme::CanonicalTable);
            Codebook {
                code: tally.build(scheme, &args.resources.options())?,
                vocabulary: tally.vocabulary,
            }
        }
    };
    let encoder = BlockEncoder::new(&book);
    let kind = kind.unwrap_or_else(|| best_kind(&book, &encoder, &input));

    let mut writer = Writer::start(&mut output, Some(kind), &book)?;
    let mut literals = 0;
    input.announce("encoding");
    map_in_order(
        args.threads.count,
        Blocks::new(&mut input, kind),
        |block| encoder.encode(kind, &block),
        |block| {
            literals += block.literals;
            writer.write(&block)
        },
    )
    .map_err(|error| input.blame(error))?;
    let original = writer.total();
    writer.finish()?;
    let encoded = output.finish()?;

    if literals > 0 {
        let symbols = counted(literals, "symbol");
        terminal::report(&format!("warning: {symbols} with no codeword went in uncompressed"));
    }
    let share = match original {
        0 => String::new(),
        _ => format!(" ({:.1}%)", 100.0 * encoded as f64 / original as f64),
    };
    let (name, kind) = (input.name(), kind.name());
    terminal::summarize(&format!(
        "{name} as {kind}: {} to {}{share}",
        size(original),
        size(encoded)
    ));
    Ok(())
}

fn given_code(input: &mut Input, kind: Option<Kind>, args: &Encode) -> Result<Codebook> {
    let Codebook { code, mut vocabulary } = load_code(input, &args.resources)?;
    match kind {
        // Numbers in a file are the ids themselves.
        Some(Kind::U16 | Kind::U32) => vocabulary = None,
        Some(Kind::Words) if vocabulary.is_none() => bail!(
            "{} is a code for numbers and knows no words; make one with `build --as words`",
            input.name()
        ),
        _ => {}
    }
    Ok(Codebook {
        code: convert(code, args.scheme, &args.resources).map_err(|error| input.blame(error))?,
        vocabulary,
    })
}

/// A code does not record what it was built from, so this is the kind under which it makes the
/// start of the input smallest. If none will do, it is the likeliest, for the error to speak of.
fn best_kind(book: &Codebook, encoder: &BlockEncoder, input: &Input) -> Kind {
    // Bytes, and the few symbols that DEFLATE and HPACK add to them.
    let candidates: &[Kind] = match (&book.vocabulary, book.code.alphabet()) {
        (Some(_), _) => &[Kind::Words, Kind::Chars],
        (None, ..=288) => &[Kind::Bytes, Kind::Chars, Kind::U32, Kind::U16],
        (None, _) => &[Kind::Chars, Kind::Bytes, Kind::U32, Kind::U16],
    };
    let trial = |&kind: &Kind| {
        let head = input.head();
        let bytes = if input.is_short() { head } else { &head[..kind.cut(head)] };
        let block = Block { offset: 0, bytes: bytes.to_vec() };
        let encoded =
            encoder.encode(kind, &block).ok().filter(|_| bytes.len() % kind.width() == 0)?;
        Some((kind, encoded.payload.len()))
    };
    candidates
        .iter()
        .filter_map(trial)
        .min_by_key(|&(_, size)| size)
        .map_or(candidates[0], |best| best.0)
}
