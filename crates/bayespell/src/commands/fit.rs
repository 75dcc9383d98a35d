//! `bayespell fit`

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use bayespell_inference::{ArchiveError, Model};
use clap::Args;

use crate::config::ConfigError;
use crate::context::Context;
use crate::{describe, people, progress};

#[derive(Args)]
pub(crate) struct Fit {
    /// The person's own cued recordings. Without any, the model starts from the sources alone
    recordings: Vec<PathBuf>,
    /// Another person's cued recording, a pool, or a folder of them (repeatable)
    #[arg(long = "source", value_name = "FILE_OR_DIR")]
    sources: Vec<PathBuf>,
    /// The model file to write
    #[arg(long, value_name = "MODEL")]
    out: PathBuf,
}

impl Fit {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        let settings = &context.config.model;
        if self.recordings.is_empty()
            && self.sources.is_empty()
            && context.config.pool.sources.is_empty()
        {
            bail!(ConfigError(
                "there is nothing to fit; give a cued recording, a --source, or both".into()
            ));
        }
        check_destination(&self.out)?;
        let own = people::own_calibration(context, &self.recordings)?;
        let grid = own.as_ref().map(|own| own.preprocessing);
        let sources =
            people::sources(context, &self.sources, &self.recordings, settings.method, grid)?;
        let mut model = progress::with_bar("fitting", |progress| {
            bayespell_fitting::fit(own.as_ref(), &sources, settings, context.seed(), progress)
        })?;
        if let Some(layout) = context.config.layout.clone().filter(|_| own.is_none()) {
            model.layout = layout;
        }
        model.save(&self.out)?;
        model.report.warnings.iter().for_each(|warning| tracing::warn!("{warning}"));
        describe::model(context, &self.out, &model)
    }
}

/// Refuses, before the work is done, a path where a model cannot go or would destroy something else.
pub(super) fn check_destination(path: &Path) -> Result<()> {
    if path.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
        bail!(
            "the folder of {} does not exist; create it, or choose another --out",
            path.display()
        );
    }
    let has_content =
        path.metadata().is_ok_and(|metadata| metadata.len() > 0 || !metadata.is_file());
    if has_content
        && matches!(
            Model::load(path),
            Err(ArchiveError::WrongKind { .. } | ArchiveError::Read { .. })
        )
    {
        bail!(
            "{} exists and is not a model, so it is left alone; choose another --out",
            path.display()
        );
    }
    Ok(())
}
