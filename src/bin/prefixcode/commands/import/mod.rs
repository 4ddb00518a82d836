//! `import`: from another tool's table to a stored code.
//!
//! The library reads the tables themselves. The modules here find a table inside the file that
//! holds it, reading that file no further than they must.

mod blocks;
mod deflate;
mod source;
mod zip;
mod zstd;

use std::io::{BufReader, Read};
use std::path::Path;

use anyhow::{Result, bail, ensure};
use prefixcode::Code;
use prefixcode::formats::deflate::Codes;
use prefixcode::formats::{self, hpack, jpeg, json, vorbis};

use super::steps::{convert, jpeg_table_name, store_code};
use crate::args::{Import, ImportFormat};
use crate::symbols::too_many_symbols;
use crate::system::{Content, Input, is_standard};
use crate::text::{self, FileKind, excerpt};
use crate::weights;
use source::Source;

pub fn run(args: &Import) -> Result<()> {
    use ImportFormat::{Deflate, DeflateFixed, Hpack, Jpeg, JpegFixed};
    let fixed = matches!(args.from, DeflateFixed | JpegFixed | Hpack);
    ensure!(!fixed || args.file.is_none(), "that code is fixed, so it is read from no file");
    let has_tables = matches!(args.from, Deflate | DeflateFixed | Jpeg | JpegFixed);
    ensure!(has_tables || args.table.is_none(), "--table is for DEFLATE and JPEG only");
    ensure!(fixed || args.file.is_some(), "name the file to import, or - for standard input");

    let mut input = args.file.as_deref().map(Input::open).transpose()?;
    let output = args.target.create(Content::Binary, &Vec::from_iter(&input))?;
    let table = args.table.as_deref().map(str::to_lowercase);
    let code = match input.as_mut().zip(args.file.as_deref()) {
        Some((input, path)) => {
            read(args, input, path, table.as_deref()).map_err(|error| input.blame(error))?
        }
        None if args.from == DeflateFixed => {
            pick_deflate(formats::deflate::fixed()?, table.as_deref())?
        }
        None if args.from == JpegFixed => pick_jpeg(typical_jpeg_tables()?, table.as_deref())?,
        None => hpack::fixed()?,
    };
    store_code(&convert(code, args.scheme, &args.resources)?.into(), output, "imported")
}

/// The code in `input`, which was opened from `path`. `table` is `--table` in lower case.
fn read(args: &Import, input: &mut Input, path: &Path, table: Option<&str>) -> Result<Code> {
    use FileKind::{Gzip, Jpeg, Png, Text, Zip, Zstd, ZstdDictionary};
    let (format, most) = (args.from, args.resources.max_alphabet);
    ensure!(!input.head().is_empty() || format == ImportFormat::Vorbis, "is empty");
    let kind = FileKind::of(input.head());
    match (format, kind) {
        (ImportFormat::Deflate, Some(Gzip | Png | Zip)) => {
            pick_deflate(deflate::first_codes(&mut Source::new(input), kind)?, table)
        }
        (ImportFormat::Deflate, _) => {
            // A program or a script may carry an archive at its end.
            let archive =
                Some(path).filter(|it| !is_standard(it)).and_then(zip::first_entry_offset);
            if let (Some(kind), None) = (kind, archive) {
                return refuse(kind, "DEFLATE data");
            }
            let mut source = Source::new(input);
            source.skip(archive.unwrap_or(0))?;
            pick_deflate(deflate::first_codes(&mut source, archive.map(|_| Zip))?, table)
        }
        (ImportFormat::Jpeg, None | Some(Jpeg)) => pick_jpeg(jpeg_tables(input)?, table),
        (ImportFormat::Jpeg, Some(other)) => refuse(other, "a JPEG image"),
        (ImportFormat::Zstd, None | Some(Zstd | ZstdDictionary)) => {
            zstd::first_table(&mut Source::new(input), kind)
        }
        (ImportFormat::Zstd, Some(other)) => refuse(other, "zstd data"),
        (ImportFormat::Vorbis, None | Some(Text)) => {
            let lengths = vorbis_lengths(input)?;
            ensure!(lengths.len() as u64 <= most, too_many_symbols(most));
            Ok(vorbis::import(&lengths)?)
        }
        (ImportFormat::Vorbis, Some(other)) => refuse(other, "one codebook's lengths"),
        (_, None | Some(Text)) => {
            Ok(json::import(text::strict_json(&text::decode(&input.read_all()?)?).as_bytes())?)
        }
        (_, Some(other)) => refuse(other, "JSON"),
    }
}

/// The error for a file that is not what was `wanted`. It names the kind of the file, and the value
/// of `--from` that would read it.
fn refuse(kind: FileKind, wanted: &str) -> Result<Code> {
    let advice = match kind {
        FileKind::Gzip | FileKind::Png | FileKind::Zip => "; --from deflate reads its codes",
        FileKind::Jpeg => "; --from jpeg reads its tables",
        FileKind::Zstd | FileKind::ZstdDictionary => "; --from zstd reads its table",
        FileKind::Text | FileKind::Other(_) => "",
    };
    bail!("is {}, not {wanted}{advice}", kind.name())
}

fn jpeg_tables(input: &mut Input) -> Result<Vec<jpeg::Table>> {
    // To the library a failed read looks like the end of the file, so the failure is kept here.
    let mut failure = None;
    let bytes = BufReader::new(input).bytes();
    let tables =
        jpeg::import_stream(bytes.map_while(|it| it.map_err(|it| failure = Some(it)).ok()));
    failure.map_or_else(|| Ok(tables?), |failure| Err(failure.into()))
}

fn typical_jpeg_tables() -> Result<Vec<jpeg::Table>> {
    let slots = (0..2).flat_map(|id| [(jpeg::Class::Dc, id), (jpeg::Class::Ac, id)]);
    slots.map(|(class, id)| Ok(jpeg::Table { class, id, code: jpeg::fixed(class, id)? })).collect()
}

fn pick_deflate(codes: Codes, table: Option<&str>) -> Result<Code> {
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

/// A codebook's lengths, given as bytes or as text. They are at most 32, so as bytes they never
/// look like digits or letters.
fn vorbis_lengths(input: &mut Input) -> Result<Vec<u8>> {
    let bytes = input.read_all()?;
    if !bytes.iter().any(u8::is_ascii_alphanumeric) {
        return Ok(bytes);
    }
    weights::lengths::read(&bytes)
}
