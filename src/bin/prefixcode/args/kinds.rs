//! The values of `--as`.

use std::sync::LazyLock;

use anyhow::Result;
use clap::ValueEnum;
use clap::builder::PossibleValue;

use crate::symbols::{Kind, Layout};

fn kind_value(kind: Kind) -> PossibleValue {
    let value = PossibleValue::new(kind.name());
    match kind {
        Kind::Words => value.help("words, and the spaces and punctuation between them"),
        Kind::Chars => value.help("Unicode characters, from UTF-8"),
        Kind::Bytes => value.help("bytes").alias("u8"),
        Kind::I8 => value.help("signed integers of 8 bits"),
        Kind::Integers(integer) => {
            let sign = if integer.is_signed { "signed" } else { "unsigned" };
            value.help(format!("{sign} little-endian integers of {} bits", 8 * integer.width))
        }
    }
}

fn npy_value() -> PossibleValue {
    PossibleValue::new("npy").help("the elements of a NumPy array")
}

/// The value of `--as` for `encode` and `compare`. The kind of a NumPy file is in its header.
#[derive(Clone, Copy)]
pub enum DataKind {
    Plain(Kind),
    Npy,
}

impl DataKind {
    /// The layout of a file that starts with `head`.
    pub fn layout(self, head: &[u8]) -> Result<Layout> {
        match self {
            Self::Plain(kind) => Ok(kind.into()),
            Self::Npy => Layout::of_npy(head),
        }
    }
}

impl ValueEnum for DataKind {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: LazyLock<Vec<DataKind>> = LazyLock::new(|| {
            Kind::NAMED.map(DataKind::Plain).into_iter().chain([DataKind::Npy]).collect()
        });
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match *self {
            Self::Plain(kind) => kind_value(kind),
            Self::Npy => npy_value(),
        })
    }
}

/// The value of `--as` for `build`, which reads weights as well as data.
#[derive(Clone, Copy)]
pub enum BuildInput {
    Data(Kind),
    Npy,
    Weights,
}

impl ValueEnum for BuildInput {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: LazyLock<Vec<BuildInput>> = LazyLock::new(|| {
            Kind::NAMED
                .map(BuildInput::Data)
                .into_iter()
                .chain([BuildInput::Npy, BuildInput::Weights])
                .collect()
        });
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match *self {
            Self::Data(kind) => kind_value(kind),
            Self::Npy => npy_value(),
            Self::Weights => PossibleValue::new("weights").help("counts or probabilities"),
        })
    }
}
