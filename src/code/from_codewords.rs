//! The scheme for an imported code: the table scheme of the family whose rule its codewords follow,
//! or else `tree`. A quick pass over the codewords tests each family, so that usually just one
//! model is built.

use crate::code::Description;
use crate::error::Result;
use crate::schemes::parts::assign;
use crate::{BitOrder, Code, Codeword, Scheme, memory};

/// The code in which symbol `i`, or `ids[i]`, has `codewords[i]`. Ids rise and are all used.
pub(crate) fn code(ids: Option<&[u32]>, codewords: &[Codeword], order: BitOrder) -> Result<Code> {
    let lengths = memory::collected(codewords.iter().map(|codeword| codeword.length))?;
    let assemble = |scheme, codewords| {
        let (ids, lengths) = (ids.map(memory::copied).transpose()?, memory::copied(&lengths)?);
        let parameter = None;
        Code::assemble(Description { scheme, bit_order: order, parameter, ids, lengths, codewords })
    };
    let used = || codewords.iter().copied().filter(|codeword| codeword.length > 0);

    let kraft = assign::kraft(&lengths);
    if kraft.is_le() && assign::canonical(&lengths)? == codewords {
        return assemble(Scheme::CanonicalTable, None);
    }
    if kraft.is_eq() && is_alphabetic(used()) {
        return assemble(Scheme::AlphabeticTable, None);
    }
    if kraft.is_eq() && may_be_matrix(used()) {
        let code = assemble(Scheme::MatrixTable, None)?;
        if code.codewords().map(|(_, codeword)| codeword).eq(used()) {
            return Ok(code);
        }
    }
    assemble(Scheme::Tree, Some(memory::collected(codewords.iter().map(|codeword| codeword.bits))?))
}

/// Whether each codeword is the Kraft sum of those before it.
fn is_alphabetic(mut codewords: impl Iterator<Item = Codeword>) -> bool {
    let mut sum = 0u128;
    codewords.all(|codeword| {
        let before = sum;
        sum += 1 << (64 - codeword.length);
        before == codeword.window().into()
    })
}

/// Whether the codewords of each length rise when read backwards, as a wavelet matrix needs.
fn may_be_matrix(mut codewords: impl Iterator<Item = Codeword>) -> bool {
    let mut last = [None; 65];
    codewords.all(|codeword| {
        let reversed = codeword.bits.reverse_bits();
        last[usize::from(codeword.length)].replace(reversed) < Some(reversed)
    })
}
