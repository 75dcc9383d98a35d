//! The `bayespell` command line.

mod commands;
mod config;
mod context;
mod describe;
mod people;
mod progress;
mod rehearsal;
mod transcript;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;
use crate::config::{ConfigError, Layers};
use crate::context::Context;

/// A real-time P300 speller: type by looking at flashing symbols.
#[derive(Parser)]
#[command(version, after_help = "Try `bayespell demo` first. It needs no amplifier.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Read settings from this TOML file
    #[arg(long, global = true, value_name = "FILE.toml", help_heading = "Common options")]
    config: Option<PathBuf>,
    /// Change one setting, such as stopping.probability=0.9 (repeatable)
    #[arg(long, global = true, value_name = "KEY=VALUE", help_heading = "Common options")]
    set: Vec<String>,
    /// Print one JSON object a line
    #[arg(long, global = true, help_heading = "Common options")]
    json: bool,
    /// The seed of every random choice [default: 1]
    #[arg(long, global = true, value_name = "N", help_heading = "Common options")]
    seed: Option<u64>,
}

fn main() -> ExitCode {
    let Err(error) = run(Cli::parse()) else { return ExitCode::SUCCESS };
    let closed_pipe = |cause: &std::io::Error| cause.kind() == std::io::ErrorKind::BrokenPipe;
    if error.downcast_ref().is_some_and(closed_pipe) {
        return ExitCode::SUCCESS;
    }
    context::report_failure(&error);
    ExitCode::from(if error.is::<ConfigError>() { 2 } else { 1 })
}

fn run(cli: Cli) -> anyhow::Result<()> {
    bayespell_numerics::linalg::use_one_thread();
    let layers = Layers::read(cli.config.as_deref(), &cli.set)?;
    let context = Context::new(layers, cli.json, cli.seed)?;
    context.start_logging();
    cli.command.run(&context)
}
