//! One module for each command.

mod build;
mod compare;
mod decode;
mod encode;
mod export;
mod import;
mod inspect;
mod steps;

use anyhow::Result;
use clap::CommandFactory;

use crate::args::{Arguments, Command, Completions};
use crate::system::Output;
use steps::write_whole;

pub fn run(command: Command) -> Result<()> {
    match command {
        Command::Compare(args) => compare::run(&args),
        Command::Encode(args) => encode::run(&args),
        Command::Decode(args) => decode::run(&args),
        Command::Build(args) => build::run(&args),
        Command::Inspect(args) => inspect::run(&args),
        Command::Import(args) => import::run(&args),
        Command::Export(args) => export::run(&args),
        Command::Completions(args) => completions(&args),
    }
}

fn completions(args: &Completions) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Arguments::command(), "prefixcode", &mut script);
    write_whole(Output::standard()?, &script)
}
