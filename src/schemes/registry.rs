//! The table of schemes. A new scheme is its own file, a variant here and a row here.

use std::fmt;
use std::str::FromStr;

use super::alphabetic::{AlphabeticCompact, AlphabeticTable, Bsd, BsdFast, Succinct};
use super::balanced::Balanced;
use super::canonical::CanonicalRule;
use super::matrix::{Jump, MatrixRule};
use super::parts::leaves::{Compact, LeafTable};
use super::tree::Tree;
use super::{Family, Model, ModelSource};
use crate::error::{Error, ErrorKind, Result};
use crate::memory::boxed;
use crate::options::Options;

/// A way to hold a code in memory.
///
/// The first word of a scheme's name is its *family*, the rule from lengths to codewords. Schemes
/// of one family give the same bits, so the choice among them is one of space and speed alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u32)]
pub enum Scheme {
    /// Any prefix-free code, as a table and a tree. Weights or lengths give the canonical one.
    Tree = 1,
    /// A canonical code, as in DEFLATE, in plain arrays: the fastest scheme.
    CanonicalTable = 10,
    /// The same code in about 3.5 bits a symbol: the scheme to choose first.
    CanonicalCompact = 11,
    /// An optimal code whose codewords sort as its symbols do, in plain arrays.
    AlphabeticTable = 20,
    /// The same code in under 7 bits a symbol: the alphabetic scheme to choose.
    AlphabeticCompact = 21,
    /// The same code as the tree's shape alone, in about 2.5 bits a symbol.
    AlphabeticSuccinct = 22,
    /// The same code in blocks of binary searchable dictionaries: the paper's Theorem 1.
    AlphabeticBsd = 23,
    /// Those dictionaries with tables for short codewords: the paper's Corollary 2.
    AlphabeticBsdFast = 24,
    /// A nearly optimal alphabetic code in about half a bit a symbol: the paper's Theorem 3.
    Balanced = 30,
    /// An optimal code that suits a wavelet matrix, in plain arrays.
    MatrixTable = 40,
    /// The same code in about 3.5 bits a symbol: the paper's Theorem 4.
    MatrixCompact = 41,
    /// The same code, walked several levels a step: the paper's Theorem 5.
    MatrixJump = 42,
}

struct SchemeRow {
    scheme: Scheme,
    name: &'static str,
    family: Family,
    /// Whether the model takes *holes*, which are slots that have no codeword.
    takes_holes: bool,
    /// Whether the scheme spends memory for speed.
    is_table: bool,
    build: fn(&ModelSource<'_>) -> Result<Box<dyn Model>>,
}

static ROWS: &[SchemeRow] = &[
    SchemeRow {
        scheme: Scheme::Tree,
        name: "tree",
        family: Family::Canonical,
        takes_holes: true,
        is_table: true,
        build: |from| Ok(boxed(Tree::from_source(from)?)?),
    },
    SchemeRow {
        scheme: Scheme::CanonicalTable,
        name: "canonical-table",
        family: Family::Canonical,
        takes_holes: true,
        is_table: true,
        build: |from| Ok(boxed(LeafTable::<CanonicalRule>::new(from.lengths, from.depths)?)?),
    },
    SchemeRow {
        scheme: Scheme::CanonicalCompact,
        name: "canonical-compact",
        family: Family::Canonical,
        takes_holes: true,
        is_table: false,
        build: |from| {
            Ok(boxed(Compact::<CanonicalRule>::new(
                from.lengths,
                from.depths,
                from.cache_bytes(),
            )?)?)
        },
    },
    SchemeRow {
        scheme: Scheme::AlphabeticTable,
        name: "alphabetic-table",
        family: Family::Alphabetic,
        takes_holes: false,
        is_table: true,
        build: |from| Ok(boxed(AlphabeticTable::new(from.lengths, from.depths)?)?),
    },
    SchemeRow {
        scheme: Scheme::AlphabeticCompact,
        name: "alphabetic-compact",
        family: Family::Alphabetic,
        takes_holes: false,
        is_table: false,
        build: |from| {
            Ok(boxed(AlphabeticCompact::new(from.lengths, from.depths, from.cache_bytes())?)?)
        },
    },
    SchemeRow {
        scheme: Scheme::AlphabeticSuccinct,
        name: "alphabetic-succinct",
        family: Family::Alphabetic,
        takes_holes: false,
        is_table: false,
        build: |from| Ok(boxed(Succinct::new(from.lengths)?)?),
    },
    SchemeRow {
        scheme: Scheme::AlphabeticBsd,
        name: "alphabetic-bsd",
        family: Family::Alphabetic,
        takes_holes: false,
        is_table: false,
        build: |from| Ok(boxed(Bsd::new(from.lengths)?)?),
    },
    SchemeRow {
        scheme: Scheme::AlphabeticBsdFast,
        name: "alphabetic-bsd-fast",
        family: Family::Alphabetic,
        takes_holes: false,
        is_table: false,
        build: |from| Ok(boxed(BsdFast::new(from.lengths, from.parameter)?)?),
    },
    SchemeRow {
        scheme: Scheme::Balanced,
        name: "balanced",
        family: Family::Balanced,
        takes_holes: false,
        is_table: false,
        build: |from| Ok(boxed(Balanced::new(from.lengths, from.parameter)?)?),
    },
    SchemeRow {
        scheme: Scheme::MatrixTable,
        name: "matrix-table",
        family: Family::Matrix,
        takes_holes: true,
        is_table: true,
        build: |from| Ok(boxed(LeafTable::<MatrixRule>::new(from.lengths, from.depths)?)?),
    },
    SchemeRow {
        scheme: Scheme::MatrixCompact,
        name: "matrix-compact",
        family: Family::Matrix,
        takes_holes: true,
        is_table: false,
        build: |from| {
            Ok(boxed(Compact::<MatrixRule>::new(from.lengths, from.depths, from.cache_bytes())?)?)
        },
    },
    SchemeRow {
        scheme: Scheme::MatrixJump,
        name: "matrix-jump",
        family: Family::Matrix,
        takes_holes: true,
        is_table: false,
        build: |from| Ok(boxed(Jump::new(from.lengths, from.depths, from.parameter)?)?),
    },
];

impl Scheme {
    /// Every scheme, in the order of their ids.
    pub fn all() -> impl ExactSizeIterator<Item = Self> + Clone {
        ROWS.iter().map(|row| row.scheme)
    }

    /// The name that the command line and the docs use, such as `"matrix-compact"`.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// The scheme's number in the C ABI and in stored codes.
    pub fn id(self) -> u32 {
        self as u32
    }

    /// The scheme with this number.
    pub fn from_id(id: u32) -> Option<Self> {
        Self::all().find(|scheme| scheme.id() == id)
    }

    pub(crate) fn family(self) -> Family {
        self.row().family
    }

    pub(crate) fn takes_holes(self) -> bool {
        self.row().takes_holes
    }

    pub(crate) fn is_table(self) -> bool {
        self.row().is_table
    }

    /// The one of `options` that belongs to this scheme, if that is set.
    pub(crate) fn parameter(self, options: &Options) -> Option<u32> {
        match self {
            Self::AlphabeticBsdFast => options.short_length,
            Self::Balanced => options.cut_depth,
            Self::MatrixJump => options.jump_bits,
            _ => None,
        }
    }

    /// Holds a code in this scheme.
    pub(crate) fn model(self, source: &ModelSource<'_>) -> Result<Box<dyn Model>> {
        // With no symbol or one, every family has the same code and there is nothing to lay out.
        let trivial = source.depths.used() <= 1 && source.codewords.is_none();
        (if trivial { Self::CanonicalTable } else { self }.row().build)(source)
    }

    fn row(self) -> &'static SchemeRow {
        ROWS.iter().find(|row| row.scheme == self).expect("every scheme has a row")
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

impl FromStr for Scheme {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let unknown = Error::new(ErrorKind::Argument, "no scheme has this name");
        Self::all().find(|scheme| scheme.name() == name).ok_or(unknown)
    }
}
