//! The commands and their options. The comments here are the text of `--help`.

mod interop;
mod shared;

use std::path::PathBuf;

use clap::builder::PossibleValue;
use clap::{Args, Parser, Subcommand, ValueEnum};
use prefixcode::Scheme;

pub use self::interop::*;
pub use self::shared::*;
use crate::symbols::Kind;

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
    /// Measure the space and speed of every scheme on a file
    Compare(Compare),
    /// Compress a file into one that holds its code, its vocabulary and its data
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
  prefixcode compare book.txt --scheme matrix-compact,matrix-table")]
pub struct Compare {
    /// The data [default: a built-in sample with a large alphabet]
    pub file: Option<PathBuf>,
    /// What a symbol is [default: by the file's name and first bytes]
    #[arg(long = "as", value_name = "KIND", ignore_case = true, requires = "file")]
    pub kind: Option<Kind>,
    /// Only these schemes [default: all]
    #[arg(long = "scheme", value_name = "SCHEME", value_parser = schemes(), ignore_case = true)]
    #[arg(value_delimiter = ',')]
    pub schemes: Vec<Scheme>,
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
  prefixcode encode ids.bin --as u32 --scheme matrix-compact -o ids.pfx
  prefixcode encode today.log --code yesterday.code -o today.pfx
  tar c src | prefixcode encode - --as words -o - > src.tar.pfx")]
pub struct Encode {
    /// The file to compress
    pub file: PathBuf,
    #[command(flatten)]
    pub target: Target,
    /// What a symbol is [default: by the file's name and first bytes, or what suits --code]
    #[arg(long = "as", value_name = "KIND", ignore_case = true)]
    pub kind: Option<Kind>,
    /// How the code is held [default: canonical-table, or as --code has it]
    #[arg(long, value_parser = schemes(), ignore_case = true)]
    pub scheme: Option<Scheme>,
    /// Use this code, from `build`, `import` or an encoded file, instead of building one
    #[arg(long)]
    pub code: Option<PathBuf>,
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
  prefixcode decode book.pfx -o /dev/null    only check the file")]
pub struct Decode {
    /// A file that `encode` wrote
    pub file: PathBuf,
    #[command(flatten)]
    pub target: Target,
    #[command(flatten)]
    pub threads: Threads,
    #[command(flatten)]
    pub resources: Resources,
}

#[derive(Args)]
#[command(after_help = "\
A weights file has one count a line, or rows of symbol and count, or is the output of `uniq -c`.

Examples:
  prefixcode build counts.csv --as weights -o counts.code
  prefixcode build book.txt --as words --scheme alphabetic-compact -o words.code
  prefixcode build book.txt --as bytes --max-length 12 -o bytes.code
  prefixcode build book.txt --for jpeg -o jpeg.code
  sort names.txt | uniq -c | prefixcode build - --as weights -o names.code")]
pub struct Build {
    /// The data, or its weights
    pub input: PathBuf,
    #[command(flatten)]
    pub target: Target,
    /// What the input holds [default: by the file's name and first bytes]
    #[arg(long = "as", value_name = "KIND", ignore_case = true)]
    pub source: Option<Source>,
    /// The family of codewords, and how the code is held
    #[arg(long, value_parser = schemes(), ignore_case = true, default_value = "canonical-table")]
    pub scheme: Scheme,
    /// The longest codeword, 1 to 64 bits
    #[arg(long, value_name = "N", default_value_t = 64)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=64))]
    pub max_length: u32,
    /// Which end of a byte a plain stream fills first
    #[arg(long, value_name = "ORDER", ignore_case = true, default_value = "msb")]
    pub bit_order: Order,
    /// Make a code that `export` can write in this format
    #[arg(long = "for", value_name = "FORMAT", ignore_case = true)]
    #[arg(conflicts_with_all = ["scheme", "max_length", "bit_order"])]
    pub fit: Option<Fit>,
    #[command(flatten)]
    pub threads: Threads,
    #[command(flatten)]
    pub resources: Resources,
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

impl ValueEnum for Kind {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Words, Self::Chars, Self::Bytes, Self::U16, Self::U32]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()).help(match self {
            Self::Words => "words, and the spaces and punctuation between them",
            Self::Chars => "Unicode characters, from UTF-8",
            Self::Bytes => "bytes",
            Self::U16 => "little-endian numbers of 16 bits",
            Self::U32 => "little-endian numbers of 32 bits",
        }))
    }
}

/// What `build` reads.
#[derive(Clone, Copy)]
pub enum Source {
    Data(Kind),
    Weights,
}

impl ValueEnum for Source {
    fn value_variants<'a>() -> &'a [Self] {
        use {Kind::*, Source::*};
        &[Data(Words), Data(Chars), Data(Bytes), Data(U16), Data(U32), Weights]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        match self {
            Self::Data(kind) => kind.to_possible_value(),
            Self::Weights => Some(PossibleValue::new("weights").help("counts or probabilities")),
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Order {
    Msb,
    Lsb,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Glyphs {
    Bytes,
    Chars,
}
