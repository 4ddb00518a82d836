//! `decode`: one pass, which writes no block before it has been verified.

use std::io::Write;

use anyhow::{Result, ensure};

use crate::args::Decode;
use crate::container;
use crate::system::{Content, Input, Output, map_in_order};

pub fn run(args: &Decode) -> Result<()> {
    let mut input = Input::open(&args.file)?;
    let mut output = args.target.create(Content::Text, &[&input])?;
    input.announce("decoding");
    decode(args, &mut input, &mut output).map_err(|error| input.blame(error))?;
    output.finish().map(drop)
}

fn decode(args: &Decode, input: &mut Input, output: &mut Output) -> Result<()> {
    ensure!(!container::is_stored_code(input.head())?, container::ONLY_A_CODE);
    let (decoder, payloads) = container::open(input, args.resources.limits())?;
    map_in_order(
        args.threads.count,
        payloads,
        |payload| decoder.decode(&payload),
        |bytes| Ok(output.write_all(&bytes)?),
    )
}
