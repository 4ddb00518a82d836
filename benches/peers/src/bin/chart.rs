//! Draws a table of the yardstick, read from standard input, as `prefixcode compare --plot` would.
//! The chart leads with the row `classic-canonical`, and shows the paper's coders as a second
//! comparison. The one argument is the subtitle, which should name the data and the CPU.

#[path = "../../../../src/bin/prefixcode/chart/mod.rs"]
mod chart;

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let table = std::io::read_to_string(std::io::stdin())?;
    let mut coders = Vec::new();
    for line in table.lines().skip(1) {
        let [name, bits, _, encode, decode, ..] = line.split_whitespace().collect::<Vec<_>>()[..]
        else {
            return Err(format!("not a row of the yardstick: {line}").into());
        };
        let (encode_ns, decode_ns) = (encode.parse()?, decode.parse()?);
        coders.push(chart::Coder { name, model_bits: bits.parse()?, encode_ns, decode_ns });
    }
    if coders.iter().all(|coder| coder.name != chart::BASELINE) {
        return Err(format!("the table has no row {}", chart::BASELINE).into());
    }
    print!("{}", chart::draw(&std::env::args().nth(1).unwrap_or_default(), &coders));
    Ok(())
}
