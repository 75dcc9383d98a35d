//! A block-Toeplitz discriminant whose response is blended with the pool's.

use std::path::Path;

use bayespell_acquisition::{Calibration, Montage, Preprocessing};
use bayespell_inference::*;
use bayespell_numerics::linalg::Cholesky;
use bayespell_numerics::mcmc::Progress;
use bayespell_paradigm::{Layout, Symbol};
use ndarray::prelude::*;
use serde::{Deserialize, Serialize};

use crate::{AdaptationSettings, FitError, ModelSettings};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct PersonInfo {
    pub name: String,
    pub labels: Vec<String>,
    pub flashes: usize,
    pub targets: usize,
    pub simulated: bool,
    pub preprocessing: Preprocessing,
}

#[derive(Debug, Clone, Default)]
pub struct Pool(Vec<(PersonInfo, Array2<f64>)>);

#[derive(Serialize, Deserialize)]
struct Header {
    people: Vec<PersonInfo>,
}

impl Pool {
    pub fn add(&mut self, person: &Calibration) -> Result<(), FitError> {
        let (_, sums) = summarise(person)?;
        let info = PersonInfo {
            name: person.name.clone(),
            labels: person.labels.clone(),
            flashes: person.flashes.len(),
            targets: person.is_target().iter().filter(|is| **is).count(),
            simulated: person.simulated,
            preprocessing: person.preprocessing,
        };
        self.merge(Self(vec![(info, sums)]))
    }

    pub fn merge(&mut self, other: Pool) -> Result<(), FitError> {
        for person in other.0 {
            if self.0.iter().all(|known| known.1 != person.1) {
                self.0.push(person);
            }
        }
        Ok(())
    }

    pub fn load(path: &Path) -> Result<Self, ArchiveError> {
        let Archive::<Header> { header, tensors } = Archive::read(path, "pool", 0)?;
        let person = |(index, info): (usize, _)| Some((info, tensors.get(&index.to_string())?));
        Ok(Self(header.people.into_iter().enumerate().filter_map(person).collect()))
    }

    pub fn save(&self, path: &Path) -> Result<(), ArchiveError> {
        let mut tensors = Tensors::default();
        (self.0.iter().enumerate()).for_each(|(i, p)| tensors.insert(i.to_string(), p.1.clone()));
        Archive { header: Header { people: self.people() }, tensors }.write(path, "pool", 0)
    }

    pub fn people(&self) -> Vec<PersonInfo> {
        self.0.iter().map(|person| person.0.clone()).collect()
    }
}

#[derive(Debug, Clone, Default)]
pub struct Sources {
    pub pool: Pool,
    pub recordings: Vec<Calibration>,
}

/// The Gram matrix of `[1, is target, epoch]`.
fn gram(epochs: &Array3<f32>, labels: &[f64]) -> Array2<f64> {
    let (flashes, samples, channels) = epochs.dim();
    let rows = Array2::from_shape_fn((flashes, samples * channels + 2), |(flash, i)| match i {
        0 => 1.0,
        1 => labels[flash],
        _ => epochs[(flash, (i - 2) / channels, (i - 2) % channels)].into(),
    });
    rows.t().dot(&rows)
}

fn summarise(person: &Calibration) -> Result<(Montage, Array2<f64>), FitError> {
    let labels: Vec<f64> = person.is_target().into_iter().map(f64::from).collect();
    let targets = labels.iter().sum::<f64>() as usize;
    let others = labels.len() - targets;
    if targets.min(others) < 2 {
        return Err(FitError::TooFewFlashes { name: person.name.clone(), targets, others });
    }
    let (montage, epochs) = Montage::fit(&person.labels, person.epochs.view());
    Ok((montage, gram(&epochs, &labels)))
}

fn discriminate(sums: &Array2<f64>, channels: usize) -> Result<(Scorer, f64), FitError> {
    let (all, targets) = (sums[(0, 0)], sums[(0, 1)]);
    let hit = &sums.slice(s![1, 2..]) / targets;
    let miss = (&sums.slice(s![0, 2..]) - &sums.slice(s![1, 2..])) / (all - targets);
    let size = hit.len();
    let lagged = |i: usize, j: usize| {
        let back = i.min(j) / channels * channels;
        let steps = (0..size - (i.max(j) - back)).step_by(channels);
        steps.map(|t| sums[(i - back + t + 2, j - back + t + 2)]).sum::<f64>()
    };
    let noise = Array2::from_shape_fn((size, size), |(i, j)| {
        lagged(i, j) / all / (size / channels) as f64 + 0.01 * f64::from(i == j)
    });
    let weights = Cholesky::new(noise.view())?.solve_vector((&hit - &miss).view());
    let power: f64 = weights.dot(&(&hit - &miss));
    let offset = array![-(&weights * (hit + miss)).sum() / 2.0];
    Ok((Scorer::linear(&weights.insert_axis(Axis(0)), &offset).rescaled(0.7, 0.0), power.sqrt()))
}

pub fn fit(
    own: Option<&Calibration>,
    sources: &Sources,
    _settings: &ModelSettings,
    _seed: u64,
    progress: Progress,
) -> Result<Model, FitError> {
    let (preprocessing, montage, mut sums) = match (own, sources.pool.0.first()) {
        (Some(own), _) => summarise(own).map(|(m, sums)| (own.preprocessing, m, sums))?,
        (None, Some((info, sums))) => {
            let covariance = Array2::eye(info.labels.len()).into_iter().collect();
            let montage = Montage { labels: info.labels.clone(), scales: None, covariance };
            (info.preprocessing, montage, sums * 0.0)
        }
        (None, None) => return Err(FitError::Nothing),
    };
    for (info, other) in &sources.pool.0 {
        if info.labels == montage.labels && other.dim() == sums.dim() {
            sums.scaled_add(200.0 / (info.flashes * sources.pool.0.len()) as f64, other);
        }
    }
    let (scorer, detectability) = discriminate(&sums, montage.labels.len())?;
    let mut memory = Tensors::default();
    memory.insert("sums", sums);
    progress(1.0);
    Ok(Model {
        method: Method::Bsm,
        simulated: own.is_some_and(|own| own.simulated),
        preprocessing,
        montage,
        layout: own.map_or_else(Layout::default, |own| own.layout.clone()),
        scorer,
        densities: ScoreDensities::pooled(0.7 * detectability),
        report: Report::default(),
        memory,
    })
}

#[derive(Debug, Clone)]
pub struct Lesson {
    pub epochs: Array3<f32>,
    pub lit: Vec<Vec<Symbol>>,
    pub posterior: Vec<f64>,
}

#[derive(Debug)]
pub struct Learner(Model, Vec<Lesson>);

impl Learner {
    pub fn new(
        model: &Model,
        settings: &AdaptationSettings,
        _seed: u64,
    ) -> Result<Option<Self>, FitError> {
        Ok(settings.enabled.then(|| Self(model.clone(), Vec::new())))
    }

    pub fn learn(&mut self, lesson: Lesson) {
        self.1.push(lesson);
    }

    pub fn unlearn(&mut self) {
        self.1.pop();
    }

    pub fn refit(&mut self) -> Result<Model, FitError> {
        let mut model = self.0.clone();
        let mut sums: Array2<f64> = model.memory.get("sums").ok_or(FitError::NoMemory)?;
        for Lesson { epochs, lit, posterior } in &self.1 {
            let mass = |lit: &Vec<Symbol>| lit.iter().map(|s| posterior[s.index()]).sum();
            sums += &gram(epochs, &lit.iter().map(mass).collect::<Vec<_>>());
        }
        model.scorer = discriminate(&sums, model.montage.labels.len())?.0;
        model.memory.insert("sums", sums);
        model.report.learnt_selections += self.1.len();
        Ok(model)
    }
}
