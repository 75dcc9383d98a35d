//! The sources of a whole evaluation: read once, and lent to everyone but themselves.

use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result};
use bayespell_acquisition::Preprocessing;
use bayespell_fitting::{Pool, Sources};
use bayespell_inference::Method;
use rayon::prelude::*;

use super::cohort::{self, Person, identity};
use crate::context::Context;
use crate::people;

pub(super) fn borrows(method: Method) -> bool {
    matches!(method, Method::Bsm | Method::BsmPaper)
}

#[derive(Default)]
pub(super) struct Lenders(Vec<Lender>);

/// One recording or pool.
struct Lender {
    file: PathBuf,
    /// What the results call a recording's person.
    name: String,
    pool: Pool,
}

impl Lenders {
    /// The cohort's calibrations, then the `given` sources. Only a file that was named must open.
    pub(super) fn read(context: &Context, cohort: &[Person], given: &[PathBuf]) -> Result<Self> {
        let own = |person: &Person| Some((person.lends()?, person.name.clone()));
        let mut files: Vec<(PathBuf, String)> = cohort.iter().filter_map(own).collect();
        for path in given {
            for file in cohort::source_files(path)? {
                if !files.iter().any(|(known, _)| identity(known) == identity(&file)) {
                    let name = cohort::name_of(&file);
                    let is_taken = files.iter().any(|(_, known)| *known == name);
                    let name = if is_taken { file.display().to_string() } else { name };
                    files.push((file, name));
                }
            }
        }
        let read: Vec<_> = files.par_iter().map(|(file, _)| source(context, file, None)).collect();
        let mut lenders = Vec::new();
        for ((file, name), source) in files.into_iter().zip(read) {
            match source {
                Ok(Sources { pool, .. }) => lenders.push(Lender { file, name, pool }),
                Err(error) if given.contains(&file) => return Err(error),
                Err(error) => tracing::warn!("skipped as a source: {error:#}"),
            }
        }
        Ok(Self(lenders))
    }

    /// Everyone but the person, who is known by their files' paths and, in a copy or a pool, by
    /// the epochs of their calibration or `test`. `bsm-paper` gets epochs on the person's `grid`.
    pub(super) fn sources(
        &self,
        context: &Context,
        person: &Person,
        test: &Path,
        method: Method,
        grid: Option<Preprocessing>,
    ) -> Result<Sources> {
        let mut all = Sources::default();
        if self.0.is_empty() || !borrows(method) {
            return Ok(all);
        }
        let fingerprints = self.fingerprints(context, person, test);
        for Lender { file, pool, .. } in self.0.iter().filter(|lender| !person.owns(&lender.file)) {
            let mut lent = Sources { pool: pool.clone(), ..Sources::default() };
            lent.pool.retain(|member| !fingerprints.contains(&member.fingerprint));
            if method == Method::BsmPaper && !lent.pool.people().is_empty() {
                let epochs = source(context, file, grid)?.recordings;
                if !epochs.is_empty() {
                    lent = Sources { recordings: epochs, ..Sources::default() };
                }
            }
            all.pool.merge(lent.pool).with_context(|| format!("cannot add {}", file.display()))?;
            all.recordings.extend(lent.recordings);
        }
        Ok(all)
    }

    /// The person's name, for a source that a model knows by its path.
    pub(super) fn name(&self, source: &str) -> String {
        let lender = self.0.iter().find(|lender| lender.file == Path::new(source));
        lender.map_or(source, |lender| &lender.name).to_owned()
    }

    fn fingerprints(&self, context: &Context, person: &Person, test: &Path) -> Vec<String> {
        let lent: Vec<&Lender> = self.0.iter().filter(|lender| person.owns(&lender.file)).collect();
        let unread = lent.iter().all(|lender| lender.file != test).then_some(test);
        // A recording without cues does not open as a source, and so is in no pool.
        let read = unread.and_then(|file| people::source(context, file, None).ok());
        let members = (lent.iter().flat_map(|lender| lender.pool.people()))
            .chain(read.iter().flat_map(|source| source.pool.people()));
        members.map(|member| member.fingerprint).collect()
    }
}

/// Reads a file as `fit` does a source or, failing that, with the configured streams and cues,
/// which a cohort shares.
fn source(context: &Context, file: &Path, grid: Option<Preprocessing>) -> Result<Sources> {
    people::source(context, file, grid).or_else(|error| {
        let Ok(Some(calibration)) = people::own_calibration(context, &[file.to_owned()]) else {
            return Err(error);
        };
        let mut found = Sources::default();
        match grid {
            Some(_) => found.recordings.push(calibration),
            None => found.pool.add(&calibration)?,
        }
        Ok(found)
    })
}
