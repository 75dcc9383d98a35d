//! `bayespell pool`

use std::path::PathBuf;

use anyhow::{Result, bail};
use bayespell_inference::Method;
use clap::Args;

use crate::context::Context;
use crate::{describe, people};

#[derive(Args)]
pub(crate) struct Pool {
    /// Cued recordings (a person each), pools, or folders of them
    #[arg(required = true, value_name = "FILE_OR_DIR")]
    sources: Vec<PathBuf>,
    /// The pool file. If it exists, the people are added to it
    #[arg(long, value_name = "POOL")]
    out: PathBuf,
}

impl Pool {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        let mut pool = if self.out.exists() {
            bayespell_fitting::Pool::load(&self.out)?
        } else {
            Default::default()
        };
        pool.merge(people::sources(context, &self.sources, &[], Method::Bsm, None)?.pool)?;
        if pool.people().is_empty() {
            bail!("none of the files is a cued recording; give at least one");
        }
        pool.save(&self.out)?;
        describe::pool(context, &self.out, &pool)
    }
}
