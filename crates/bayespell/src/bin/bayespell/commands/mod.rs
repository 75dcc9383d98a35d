//! The commands, a module each.

mod arguments;
mod completions;
mod decode;
mod demo;
mod evaluate;
mod fit;
mod inspect;
mod manual;
mod play;
mod pool;
mod serve;
mod simulate;
mod streams;

use anyhow::Result;
use clap::Subcommand;

use crate::context::Context;

fn example(arguments: &str) -> String {
    format!("Example:\n  bayespell {arguments}")
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Calibrate, fit and spell with a simulated person, over real LSL
    #[command(after_help = example("demo --browser"))]
    Demo(demo::Demo),
    /// List the LSL streams that are visible
    #[command(after_help = example("streams --set lsl.scope=lan"))]
    Streams(streams::Streams),
    /// Go on with the last person's model, text and settings: the command for every day
    #[command(after_help = example("start --person P01"))]
    Start(serve::Start),
    /// Cue a short phrase, fit a model to it, and go on to typing
    #[command(after_help = example("calibrate --config daily.toml --out me.model"))]
    Calibrate(serve::Calibrate),
    /// Spell live from LSL
    #[command(after_help = example("run --model me.model --set stimuli.source=external"))]
    Run(serve::Run),
    /// Fit a model to cued recordings, to other people's, or to both
    #[command(after_help = example("fit cued.xdf --source laboratory.pool --out me.model"))]
    Fit(fit::Fit),
    /// Summarise people's cued recordings into a pool, or add them to one
    #[command(after_help = example("pool recordings --out laboratory.pool"))]
    Pool(pool::Pool),
    /// Make the service's decisions on a recording, as fast as possible
    #[command(after_help = example("decode typing.xdf --model me.model"))]
    Decode(decode::Decode),
    /// Spell in a closed loop with simulated scores or EEG, to compare settings
    #[command(after_help = example("simulate --detectability 1.5 --set stimuli.paradigm=adaptive"))]
    Simulate(simulate::Simulate),
    /// Compare methods on the recordings of one person or a cohort
    #[command(after_help = example("evaluate study --method bsm,swlda --html report.html"))]
    Evaluate(evaluate::Evaluate),
    /// Publish a recording as LSL streams, in place of a device
    #[command(after_help = example("play typing.xdf --speed 4"))]
    Play(play::Play),
    /// Describe a recording, a model or a pool
    #[command(after_help = example("inspect typing.xdf"))]
    Inspect(inspect::Inspect),
    /// Print a shell's completion script
    #[command(after_help = example("completions bash"))]
    Completions(completions::Completions),
    /// Write the manual pages
    #[command(after_help = example("manual man1"))]
    Manual(manual::Manual),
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
            Self::Manual(command) => command.run(),
        }
    }
}
