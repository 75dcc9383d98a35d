//! The model file, format version 1.

use std::path::Path;

use bayespell_acquisition::{Montage, Preprocessing};
use bayespell_paradigm::Layout;
use ndarray::{Ix1, Ix2};
use serde::{Deserialize, Serialize};

use super::{Archive, ArchiveError, Method, Model, Report, Scorer, Tensors};
use crate::ScoreDensities;

const KIND: &str = "model";
const VERSION: u32 = 1;
const MEMORY_PREFIX: &str = "memory.";

#[derive(Serialize, Deserialize)]
struct Header {
    method: Method,
    simulated: bool,
    preprocessing: Preprocessing,
    montage: Montage,
    layout: Layout,
    densities: ScoreDensities,
    score_limit: f32,
    report: Report,
}

impl Model {
    /// Replaces `path` at once or not at all.
    pub fn save(&self, path: &Path) -> Result<(), ArchiveError> {
        let mut tensors = Tensors::default();
        tensors.insert("weights", self.scorer.weights.mapv(f64::from));
        tensors.insert("offsets", self.scorer.offsets.mapv(f64::from));
        if let Some(quadratic) = &self.scorer.quadratic {
            tensors.insert("quadratic", quadratic.mapv(f64::from));
        }
        for (name, array) in &self.memory.0 {
            tensors.insert(format!("{MEMORY_PREFIX}{name}"), array.clone());
        }
        let header = Header {
            method: self.method,
            simulated: self.simulated,
            preprocessing: self.preprocessing,
            montage: self.montage.clone(),
            layout: self.layout.clone(),
            densities: self.densities,
            score_limit: self.scorer.limit,
            report: self.report.clone(),
        };
        Archive { header, tensors }.write(path, KIND, VERSION)
    }

    pub fn load(path: &Path) -> Result<Self, ArchiveError> {
        Self::unpack(Archive::read(path, KIND, VERSION)?).ok_or_else(|| ArchiveError::Damaged {
            path: path.to_owned(),
            detail: "its parts do not fit together".to_owned(),
        })
    }

    fn unpack(Archive { header, tensors }: Archive<Header>) -> Option<Self> {
        let scorer = Scorer {
            weights: tensors.get::<Ix2>("weights")?.mapv(|value| value as f32),
            offsets: tensors.get::<Ix1>("offsets")?.mapv(|value| value as f32),
            quadratic: tensors.get::<Ix2>("quadratic").map(|q| q.mapv(|value| value as f32)),
            limit: header.score_limit,
        };
        let Header { method, simulated, preprocessing, montage, layout, densities, report, .. } =
            header;
        let whole = preprocessing.is_sound()
            && montage.is_sound()
            && scorer.fits(preprocessing.samples, montage.labels.len())
            && (0.0..=100.0).contains(&densities.detectability)
            && densities.gains.iter().all(|gain| (0.0..=10.0).contains(gain));
        let memory = (tensors.0.into_iter()).filter_map(|(name, array)| {
            Some((name.strip_prefix(MEMORY_PREFIX)?.to_owned(), array))
        });
        let memory = Tensors(memory.collect());
        whole.then_some(Self {
            method,
            simulated,
            preprocessing,
            montage,
            layout,
            scorer,
            densities,
            report,
            memory,
        })
    }
}
