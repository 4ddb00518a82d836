//! `compare`: measures every scheme, and compressed arrays, on the same data.

mod compress;
mod data;
mod measure;
mod report;
mod timing;

use anyhow::{Context, Result, ensure};
use prefixcode::Scheme;

use super::steps::write_whole;
use crate::args::Compare;
use crate::symbols::Layout;
use crate::system::{Content, Input, Output, is_standard, terminal};
use data::Data;
use measure::Bench;

pub fn run(args: &Compare) -> Result<()> {
    let plot_alone = args.plot.as_deref().is_some_and(is_standard);
    ensure!(!(plot_alone && args.json), "the plot and the JSON cannot share standard output");
    let mut input = args.file.as_deref().map(Input::open).transpose()?;
    let create = |path| Output::create(path, Content::Text, args.force, &Vec::from_iter(&input));
    let plot = args.plot.as_deref().map(create).transpose()?;

    let with_arrays = args.array || args.schemes.is_empty();
    let data = match (&mut input, &args.file) {
        (Some(input), Some(path)) => {
            let layout = match args.reading {
                Some(reading) => {
                    reading.layout(input.head()).map_err(|error| input.blame(error))?
                }
                None => Layout::guess(path, input.head()),
            };
            Data::read(input, layout, with_arrays, &args.resources)?
        }
        _ => Data::built_in(with_arrays)?,
    };
    let is_chosen = |scheme: &Scheme| args.schemes.is_empty() || args.schemes.contains(scheme);
    let schemes: Vec<Scheme> = Scheme::all().filter(is_chosen).collect();
    let mut bench = Bench::new(&data, args.resources.options());
    let mut results = Vec::new();
    for (number, &scheme) in (1..).zip(&schemes) {
        terminal::busy(format!("measuring {scheme} ({number} of {})", schemes.len()));
        results.push(bench.measure(scheme).context(scheme.name())?);
    }
    terminal::end_progress();

    if let Some(plot) = plot {
        write_whole(plot, report::chart(&data, &results).as_bytes())?;
    }
    if plot_alone {
        return Ok(());
    }
    let report = if args.json { report::json } else { report::table };
    write_whole(Output::standard()?, report(&data, &results).as_bytes())
}
