//! How a stored code's codewords follow from its lengths.
//!
//! Every scheme but `tree` follows the rule of its family, so its lengths are enough. A `tree` may
//! hold any codewords. They are compared with those of each rule, and are stored only if no rule
//! gives them.

use super::tokens;
use crate::bits::BitOrder;
use crate::code::from_codewords;
use crate::code::{Code, Description};
use crate::error::Result;
use crate::memory;
use crate::schemes::{Codeword, Scheme};
use crate::stored::envelope::{BodyReader, corrupt};

/// A way to get codewords from lengths. Each variant's number is what the flags byte stores for it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum StoredRule {
    Canonical = 0,
    Alphabetic = 1,
    Matrix = 2,
    Listed = 3,
}

impl StoredRule {
    const ALL: [Self; 4] = [Self::Canonical, Self::Alphabetic, Self::Matrix, Self::Listed];

    /// The rule of the scheme's family, which is the tens digit of its id. A `tree` has none.
    fn fixed_by(scheme: Scheme) -> Option<Self> {
        match scheme.id() / 10 {
            1 => Some(Self::Canonical),
            2 | 3 => Some(Self::Alphabetic),
            4 => Some(Self::Matrix),
            _ => None,
        }
    }

    /// The first rule that gives the described codewords.
    pub(super) fn of(description: &Description) -> Result<Self> {
        let Description { lengths, codewords: Some(codewords), .. } = description else {
            return Ok(Self::fixed_by(description.scheme).unwrap_or(Self::Canonical));
        };
        let words = codewords.iter().zip(lengths).map(|(&bits, &length)| Codeword { bits, length });
        let code = from_codewords::code(None, &memory::collected(words)?, BitOrder::default())?;
        Ok(Self::fixed_by(code.scheme()).unwrap_or(Self::Listed))
    }

    /// The rule with this `number`, if `scheme` may have it.
    pub(super) fn read(number: u8, scheme: Scheme) -> Result<Self> {
        let rule = Self::ALL.get(usize::from(number)).copied();
        rule.filter(|&rule| Self::fixed_by(scheme).is_none_or(|fixed| fixed == rule))
            .ok_or(corrupt("the stored code's flags do not suit its scheme"))
    }

    /// The value for [`Description::codewords`]. It is `None` where `scheme` derives the codewords
    /// from the `lengths` by itself, which a `tree` does only for canonical ones. Listed codewords
    /// are read from `input`.
    pub(super) fn free_codewords(
        self,
        scheme: Scheme,
        lengths: &[u8],
        input: &mut BodyReader<'_>,
    ) -> Result<Option<Vec<u64>>> {
        let scheme = match (self, Self::fixed_by(scheme)) {
            (Self::Canonical, _) | (_, Some(_)) => return Ok(None),
            (Self::Listed, None) => {
                return tokens::read_numbers(input, lengths.iter().copied()).map(Some);
            }
            (Self::Alphabetic, None) => Scheme::AlphabeticTable,
            (Self::Matrix, None) => Scheme::MatrixTable,
        };
        let code = Code::assemble(Description {
            scheme,
            bit_order: BitOrder::default(),
            parameter: None,
            ids: None,
            lengths: memory::copied(lengths)?,
            codewords: None,
        })?;
        let mut codewords = memory::filled(0, lengths.len())?;
        code.codewords().for_each(|(entry, codeword)| codewords[entry as usize] = codeword.bits);
        Ok(Some(codewords))
    }
}
