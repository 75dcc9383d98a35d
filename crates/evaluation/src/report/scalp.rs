//! A value for each electrode, as a map of the head seen from above.

use std::collections::BTreeMap;

use bayespell_acquisition::canonical_label;
use bayespell_numerics::linalg::Cholesky;
use bayespell_stream::electrode_place;
use maud::{Markup, html};
use ndarray::{Array1, Array2};

use super::markup::shade;
use super::plot::Point;

/// Cells from the centre to the ring through Fpz, T7 and Oz, and to the outline.
const RING: f64 = 30.0;
const OUTLINE: i32 = 39;
/// Shades on each side of zero.
const LEVELS: f64 = 8.0;
/// How far an electrode's value reaches, in radii of the ring.
const REACH: f64 = 0.5;
const MOST_LABELS: usize = 32;

fn place(label: &str) -> Option<Point> {
    electrode_place(&canonical_label(label))
}

/// `None` unless there are three known electrodes, and they are most of the channels.
pub(super) fn map(labels: &[String], values: &[f32]) -> Option<Markup> {
    let known =
        labels.iter().zip(values).filter_map(|(label, &value)| Some((label, place(label)?, value)));
    let known: Vec<(&String, Point, f32)> = known.collect();
    if known.len() < 3 || 4 * known.len() < 3 * labels.len() {
        return None;
    }
    let largest = known.iter().map(|(.., value)| value.abs()).fold(f32::MIN_POSITIVE, f32::max);
    let field =
        interpolation(known.iter().map(|(_, at, value)| (*at, f64::from(value / largest))))?;
    let tenths = |length: f64| format!("{length:.1}");
    Some(html! {
        svg.scalp viewBox="-42 -46 84 88" role="img" aria-label="Scalp map" {
            g.field { (paint(field)) }
            circle.head r=(OUTLINE) {}
            path.head d="M-5-38.7L0-44 5-38.7" {}
            @for (label, (right, forward), value) in &known {
                @let (x, y) = (RING * right, -RING * forward);
                circle cx=(tenths(x)) cy=(tenths(y)) r=".9" {
                    title { (format!("{label}: {value:.2}")) }
                }
                @if known.len() <= MOST_LABELS {
                    text x=(tenths(x)) y=(tenths(y - 1.8)) { (label) }
                }
            }
        }
    })
}

/// A smooth surface through the values, which fades to 0 where there is no electrode.
fn interpolation(samples: impl Iterator<Item = (Point, f64)>) -> Option<impl Fn(Point) -> f64> {
    let (places, values): (Vec<Point>, Vec<f64>) = samples.unzip();
    let kernel = |a: Point, b: Point| (-0.5 * ((a.0 - b.0).hypot(a.1 - b.1) / REACH).powi(2)).exp();
    let covariance = Array2::from_shape_fn((places.len(), places.len()), |(i, j)| {
        kernel(places[i], places[j]) + if i == j { 0.03 } else { 0.0 }
    });
    let weights = Cholesky::new(covariance.view()).ok()?.solve_vector(Array1::from(values).view());
    Some(move |at| {
        places.iter().zip(&weights).map(|(&place, weight)| weight * kernel(place, at)).sum()
    })
}

/// One path for each shade, made of runs of cells, which keeps a map to a few kilobytes.
fn paint(field: impl Fn(Point) -> f64) -> Markup {
    let mut paths: BTreeMap<i8, String> = BTreeMap::new();
    for y in -OUTLINE..OUTLINE {
        let centre = |x: i32| (f64::from(x) + 0.5, f64::from(y) + 0.5);
        let level =
            |(x, y): Point| (field((x / RING, -y / RING)).clamp(-1.0, 1.0) * LEVELS).round() as i8;
        let inside =
            (-OUTLINE..OUTLINE).filter(|&x| centre(x).0.hypot(centre(x).1) < OUTLINE.into());
        let cells: Vec<(i32, i8)> = inside.map(|x| (x, level(centre(x)))).collect();
        for run in cells.chunk_by(|a, b| a.1 == b.1) {
            let ((x, level), length) = (run[0], run.len());
            *paths.entry(level).or_default() += &format!("M{x} {y}h{length}v1H{x}");
        }
    }
    html! {
        @for (level, runs) in paths {
            path fill=(shade(-0.85 * f64::from(level) / LEVELS)) d=(runs) {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn electrodes_are_where_the_system_puts_them() {
        for (label, (x, y)) in [
            ("Cz", (0.0, 0.0)),
            ("EEG T3-Ref", (-1.0, 0.0)),
            ("C4", (0.5, 0.0)),
            ("Fp2", (0.31, 0.95)),
            ("PO7", (-0.59, -0.81)),
            ("oz.", (0.0, -1.0)),
            ("Iz", (0.0, -1.25)),
        ] {
            let found = place(label).unwrap();
            assert!((found.0 - x).hypot(found.1 - y) < 0.01, "{label} is at {found:?}");
        }
        for unknown in ["#1", "E12", "C31", "O5", "Z", "", "é3"] {
            assert_eq!(place(unknown), None, "{unknown}");
        }
    }

    #[test]
    fn the_surface_goes_through_the_electrodes() {
        let samples = [((0.0, 0.5), -0.5), ((0.0, 0.0), 0.2), ((0.0, -0.5), 1.0)];
        let field = interpolation(samples.into_iter()).unwrap();
        assert!(samples.iter().all(|&(at, value)| (field(at) - value).abs() < 0.06));
    }

    #[test]
    fn unknown_channels_get_no_map() {
        let draw = |labels: [&str; 4]| map(&labels.map(str::to_owned), &[1.0; 4]);
        assert!(draw(["Fz", "Cz", "Pz", "X"]).is_some() && draw(["Fz", "Cz", "Y", "X"]).is_none());
    }
}
