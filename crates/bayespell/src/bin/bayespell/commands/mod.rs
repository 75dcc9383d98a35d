//! The commands, a module each.

mod arguments;
mod completions;
mod decode;
mod demo;
mod evaluate;
mod fit;
mod inspect;
mod play;
mod pool;
mod serve;
mod simulate;
mod streams;

use anyhow::Result;
use clap::Subcommand;

use crate::context::Context;

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Calibrate, fit and spell with a simulated person, over real LSL
    Demo(demo::Demo),
    /// List the LSL streams that are visible
    Streams(streams::Streams),
    /// Go on with the last person's model, text and settings: the command for every day
    Start(serve::Start),
    /// Cue a short phrase, fit a model to it, and go on to typing
    Calibrate(serve::Calibrate),
    /// Spell live from LSL
    Run(serve::Run),
    /// Fit a model to cued recordings, to other people's, or to both
    Fit(fit::Fit),
    /// Summarise people's cued recordings into a pool, or add them to one
    Pool(pool::Pool),
    /// Make the service's decisions on a recording, as fast as possible
    Decode(decode::Decode),
    /// Spell in a closed loop with simulated scores or EEG, to compare settings
    Simulate(simulate::Simulate),
    /// Compare methods on the recordings of one person or a cohort
    Evaluate(evaluate::Evaluate),
    /// Publish a recording as LSL streams, in place of a device
    Play(play::Play),
    /// Describe a recording, a model or a pool
    Inspect(inspect::Inspect),
    /// Print a shell's completion script
    Completions(completions::Completions),
}

impl Command {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        match self {
            Self::Demo(command) => command.run(context),
            Self::Streams(command) => command.run(context),
            Self::Start(command) => command.run(context),
            Self::Calibrate(command) => command.run(context),
            Self::Run(command) => command.run(context),
            Self::Fit(command) => command.run(context),
            Self::Pool(command) => command.run(context),
            Self::Decode(command) => command.run(context),
            Self::Simulate(command) => command.run(context),
            Self::Evaluate(command) => command.run(context),
            Self::Play(command) => command.run(context),
            Self::Inspect(command) => command.run(context),
            Self::Completions(command) => command.run(),
        }
    }
}
