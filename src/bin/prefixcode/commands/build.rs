//! `build`: from data or weights to a stored code.

use anyhow::{Context, Result, anyhow, bail, ensure};
use prefixcode::formats::{deflate, jpeg, vorbis, zstd};
use prefixcode::{BitOrder, Code};

use super::steps::{count, finish_code, store_code};
use crate::args::{BitOrderName, Build, BuildFormat, BuildInput};
use crate::container::{Codebook, LetterBook};
use crate::symbols::{Kind, Layout, Tally, too_many_symbols};
use crate::system::{Content, Input, Output, terminal};
use crate::text::counted;
use crate::weights;

pub fn run(args: &Build) -> Result<()> {
    let mut input = Input::open(&args.input)?;
    let output = args.target.create(Content::Binary, &[&input])?;
    let hints = args.weights.hints();
    let (source, doubt) = args.source.map_or_else(|| guess_source(args, &input), |it| (it, None));
    ensure!(
        hints.is_empty() || matches!(source, BuildInput::Weights),
        "--columns, --decimal-mark and --skip-lines are for weights only"
    );
    let count_data = |input: &mut Input, layout: Layout| -> Result<_> {
        Ok((count(input, layout, args.threads.count, &args.resources)?, vec![], layout.name()))
    };
    let (tally, warnings, read_as) = match source {
        BuildInput::Data(kind) => count_data(&mut input, kind.into())?,
        BuildInput::Npy => {
            let layout = Layout::of_npy(input.head()).map_err(|error| input.blame(error))?;
            count_data(&mut input, layout)?
        }
        BuildInput::Weights => {
            terminal::busy("reading the weights");
            let (tally, warnings) = weights::read(&input.read_all()?, &hints).map_err(|error| {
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
    for warning in warnings.iter().map(String::as_str).chain(doubt) {
        terminal::report(&format!("warning: {}: {warning}", input.name()));
    }
    Ok(())
}

/// Builds the code that `args` ask for, and writes it. `origin` names the input for the summary.
fn store(args: &Build, tally: Tally, mut output: Output, origin: &str) -> Result<()> {
    let options = args.resources.options();
    if let Some(letters) = &args.letters {
        let book = LetterBook::build(tally, &letters.0, &options)?;
        book.write(&mut output)?;
        let form = counted(book.names.len() as u64, "letter");
        return finish_code(output, &form, (book.code.used(), book.vocabulary.is_some()), origin);
    }
    let code = match args.fit {
        Some(format) => build_for(format, &tally).context("no code fits that format")?,
        None => {
            let order = match args.bit_order {
                BitOrderName::Msb => BitOrder::MsbFirst,
                BitOrderName::Lsb => BitOrder::LsbFirst,
            };
            tally.build(args.scheme, &options.max_length(args.max_length).bit_order(order))?
        }
    };
    store_code(&Codebook { code, vocabulary: tally.vocabulary }, output, origin)
}

/// What the input seems to hold, and a warning if it could well be something else.
fn guess_source(args: &Build, input: &Input) -> (BuildInput, Option<&'static str>) {
    let extension = args.input.extension().unwrap_or_default();
    let is_table = ["csv", "tsv"].iter().any(|table| extension.eq_ignore_ascii_case(table));
    if is_table || !args.weights.hints().is_empty() {
        return (BuildInput::Weights, None);
    }
    if let Some(kind) = Kind::from_extension(&args.input) {
        return (BuildInput::Data(kind), None);
    }
    let guess = weights::guess(input.head());
    let source = match args.fit {
        _ if guess.is_weights => BuildInput::Weights,
        // The tools that `--for` names code bytes.
        Some(_) => BuildInput::Data(Kind::Bytes),
        None => BuildInput::Data(Kind::guess(&args.input, input.head())),
    };
    (source, guess.doubt)
}

/// The code for `tally` that `export` can write in `format`.
fn build_for(format: BuildFormat, tally: &Tally) -> Result<Code> {
    // The check comes first, since a weight for every id below a large one would take much memory.
    let symbols: u64 = match format {
        BuildFormat::Deflate => 286,
        BuildFormat::Jpeg | BuildFormat::Zstd => 256,
        BuildFormat::Vorbis => (1 << 24) - 1,
    };
    let used = || tally.ids.iter().zip(&tally.counts).filter(|(_, count)| **count > 0);
    if let Some((id, _)) = used().rfind(|(id, _)| u64::from(**id) >= symbols) {
        bail!("symbol {id} is past the format's last, {}", symbols - 1);
    }
    let mut weights = vec![0; tally.alphabet().min(symbols) as usize];
    used().for_each(|(&id, &count)| weights[id as usize] = count);
    Ok(match format {
        BuildFormat::Deflate => {
            ensure!(tally.vocabulary.is_none(), "DEFLATE's symbols are numbers, not texts");
            deflate::build(&weights, &[])?.literals
        }
        BuildFormat::Jpeg => jpeg::build(&weights)?,
        BuildFormat::Zstd => zstd::build(&weights)?,
        BuildFormat::Vorbis => vorbis::build(&weights)?,
    })
}
