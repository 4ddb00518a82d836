//! The options of `import` and `export`. The comments here are the text of `--help`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use prefixcode::Scheme;

use super::shared::{OutputFile, Resources, schemes};

#[derive(Args)]
#[command(after_help = "\
Examples:
  prefixcode import --from jpeg photo.jpg --table ac0 -o luma.code
  prefixcode import --from deflate book.txt.gz --table distances -o distances.code
  prefixcode import --from hpack -o hpack.code
  echo '[2, 1, 3, 3]' | prefixcode import --from json - -o lengths.code")]
pub struct Import {
    /// The file that holds the table; deflate-fixed, jpeg-fixed and hpack take none
    pub file: Option<PathBuf>,
    /// The table's format
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    pub from: ImportFormat,
    #[command(flatten)]
    pub target: OutputFile,
    /// Which of several codes: literals (the default) or distances for DEFLATE; dc0 to ac3, or a
    /// position from 1, for JPEG
    #[arg(long, value_name = "NAME")]
    pub table: Option<String>,
    /// Hold the same codewords in this scheme
    #[arg(long, value_parser = schemes(), ignore_case = true)]
    pub scheme: Option<Scheme>,
    #[command(flatten)]
    pub resources: Resources,
}

#[derive(Args)]
#[command(after_help = "\
A format that cannot express the code is an error; `build --for FORMAT` makes one that it can.

Examples:
  prefixcode export counts.code --to json
  prefixcode export jpeg.code --to jpeg --table ac1 -o table.dht
  prefixcode export literals.code --to deflate --distances distances.code -o header.bin
  prefixcode export words.code --to stored -o for-the-library.code")]
pub struct Export {
    /// A code, or an encoded file
    pub code: PathBuf,
    /// The format to write
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    pub to: ExportFormat,
    /// The file to write
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    pub output: PathBuf,
    /// Overwrite the output if it exists
    #[arg(short, long)]
    pub force: bool,
    /// For JPEG: the table to define, dc0 to ac3 [default: ac0]
    #[arg(long, value_name = "NAME")]
    pub table: Option<String>,
    /// For DEFLATE: the distance code [default: two codewords of 1 bit, as zlib writes]
    #[arg(long, value_name = "CODE")]
    pub distances: Option<PathBuf>,
    #[command(flatten)]
    pub resources: Resources,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum BuildFormat {
    Deflate,
    Jpeg,
    Zstd,
    Vorbis,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ImportFormat {
    /// the first codes in a gzip, PNG or ZIP file, or in a zlib or raw stream
    Deflate,
    /// DEFLATE's fixed codes
    DeflateFixed,
    /// a whole .jpg, or DHT segments
    Jpeg,
    /// JPEG's typical tables, from annex K of T.81
    JpegFixed,
    /// a Huffman tree description, the first one in a .zst, or a dictionary's
    Zstd,
    /// codeword lengths, as bytes or as text
    Vorbis,
    /// HPACK's fixed code
    Hpack,
    /// lengths or codewords
    Json,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ExportFormat {
    /// the header of a last, dynamic block
    Deflate,
    /// a DHT segment
    Jpeg,
    /// a Huffman tree description
    Zstd,
    /// codeword lengths, one a byte
    Vorbis,
    /// lengths and codewords
    Json,
    /// the library's stored code, without labels
    Stored,
}
