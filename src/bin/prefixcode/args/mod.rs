//! The commands and their options. The comments here are the text of `--help`.

mod interop;
mod kinds;
mod letters;
mod shared;
mod weights;

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use prefixcode::Scheme;

pub use self::interop::*;
pub use self::kinds::{BuildInput, DataKind};
use self::letters::Letters;
pub use self::shared::*;
use self::weights::WeightsOptions;

/// Prefix-free codes for large alphabets: build them, compare them, and encode files with them
#[derive(Parser)]
#[command(
    name = "prefixcode",
    version,
    after_help = "\
Examples:
  prefixcode compare                          measure every scheme on a built-in sample
  prefixcode encode book.txt -o book.pfx      compress a file
  prefixcode decode book.pfx -o copy.txt      get the very bytes back
  prefixcode encode grid.npy -o grid.pfx      compress an array of numbers
  prefixcode build counts.csv -o counts.code  build a code from weights
  prefixcode inspect counts.code              look at it

Any file may be -, for standard input or output. Each command's --help has more examples."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Measure the space and speed of every scheme, and of compressed arrays, on a file
    Compare(Compare),
    /// Compress a file: text, ids or an array of numbers
    Encode(Encode),
    /// Give back the bytes of an encoded file
    Decode(Decode),
    /// Build a code from a file's symbols or from weights, and store it
    Build(Build),
    /// Show a code: its facts, its lengths, its codewords and its tree
    Inspect(Inspect),
    /// Read a code from another tool's table
    Import(Import),
    /// Write a code as another tool's table
    Export(Export),
    /// Print a shell's completion script
    Completions(Completions),
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  prefixcode compare
  prefixcode compare book.txt --as chars
  prefixcode compare ids.u32 --json --plot chart.svg
  prefixcode compare book.txt --scheme canonical-compact,canonical-table --array")]
pub struct Compare {
    /// The data [default: a built-in sample with a large alphabet]
    pub file: Option<PathBuf>,
    /// What a symbol is [default: by the file's name and first bytes]
    #[arg(long = "as", value_name = "KIND", ignore_case = true, requires = "file")]
    pub reading: Option<DataKind>,
    /// Only these schemes [default: all]
    #[arg(long = "scheme", value_name = "SCHEME", value_parser = schemes(), ignore_case = true)]
    #[arg(value_delimiter = ',')]
    pub schemes: Vec<Scheme>,
    /// Measure compressed arrays even though --scheme names only some schemes
    #[arg(long)]
    pub array: bool,
    /// Print JSON instead of a table
    #[arg(long)]
    pub json: bool,
    /// Also draw space against time
    #[arg(long, value_name = "OUT.svg")]
    pub plot: Option<PathBuf>,
    /// Overwrite the plot if it exists
    #[arg(short, long)]
    pub force: bool,
    #[command(flatten)]
    pub resources: Resources,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  prefixcode encode book.txt -o book.pfx
  prefixcode encode grid.npy -o grid.pfx
  prefixcode encode ids.bin --as u32 --array -o ids.pfx
  prefixcode encode ids.bin --as u32 --scheme canonical-compact -o ids.pfx
  prefixcode encode today.log --code yesterday.code --omit-code -o today.pfx
  journalctl | prefixcode encode - --as words --adaptive -o - > journal.pfx")]
pub struct Encode {
    /// The file to compress
    pub file: PathBuf,
    #[command(flatten)]
    pub target: OutputFile,
    /// What a symbol is [default: by the file's name and first bytes, or what suits --code]
    #[arg(long = "as", value_name = "KIND", ignore_case = true)]
    pub reading: Option<DataKind>,
    /// How the code is held; canonical-compact suits most uses [default: canonical-table, or as
    /// --code has it]
    #[arg(long, value_parser = schemes(), ignore_case = true)]
    pub scheme: Option<Scheme>,
    /// Use this code, from `build`, `import` or an encoded file, instead of building one
    #[arg(long)]
    pub code: Option<PathBuf>,
    /// Leave the code of --code out of the output, so that `decode` needs --code too
    #[arg(long, requires = "code")]
    pub omit_code: bool,
    /// Compress as an array, with codes and runs chosen block by block; the default for i8 to i64,
    /// u64 and npy
    #[arg(long, conflicts_with_all = ["scheme", "code"])]
    pub array: bool,
    /// Learn the code while encoding: one pass, bounded memory and no temporary file
    #[arg(long, conflicts_with_all = ["scheme", "code", "array"])]
    pub adaptive: bool,
    /// What the adaptive decoder will hold, such as 512K or 16M; more suits a larger alphabet
    /// [default: 2600000]
    #[arg(long, value_name = "BYTES", value_parser = byte_count, requires = "adaptive")]
    #[arg(help_heading = "Memory")]
    pub adaptive_memory: Option<u32>,
    #[command(flatten)]
    pub threads: Threads,
    #[command(flatten)]
    pub resources: Resources,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  prefixcode decode book.pfx -o book.txt
  prefixcode decode book.pfx -o - | less
  prefixcode decode today.pfx --code yesterday.code -o today.log
  prefixcode decode book.pfx -o /dev/null    only check the file")]
pub struct Decode {
    /// A file that `encode` wrote
    pub file: PathBuf,
    #[command(flatten)]
    pub target: OutputFile,
    /// The code of a file that was encoded with --omit-code
    #[arg(long)]
    pub code: Option<PathBuf>,
    /// Refuse an adaptive file whose decoder would hold more than this [default: 2600000]
    #[arg(long, value_name = "BYTES", value_parser = byte_count, help_heading = "Memory")]
    pub adaptive_memory: Option<u32>,
    #[command(flatten)]
    pub threads: Threads,
    #[command(flatten)]
    pub resources: Resources,
}

#[derive(Args)]
#[command(after_help = "\
Weights may be a list of counts, rows of symbol and count, the output of `uniq -c`, JSON or a .npy.

Examples:
  prefixcode build counts.csv --as weights -o counts.code
  prefixcode build book.txt --as words --scheme canonical-compact -o words.code
  prefixcode build book.txt --as bytes --max-length 12 -o bytes.code
  prefixcode build book.txt --for jpeg -o jpeg.code
  prefixcode build book.txt --as chars --letters .=1,-=2 -o morse.code
  sort names.txt | uniq -c | prefixcode build - --as weights -o names.code")]
pub struct Build {
    /// The data, or its weights
    pub input: PathBuf,
    #[command(flatten)]
    pub target: OutputFile,
    /// What the input holds [default: by the file's name and first bytes]
    #[arg(long = "as", value_name = "KIND", ignore_case = true)]
    pub source: Option<BuildInput>,
    /// The family of codewords, and how the code is held; canonical-compact suits most uses
    #[arg(long, value_parser = schemes(), ignore_case = true, default_value = "canonical-table")]
    pub scheme: Scheme,
    /// The longest codeword, 1 to 64 bits
    #[arg(long, value_name = "N", default_value_t = 64)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=64))]
    pub max_length: u32,
    /// Which end of a byte a plain stream fills first
    #[arg(long, value_name = "ORDER", ignore_case = true, default_value = "msb")]
    pub bit_order: BitOrderName,
    /// Make a code that `export` can write in this format
    #[arg(long = "for", value_name = "FORMAT", ignore_case = true)]
    #[arg(conflicts_with_all = ["scheme", "max_length", "bit_order"])]
    pub fit: Option<BuildFormat>,
    /// Spell codewords in these letters instead of bits: names with their costs, as in .=1,-=2;
    /// names alone, which each cost 1, as in A,C,G,T; or how many letters there are, as in 3
    #[arg(long, value_name = "NAME=COST,...", value_parser = letters::parse)]
    #[arg(allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["scheme", "max_length", "bit_order", "fit"])]
    pub letters: Option<Letters>,
    #[command(flatten)]
    pub threads: Threads,
    #[command(flatten)]
    pub resources: Resources,
    #[command(flatten)]
    pub weights: WeightsOptions,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  prefixcode inspect counts.code
  prefixcode inspect bytes.code --as bytes --all
  prefixcode inspect book.pfx --json
  prefixcode inspect counts.code --dot | dot -Tsvg > tree.svg")]
pub struct Inspect {
    /// A code, or an encoded file
    pub code: PathBuf,
    /// Print the facts and every codeword as JSON
    #[arg(long, conflicts_with = "dot")]
    pub json: bool,
    /// Print the tree for Graphviz
    #[arg(long)]
    pub dot: bool,
    /// List every codeword of a large code, not only the shortest
    #[arg(long)]
    pub all: bool,
    /// Show the ids of a code without labels as these
    #[arg(long = "as", value_name = "KIND", ignore_case = true)]
    pub glyphs: Option<Glyphs>,
    #[command(flatten)]
    pub resources: Resources,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  prefixcode completions bash > ~/.local/share/bash-completion/completions/prefixcode
  prefixcode completions zsh > ~/.zfunc/_prefixcode
  prefixcode completions fish > ~/.config/fish/completions/prefixcode.fish")]
pub struct Completions {
    /// The shell
    #[arg(ignore_case = true)]
    pub shell: clap_complete::Shell,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum BitOrderName {
    Msb,
    Lsb,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Glyphs {
    Bytes,
    Chars,
}
