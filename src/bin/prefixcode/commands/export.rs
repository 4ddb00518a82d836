//! `export`: from a stored code to another tool's table, with the same codewords or not at all.

use anyhow::{Context, Result, anyhow, ensure};
use clap::ValueEnum;
use prefixcode::formats::{deflate, jpeg, json, vorbis, zstd};
use prefixcode::{Code, ErrorKind, Options, Scheme};

use super::steps::{binary, load_any_code};
use super::{jpeg_table_name, load_code, write_whole};
use crate::args::{Export, ExportFormat};
use crate::container::AnyCode;
use crate::system::{Content, Input, Output, terminal};

/// BFINAL 1 and BTYPE 2: the three bits that open a last, dynamic block.
const LAST_DYNAMIC_BLOCK: u8 = 0b101;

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
        code => binary(code).map_err(|error| input.blame(error))?,
    };
    let distances = match &mut distances {
        Some(input) => load_code(input, &args.resources)?.code,
        None => Code::build(&[], Scheme::CanonicalTable, &Options::new())?,
    };

    let table = write(args.to, &book.code, &distances, slot).map_err(|error| {
        input.blame(match (error.kind(), args.to.to_possible_value()) {
            (ErrorKind::Unsupported, Some(format)) => {
                anyhow!("{error}; `build --for {}` makes a code that fits", format.get_name())
            }
            _ => error.into(),
        })
    })?;
    write_whole(output, &table)?;
    if book.vocabulary.is_some() {
        terminal::summarize(
            "The table has ids, not labels; `inspect --json` gives each id's label.",
        );
    }
    Ok(())
}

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
