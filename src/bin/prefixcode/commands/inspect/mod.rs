//! `inspect`: a code as text, as JSON or for Graphviz. The output depends on the code alone, and
//! not on the file's name, the time or the machine.

mod dot;
mod json;
mod order;
mod plain;
mod view;

use anyhow::Result;

use super::steps::load_any_code;
use crate::args::{Glyphs, Inspect};
use crate::symbols::Kind;
use crate::system::{Input, Output};
use view::View;

pub fn run(args: &Inspect) -> Result<()> {
    let code = load_any_code(&mut Input::open(&args.code)?, &args.resources)?;
    let glyphs = args.glyphs.map(|glyphs| match glyphs {
        Glyphs::Bytes => Kind::Bytes,
        Glyphs::Chars => Kind::Chars,
    });
    let view = View::new(&code, glyphs);
    let mut output = Output::standard()?;
    if args.json {
        json::write(&view, &mut output)?;
    } else if args.dot {
        dot::write(&view, &mut output)?;
    } else {
        plain::write(&view, args.all, &mut output)?;
    }
    output.finish().map(drop)
}
