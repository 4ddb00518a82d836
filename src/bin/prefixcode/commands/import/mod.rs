//! `import`: from another tool's table to a stored code.

mod wrappers;

use anyhow::{Context, Result, bail, ensure};
use prefixcode::Code;
use prefixcode::formats::{deflate, hpack, jpeg, json, vorbis, zstd};

use super::{convert, jpeg_table_name, store_code};
use crate::args::{Import, ImportFormat};
use crate::system::{Content, Input};
use crate::text::{self, excerpt};
use crate::weights;

pub fn run(args: &Import) -> Result<()> {
    use ImportFormat::{Deflate, DeflateFixed, Hpack, Jpeg};
    let fixed = matches!(args.from, DeflateFixed | Hpack);
    ensure!(!fixed || args.file.is_none(), "that code is fixed, so it is read from no file");
    ensure!(fixed || args.file.is_some(), "name the file to import, or - for standard input");
    let has_tables = matches!(args.from, Deflate | DeflateFixed | Jpeg);
    ensure!(has_tables || args.table.is_none(), "--table is for DEFLATE and JPEG only");

    let mut input = args.file.as_deref().map(Input::open).transpose()?;
    let output = args.target.create(Content::Binary, &Vec::from_iter(&input))?;
    let table = args.table.as_deref().map(str::to_lowercase);
    let code = match &mut input {
        Some(input) => {
            let bytes = input.read_all()?;
            ensure!(
                !bytes.is_empty() || args.from == ImportFormat::Vorbis,
                "{}: is empty",
                input.name()
            );
            read(args.from, &bytes, table.as_deref()).map_err(|error| input.blame(error))?
        }
        None => read(args.from, &[], table.as_deref())?,
    };
    store_code(&convert(code, args.scheme, &args.resources)?.into(), output, "imported")
}

fn read(format: ImportFormat, bytes: &[u8], table: Option<&str>) -> Result<Code> {
    Ok(match format {
        ImportFormat::Deflate => pick_deflate(first_deflate_block(bytes)?, table)?,
        ImportFormat::DeflateFixed => pick_deflate(deflate::fixed()?, table)?,
        ImportFormat::Jpeg => pick_jpeg(jpeg::import(bytes)?, table)?,
        ImportFormat::Zstd => zstd::import(wrappers::zstd_tree(bytes)?)?.0,
        ImportFormat::Vorbis => vorbis::import(&vorbis_lengths(bytes)?)?,
        ImportFormat::Hpack => hpack::fixed()?,
        ImportFormat::Json => json::import(text::strict_json(&text::decode(bytes)?).as_bytes())?,
    })
}

fn first_deflate_block(bytes: &[u8]) -> Result<deflate::Codes> {
    let stream = wrappers::deflate_stream(bytes)?;
    let first = stream.first().context("ends before its first block")?;
    match first >> 1 & 3 {
        0 => bail!("its first block is stored as it is, and has no codes"),
        1 => Ok(deflate::fixed()?),
        2 => Ok(deflate::import(stream, 3)?.0),
        _ => bail!("is not DEFLATE: its first block has the reserved type 3"),
    }
}

fn pick_deflate(codes: deflate::Codes, table: Option<&str>) -> Result<Code> {
    match table {
        None | Some("literals") => Ok(codes.literals),
        Some("distances") => Ok(codes.distances),
        Some(other) => bail!("--table is literals or distances, not {}", excerpt(other)),
    }
}

fn pick_jpeg(mut tables: Vec<jpeg::Table>, wanted: Option<&str>) -> Result<Code> {
    ensure!(!tables.is_empty(), "has no Huffman table");
    let names: Vec<String> = tables.iter().map(|it| jpeg_table_name(it.class, it.id)).collect();
    let is_wanted =
        |&at: &usize| wanted.is_none_or(|it| it == names[at] || it.parse() == Ok(at + 1));
    if let [at] = (0..names.len()).filter(is_wanted).collect::<Vec<_>>()[..] {
        return Ok(tables.swap_remove(at).code);
    }
    let listed: Vec<String> =
        (1..).zip(&names).map(|(at, name)| format!("{at} ({name})")).collect();
    bail!("pick one of its tables with --table, by position or by name: {}", listed.join(", "))
}

/// Lengths are at most 32, so as bytes they never look like digits or letters.
fn vorbis_lengths(bytes: &[u8]) -> Result<Vec<u8>> {
    if !bytes.iter().any(u8::is_ascii_alphanumeric) {
        return Ok(bytes.to_vec());
    }
    ensure!(!bytes.starts_with(b"OggS"), "is a whole Ogg stream, not one codebook's lengths");
    weights::lengths::read(bytes)
}
