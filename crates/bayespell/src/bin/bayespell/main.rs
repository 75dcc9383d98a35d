//! The `bayespell` command line. It parses and prints; the library does the work.

mod commands;
mod context;
mod describe;
mod progress;
mod signals;
mod transcript;

use std::path::PathBuf;
use std::process::ExitCode;

use bayespell::{Error, Settings};
use clap::{ArgMatches, Args, CommandFactory, FromArgMatches, Parser};

use crate::commands::Command;
use crate::context::{Context, UsageError};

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
    let is_config = |error: &Error| matches!(error.root(), Error::Config(_));
    let is_usage = error.is::<UsageError>() || error.downcast_ref().is_some_and(is_config);
    ExitCode::from(if is_usage { 2 } else { 1 })
}

fn run(arguments: &ArgMatches) -> anyhow::Result<()> {
    let before = Common::from_arg_matches(arguments)?;
    let after = Common::from_arg_matches(arguments.subcommand().map_or(arguments, |(_, own)| own))?;
    let (file, assignments) = (after.config.or(before.config), [before.set, after.set].concat());
    let mut settings = Settings::read(file.as_deref(), &assignments)?;
    if let Some(seed) = after.seed.or(before.seed) {
        settings = settings.with_seed(seed);
    }
    let context = Context { settings, json: before.json || after.json };
    context.start_logging();
    Cli::from_arg_matches(arguments)?.command.run(&context)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_argument_is_described_and_every_command_has_an_example_that_parses() {
        for command in command_line().get_subcommands() {
            let name = command.get_name();
            for argument in command.get_arguments() {
                assert!(argument.get_help().is_some(), "{name} {}", argument.get_id());
            }
            let help = command.get_after_help().expect(name).to_string();
            let words = help.strip_prefix("Example:").expect(name).split_whitespace();
            let parsed = command_line().try_get_matches_from(words).expect(name);
            assert_eq!(parsed.subcommand_name(), Some(name));
        }
    }
}
