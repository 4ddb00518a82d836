//! `export`: from a stored code to another tool's table, with the same codewords or not at all.

use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::ValueEnum;
use prefixcode::formats::{deflate, jpeg, json, vorbis, zstd};
use prefixcode::{Code, Codeword, ErrorKind, Options, Scheme};

use super::steps::{jpeg_table_name, load_any_code, load_code, require_binary, write_whole};
use crate::args::{Export, ExportFormat};
use crate::container::{AnyCode, Codebook};
use crate::system::{Content, Input, Output, terminal};
use crate::text::quoted;

/// BFINAL 1 and BTYPE 2: the three bits that open a last, dynamic block.
const LAST_DYNAMIC_BLOCK: u8 = 0b101;
/// The largest symbol of a JPEG DC table, which only a lossless decoder takes.
const LOSSLESS_DC_SYMBOL: u32 = 16;
const IDS_NOT_LABELS: &str =
    "the table has ids, not labels; `inspect --json` gives each id's label";

pub fn run(args: &Export) -> Result<()> {
    ensure!(args.table.is_none() || args.to == ExportFormat::Jpeg, "--table is for JPEG only");
    let takes_distances = args.to == ExportFormat::Deflate;
    ensure!(args.distances.is_none() || takes_distances, "--distances is for DEFLATE only");
    let slot = jpeg_slot(args.table.as_deref().unwrap_or("ac0"))?;

    let mut input = Input::open(&args.code)?;
    let mut distances = args.distances.as_deref().map(Input::open).transpose()?;
    let content = if args.to == ExportFormat::Json { Content::Text } else { Content::Binary };
    let inputs: Vec<&Input> = std::iter::once(&input).chain(&distances).collect();
    let output = Output::create(&args.output, content, args.force, &inputs)?;
    let book = match load_any_code(&mut input, &args.resources)? {
        AnyCode::Letters(book) if args.to == ExportFormat::Stored => {
            return write_whole(output, &book.library_bytes().map_err(|error| input.blame(error))?);
        }
        code => require_binary(code).map_err(|error| input.blame(error))?,
    };
    let distances = distances.as_mut().map(|input| load_code(input, &args.resources));
    let distances = distance_code(distances.transpose()?)?;
    let (code, hides_labels) = code_to_export(book, args.to).map_err(|error| input.blame(error))?;

    let is_dc_table = args.to == ExportFormat::Jpeg && slot.0 == jpeg::Class::Dc;
    let largest_dc_symbol = is_dc_table.then(|| code.codewords().last()).flatten().map(|it| it.0);
    let table = write(args.to, &code, &distances, slot).map_err(|error| {
        input.blame(match (error.kind(), args.to.to_possible_value()) {
            (ErrorKind::Unsupported, _) if largest_dc_symbol > Some(LOSSLESS_DC_SYMBOL) => {
                anyhow!("{error}; an AC table, such as --table ac0, takes any byte")
            }
            (ErrorKind::Unsupported, Some(format)) => {
                anyhow!("{error}; `build --for {}` makes a code that fits", format.get_name())
            }
            _ => error.into(),
        })
    })?;
    write_whole(output, &table)?;
    if largest_dc_symbol == Some(LOSSLESS_DC_SYMBOL) {
        terminal::report("warning: only lossless JPEG allows symbol 16 in a DC table");
    }
    match args.to {
        _ if !hides_labels => {}
        ExportFormat::Vorbis => terminal::report(&format!("warning: {IDS_NOT_LABELS}")),
        _ => terminal::summarize(&format!("Note: {IDS_NOT_LABELS}.")),
    }
    Ok(())
}

/// The code whose symbols the other tool will see, and whether they are the ids of labels.
///
/// Another tool reads symbol 101 as the letter `e`. So if every label is one byte, those bytes
/// become the symbols. Longer labels are refused by DEFLATE, JPEG and zstd, whose symbols are
/// bytes. Vorbis then gets the ids, and JSON and the stored code always do.
fn code_to_export(book: Codebook, format: ExportFormat) -> Result<(Code, bool)> {
    let Some(vocabulary) = &book.vocabulary else { return Ok((book.code, false)) };
    if matches!(format, ExportFormat::Json | ExportFormat::Stored) {
        return Ok((book.code, true));
    }
    if let Some(label) = vocabulary.iter().find(|label| label.len() != 1) {
        ensure!(
            format == ExportFormat::Vorbis,
            "that format's symbols are bytes, and the label {} is not one byte; to export the \
             labels' ids instead, first export the code --to stored",
            quoted(label)
        );
        return Ok((book.code, true));
    }
    let bytes: Vec<usize> = vocabulary.iter().map(|label| label[0].into()).collect();
    let mut codewords = vec![Codeword::default(); bytes.iter().max().map_or(0, |last| last + 1)];
    for (id, codeword) in book.code.codewords() {
        codewords[*bytes.get(id as usize).context("has a codeword without a label")?] = codeword;
    }
    Ok((Code::from_codewords(&codewords, &Options::new())?, false))
}

/// The distance code of a DEFLATE header. RFC 1951 lets a block without matches have none, but some
/// decoders refuse that, so such a block gets two unused codewords of one bit, as it does from
/// zlib.
fn distance_code(given: Option<Codebook>) -> Result<Code> {
    match given {
        Some(Codebook { vocabulary: Some(_), .. }) => {
            bail!("the symbols of a distance code are the numbers 0 to 29, not labels")
        }
        Some(book) if book.code.used() > 0 => Ok(book.code),
        _ => Ok(Code::from_lengths(&[1, 1], Scheme::CanonicalTable, &Options::new())?),
    }
}

/// The class and the id of the JPEG table that `--table` names.
fn jpeg_slot(name: &str) -> Result<(jpeg::Class, u8)> {
    let classes = [jpeg::Class::Dc, jpeg::Class::Ac];
    let mut slots = classes.into_iter().flat_map(|class| (0..4).map(move |id| (class, id)));
    slots
        .find(|&(class, id)| jpeg_table_name(class, id).eq_ignore_ascii_case(name))
        .context("--table is one of dc0 to dc3 and ac0 to ac3")
}

fn write(
    format: ExportFormat,
    code: &Code,
    distances: &Code,
    (class, id): (jpeg::Class, u8),
) -> prefixcode::Result<Vec<u8>> {
    match format {
        ExportFormat::Deflate => {
            let mut header = vec![0; 1 + deflate::HEADER_BOUND];
            header[0] = LAST_DYNAMIC_BLOCK;
            let bits = deflate::export(code, distances, &mut header, 3)?;
            header.truncate(bits.div_ceil(8) as usize);
            Ok(header)
        }
        ExportFormat::Jpeg => jpeg::export(&[jpeg::Table { class, id, code }]),
        ExportFormat::Zstd => zstd::export(code),
        ExportFormat::Vorbis => vorbis::export(code),
        ExportFormat::Json => Ok(format!("{}\n", json::export(code)?.trim_end()).into_bytes()),
        ExportFormat::Stored => code.serialize(),
    }
}
