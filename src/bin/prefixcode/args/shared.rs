//! Options that several commands have. The comments here are the text of `--help`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use prefixcode::{Options, Scheme};

use crate::container::Limits;

#[derive(Args)]
pub struct OutputFile {
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// Overwrite the output if it exists
    #[arg(short, long)]
    pub force: bool,
}

#[derive(Args)]
pub struct Threads {
    /// How many threads to use; the output is the same [default: one a core]
    #[arg(long = "threads", value_name = "N")]
    pub count: Option<NonZeroUsize>,
}

/// The library's default for `max_alphabet`. Counting stops there too, so that whatever one command
/// writes with its defaults, another reads with its own.
const DEFAULT_MAX_ALPHABET: u64 = 1 << 28;

#[derive(Args)]
pub struct Resources {
    /// Refuse a code or a file with more symbols than this, before memory is taken for them
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_ALPHABET)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..), help_heading = "Memory")]
    pub max_alphabet: u64,
    /// Room for a compact scheme's caches, such as 0 or 64K; more is faster, and changes no
    /// codeword [default: grows with the alphabet]
    #[arg(long, value_name = "BYTES", value_parser = byte_count, help_heading = "Memory")]
    pub cache_bytes: Option<u32>,
}

impl Resources {
    pub fn limits(&self) -> Limits {
        self.limits_with(None)
    }

    /// The limits that these options set, together with `--adaptive-memory` if it was given.
    pub fn limits_with(&self, adaptive_memory: Option<u32>) -> Limits {
        let mut options = Options::new();
        if let Some(bytes) = self.cache_bytes {
            options = options.cache_bytes(bytes);
        }
        if let Some(bytes) = adaptive_memory {
            options = options.adaptive_memory(bytes);
        }
        Limits::new(self.max_alphabet, options)
    }

    /// The library's options for building or loading a code within these bounds.
    pub fn options(&self) -> Options {
        self.limits().options
    }
}

/// Reads a size such as `4096`, `64K` or `8MiB`. As in GNU's tools, `K` and `KiB` are 1,024 bytes,
/// and `kB` is 1,000.
pub fn byte_count(text: &str) -> Result<u32, String> {
    let (digits, unit) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let scale: Option<u32> = match unit.trim_start().to_ascii_lowercase().as_str() {
        "" | "b" => Some(1),
        "k" | "kib" => Some(1 << 10),
        "m" | "mib" => Some(1 << 20),
        "g" | "gib" => Some(1 << 30),
        "kb" => Some(1_000),
        "mb" => Some(1_000_000),
        "gb" => Some(1_000_000_000),
        _ => None,
    };
    let bytes = scale.and_then(|scale| digits.parse::<u32>().ok()?.checked_mul(scale));
    bytes.ok_or_else(|| "give a whole number of bytes below 4G, such as 4096, 64K or 8M".into())
}

/// Reads a scheme's name. `--help` lists first the schemes that most people should choose from.
pub fn schemes() -> impl TypedValueParser<Value = Scheme> {
    const RECOMMENDED: [(Scheme, &str); 4] = [
        (Scheme::CanonicalCompact, "start here: optimal codewords, in a few bits a symbol"),
        (Scheme::CanonicalTable, "the same codewords in plain tables: larger, and fastest"),
        (Scheme::AlphabeticCompact, "codewords that sort as their symbols do"),
        (Scheme::MatrixCompact, "optimal codewords that suit a wavelet matrix"),
    ];
    let first = RECOMMENDED.map(|(scheme, help)| PossibleValue::new(scheme.name()).help(help));
    let others = Scheme::all().filter(|scheme| RECOMMENDED.iter().all(|(it, _)| it != scheme));
    PossibleValuesParser::new(first.into_iter().chain(others.map(|scheme| scheme.name().into())))
        .try_map(|name| name.to_ascii_lowercase().parse::<Scheme>())
}
