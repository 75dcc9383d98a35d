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

use clap::{ArgMatches, Args, CommandFactory, FromArgMatches, Parser};

use crate::commands::Command;
use crate::config::{ConfigError, Layers};
use crate::context::Context;

/// A real-time P300 speller: type by looking at flashing symbols.
#[derive(Parser)]
#[command(version, after_help = "Try `bayespell demo` first. It needs no amplifier.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

// These may stand before the command and after it. They are not clap's `global` options, since
// a `--set` after the command would then silently drop those before it.
#[derive(Args)]
#[command(next_help_heading = "Common options")]
struct Common {
    /// Read settings from this TOML file
    #[arg(long, value_name = "FILE.toml")]
    config: Option<PathBuf>,
    /// Change one setting, such as stopping.probability=0.9 (repeatable)
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
    /// The seed of every random choice [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

fn command_line() -> clap::Command {
    Common::augment_args(Cli::command()).mut_subcommands(Common::augment_args)
}

fn main() -> ExitCode {
    let Err(error) = run(&command_line().get_matches()) else { return ExitCode::SUCCESS };
    let closed_pipe = |cause: &std::io::Error| cause.kind() == std::io::ErrorKind::BrokenPipe;
    if error.downcast_ref().is_some_and(closed_pipe) {
        return ExitCode::SUCCESS;
    }
    context::report_failure(&error);
    ExitCode::from(if error.is::<ConfigError>() { 2 } else { 1 })
}

fn run(arguments: &ArgMatches) -> anyhow::Result<()> {
    bayespell_numerics::linalg::use_one_thread();
    let before = Common::from_arg_matches(arguments)?;
    let after = Common::from_arg_matches(arguments.subcommand().map_or(arguments, |(_, own)| own))?;
    let layers =
        Layers::read(after.config.or(before.config).as_deref(), &[before.set, after.set].concat())?;
    let context = Context::new(layers, before.json || after.json, after.seed.or(before.seed))?;
    context.start_logging();
    Cli::from_arg_matches(arguments)?.command.run(&context)
}
