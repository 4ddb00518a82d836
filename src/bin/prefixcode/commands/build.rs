//! `build`: from data or weights to a stored code.

use anyhow::{Context, Result, anyhow, ensure};
use prefixcode::formats::{deflate, jpeg, vorbis, zstd};
use prefixcode::{BitOrder, Code};

use super::{count, store_code};
use crate::args::{Build, Fit, Order, Source};
use crate::container::Codebook;
use crate::symbols::{Kind, Tally, too_many_symbols};
use crate::system::{Content, Input, terminal};
use crate::weights;

/// The entries of a Vorbis codebook, the largest alphabet of any format.
const LARGEST_FORMAT: u64 = 1 << 24;

pub fn run(args: &Build) -> Result<()> {
    let mut input = Input::open(&args.input)?;
    let output = args.target.create(Content::Binary, &[&input])?;
    let source = args.source.unwrap_or_else(|| guess_source(args, &input));
    let (tally, warnings, read_as) = match source {
        Source::Data(kind) => {
            (count(&mut input, kind, args.threads.count, &args.resources)?, vec![], kind.name())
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
    let code = match args.fit {
        Some(format) => build_for(format, &tally).context("no code fits that format")?,
        None => {
            let order = match args.bit_order {
                Order::Msb => BitOrder::MsbFirst,
                Order::Lsb => BitOrder::LsbFirst,
            };
            tally.build(
                args.scheme,
                &args.resources.options().max_length(args.max_length).bit_order(order),
            )?
        }
    };
    let made = format!("from {} as {read_as}", input.name());
    store_code(&Codebook { code, vocabulary: tally.vocabulary }, output, &made)?;
    for warning in warnings {
        terminal::report(&format!("warning: {}: {warning}", input.name()));
    }
    Ok(())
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
