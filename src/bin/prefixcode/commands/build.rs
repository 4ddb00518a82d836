//! `build`: from data or weights to a stored code.

use anyhow::{Context, Result, anyhow, ensure};
use prefixcode::formats::{deflate, jpeg, vorbis, zstd};
use prefixcode::{BitOrder, Code};

use super::steps::{count, finish_code, store_code};
use crate::args::{Build, Fit, Order, Source};
use crate::container::{Codebook, LetterBook};
use crate::symbols::{Kind, Layout, Tally, too_many_symbols};
use crate::system::{Content, Input, Output, terminal};
use crate::text::counted;
use crate::weights;

/// The entries of a Vorbis codebook, the largest alphabet of any format.
const LARGEST_FORMAT: u64 = 1 << 24;

pub fn run(args: &Build) -> Result<()> {
    let mut input = Input::open(&args.input)?;
    let output = args.target.create(Content::Binary, &[&input])?;
    let source = args.source.unwrap_or_else(|| guess_source(args, &input));
    let count_data = |input: &mut Input, layout: Layout| -> Result<_> {
        Ok((count(input, layout, args.threads.count, &args.resources)?, vec![], layout.name()))
    };
    let (tally, warnings, read_as) = match source {
        Source::Data(kind) => count_data(&mut input, kind.into())?,
        Source::Npy => {
            let layout = Layout::of_npy(input.head()).map_err(|error| input.blame(error))?;
            count_data(&mut input, layout)?
        }
        Source::Weights => {
            terminal::busy("reading the weights");
            let (tally, warnings) = weights::read(&input.read_all()?).map_err(|error| {
                input.blame(match args.source {
                    Some(_) => error,
                    None => anyhow!("{error} (it was taken for weights; if it is data, use --as)"),
                })
            })?;
            (tally, warnings, "weights")
        }
    };
    let most = args.resources.max_alphabet;
    ensure!(tally.ids.len() as u64 <= most, "{}: {}", input.name(), too_many_symbols(most));
    store(args, tally, output, &format!("from {} as {read_as}", input.name()))?;
    for warning in warnings {
        terminal::report(&format!("warning: {}: {warning}", input.name()));
    }
    Ok(())
}

/// Builds the code that `args` ask for, and writes it. `made` says what it was made from.
fn store(args: &Build, tally: Tally, mut output: Output, made: &str) -> Result<()> {
    let options = args.resources.options();
    if let Some(letters) = &args.letters {
        let book = LetterBook::build(tally, &letters.0, &options)?;
        book.write(&mut output)?;
        let sort = counted(book.names.len() as u64, "letter");
        return finish_code(output, &sort, (book.code.used(), book.vocabulary.is_some()), made);
    }
    let code = match args.fit {
        Some(format) => build_for(format, &tally).context("no code fits that format")?,
        None => {
            let order = match args.bit_order {
                Order::Msb => BitOrder::MsbFirst,
                Order::Lsb => BitOrder::LsbFirst,
            };
            tally.build(args.scheme, &options.max_length(args.max_length).bit_order(order))?
        }
    };
    store_code(&Codebook { code, vocabulary: tally.vocabulary }, output, made)
}

fn guess_source(args: &Build, input: &Input) -> Source {
    let extension = args.input.extension().unwrap_or_default();
    let is_table = ["csv", "tsv"].iter().any(|table| extension.eq_ignore_ascii_case(table));
    match Kind::from_extension(&args.input) {
        Some(kind) => Source::Data(kind),
        None if is_table || weights::seems_likely(input.head()) => Source::Weights,
        None if args.fit.is_some() => Source::Data(Kind::Bytes),
        None => Source::Data(Kind::guess(&args.input, input.head())),
    }
}

fn build_for(format: Fit, tally: &Tally) -> Result<Code> {
    let alphabet = tally.alphabet();
    ensure!(alphabet <= LARGEST_FORMAT, "symbol {} is outside its alphabet", alphabet - 1);
    let weights = tally.dense();
    Ok(match format {
        Fit::Deflate => {
            ensure!(tally.vocabulary.is_none(), "DEFLATE's symbols are numbers, not texts");
            deflate::build(&weights, &[])?.literals
        }
        Fit::Jpeg => jpeg::build(&weights)?,
        Fit::Zstd => zstd::build(&weights)?,
        Fit::Vorbis => vorbis::build(&weights)?,
    })
}
