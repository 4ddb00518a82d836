//! `decode`: one pass, which writes no block before it has been verified.

use std::io::Write;

use anyhow::{Result, ensure};

use super::steps::{load_code, open_with_code};
use crate::args::Decode;
use crate::container::{self, BlockDecoder, Codebook};
use crate::system::{Content, Input, Output, map_in_order};

pub fn run(args: &Decode) -> Result<()> {
    let (mut input, mut code_input) = open_with_code(&args.file, args.code.as_deref())?;
    let inputs: Vec<&Input> = std::iter::once(&input).chain(&code_input).collect();
    let mut output = args.target.create(Content::Text, &inputs)?;
    let code = code_input.as_mut().map(|input| load_code(input, &args.resources)).transpose()?;
    input.announce("decoding");
    decode(args, code, &mut input, &mut output).map_err(|error| input.blame(error))?;
    output.finish().map(drop)
}

fn decode(
    args: &Decode,
    code: Option<Codebook>,
    input: &mut Input,
    output: &mut Output,
) -> Result<()> {
    ensure!(!container::is_stored_code(input.head()), container::ONLY_A_CODE);
    let limits = args.resources.limits_with(args.adaptive_memory);
    let (decoder, mut blocks) = container::open(input, code, &limits)?;
    let mut write = |bytes: Vec<u8>| Ok(output.write_all(&bytes)?);
    match decoder {
        BlockDecoder::Independent(decoder) => map_in_order(
            args.threads.count,
            blocks.largest_block,
            blocks,
            |block| decoder.decode(&block),
            write,
        ),
        BlockDecoder::Sequential(mut decoder) => {
            blocks.try_for_each(|block| write(decoder.decode(&block?)?))
        }
    }
}
