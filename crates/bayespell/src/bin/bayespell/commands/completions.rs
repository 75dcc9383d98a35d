//! `bayespell completions`

use std::io::{self, Write};

use anyhow::Result;
use clap::Args;
use clap_complete::Shell;

#[derive(Args)]
pub(crate) struct Completions {
    /// The shell that will read the script
    shell: Shell,
}

impl Completions {
    pub(super) fn run(self) -> Result<()> {
        // The generator panics on a closed pipe, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut crate::command_line(), "bayespell", &mut script);
        Ok(io::stdout().write_all(&script)?)
    }
}
