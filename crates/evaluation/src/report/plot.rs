//! Plots as inline SVG, which the page's style sheet dresses and whose points have tooltips.

use maud::{Markup, html};

use super::markup::{Style, shorten};

pub(super) type Point = (f64, f64);

/// The size of a chart.
pub(super) const SIZE: Point = (520.0, 290.0);
/// The size of one of many small plots.
pub(super) const PANEL: Point = (210.0, 120.0);
/// The colour of what is there only for comparison.
pub(super) const GUIDE: &str = "#8a929c";

/// A range with labelled ticks.
#[derive(Clone)]
pub(super) struct Axis {
    from: f64,
    to: f64,
    ticks: Vec<(f64, String)>,
    title: &'static str,
}

impl Axis {
    /// Exactly this range, with at most about `ticks` round ticks.
    pub(super) fn exact(from: f64, to: f64, ticks: usize, title: &'static str) -> Self {
        let to = if to > from { to } else { from + 1.0 };
        let step = round_step((to - from) / ticks as f64);
        let decimals = (-step.log10().floor()).max(0.0) as usize;
        let (first, last) = ((from / step - 1e-6).ceil() as i64, (to / step + 1e-6).floor() as i64);
        let ticks = (first..=last).take(4 * ticks).map(|index| index as f64 * step);
        Self { from, to, ticks: ticks.map(|at| (at, format!("{at:.decimals$}"))).collect(), title }
    }

    /// The smallest range with round ends that holds the finite values.
    pub(super) fn around(
        values: impl IntoIterator<Item = f64>,
        ticks: usize,
        title: &'static str,
    ) -> Self {
        let ends = values.into_iter().filter(|value| value.is_finite()).map(|value| (value, value));
        let (low, high) = ends.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0.0, 1.0));
        let step = round_step(if high > low { (high - low) / ticks as f64 } else { 0.1 });
        Self::exact((low / step).floor() * step, (high / step).ceil() * step, ticks + 2, title)
    }

    /// From 0 to 1, without ticks.
    pub(super) fn bare() -> Self {
        Self { from: 0.0, to: 1.0, ticks: Vec::new(), title: "" }
    }

    /// Whole numbers from 1, with a little room at each end.
    pub(super) fn counting(last: usize, title: &'static str) -> Self {
        let ticks = (1..=last).step_by(last.div_ceil(15).max(1));
        let ticks = ticks.map(|at| (at as f64, at.to_string())).collect();
        Self { from: 0.5, to: last.max(1) as f64 + 0.5, ticks, title }
    }

    /// A row for each name, from the top: name number `i` is at `i`.
    pub(super) fn rows<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let ticks: Vec<_> =
            (0..).zip(names).map(|(row, name)| (f64::from(row), shorten(name, 14))).collect();
        Self { from: ticks.len() as f64 - 0.5, to: -0.5, ticks, title: "" }
    }

    fn share(&self, value: f64) -> f64 {
        (value - self.from) / (self.to - self.from)
    }
}

/// The smallest of 1, 2 or 5 times a power of ten that is at least `least`.
fn round_step(least: f64) -> f64 {
    let unit = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().find(|step| step * unit >= least * 0.999).unwrap_or(10.0) * unit
}

/// Takes marks in the axes' units. A point that is not finite is left out.
pub(super) struct Plot {
    size: Point,
    /// The left, top, right and bottom of the area inside the axes.
    area: [f64; 4],
    x: Axis,
    y: Axis,
    marks: Vec<Markup>,
}

impl Plot {
    pub(super) fn new((width, height): Point, x: Axis, y: Axis) -> Self {
        let room = |axis: &Axis| if axis.title.is_empty() { 0.0 } else { 18.0 };
        let longest = y.ticks.iter().map(|(_, label)| label.chars().count()).max();
        let left = 10.0 + 6.5 * longest.unwrap_or(0) as f64 + room(&y);
        let area = [left, 8.0, width - 12.0, height - 20.0 - room(&x)];
        Self { size: (width, height), area, x, y, marks: Vec::new() }
    }

    pub(super) fn line(
        &mut self,
        points: impl IntoIterator<Item = Point>,
        colour: &str,
        class: &str,
    ) {
        let points = self.points(points);
        self.marks.push(html! { polyline class=(class) stroke=(colour) points=(points) {} });
    }

    pub(super) fn area(&mut self, outline: impl IntoIterator<Item = Point>, colour: &str) {
        let points = self.points(outline);
        self.marks.push(html! { polygon fill=(colour) points=(points) {} });
    }

    pub(super) fn block(&mut self, corner: Point, opposite: Point, colour: &str, tip: &str) {
        let (Some(a), Some(b)) = (self.place(corner), self.place(opposite)) else { return };
        let outline = format!("M{:.1} {:.1}H{:.1}V{:.1}H{:.1}z", a.0, a.1, b.0, b.1, a.0);
        self.marks.push(html! { path d=(outline) fill=(colour) { title { (tip) } } });
    }

    /// `class` is `small`, `hollow` or neither.
    pub(super) fn marker(&mut self, point: Point, style: Style, class: &str, tip: &str) {
        let (Some((x, y)), Style { colour, marker }) = (self.place(point), style) else { return };
        self.marks.push(html! {
            g transform=(format!("translate({x:.1} {y:.1})")) color=(colour) {
                path class={ "marker " (class) } d=(marker) {}
                title { (tip) }
            }
        });
    }

    /// `label` is read out in place of the picture.
    pub(super) fn finish(self, label: &str) -> Markup {
        let ([left, top, right, bottom], (width, height)) = (self.area, self.size);
        let xs = || self.x.ticks.iter().map(|(at, text)| (self.across(*at), text));
        let ys = || self.y.ticks.iter().map(|(at, text)| (self.down(*at), text));
        let grid = (xs().map(|(x, _)| format!("M{x:.1} {top}V{bottom}")))
            .chain(ys().map(|(y, _)| format!("M{left} {y:.1}H{right}")));
        html! {
            svg.plot viewBox=(format!("0 0 {width} {height}")) role="img" aria-label=(label) {
                path.grid d=(String::from_iter(grid)) {}
                path.axis d=(format!("M{left} {top}V{bottom}H{right}")) {}
                @for (x, tick) in xs() { text x=(format!("{x:.1}")) y=(bottom + 15.0) { (tick) } }
                g.end {
                    @for (y, tick) in ys() {
                        text x=(left - 6.0) y=(format!("{:.1}", y + 4.0)) { (tick) }
                    }
                }
                text x=((left + right) / 2.0) y=(height - 4.0) { (self.x.title) }
                text transform=(format!("translate(11 {})rotate(-90)", (top + bottom) / 2.0)) {
                    (self.y.title)
                }
                @for mark in &self.marks { (mark) }
            }
        }
    }

    fn across(&self, x: f64) -> f64 {
        self.area[0] + self.x.share(x) * (self.area[2] - self.area[0])
    }

    fn down(&self, y: f64) -> f64 {
        self.area[3] + self.y.share(y) * (self.area[1] - self.area[3])
    }

    fn place(&self, (x, y): Point) -> Option<Point> {
        Some((self.across(x), self.down(y))).filter(|(x, y)| x.is_finite() && y.is_finite())
    }

    fn points(&self, points: impl IntoIterator<Item = Point>) -> String {
        let places = points.into_iter().filter_map(|point| self.place(point));
        places.map(|(x, y)| format!("{x:.1},{y:.1} ")).collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn an_axis_holds_its_values_between_a_few_ticks(values in vec(-1e4..1e4, 1..5), power in -6..6) {
            let values: Vec<f64> = values.iter().map(|value| value * 10_f64.powi(power)).collect();
            let axis = Axis::around(values.iter().copied().chain([f64::NAN]), 5, "");
            prop_assert!(values.iter().all(|&value| (-1e-4..=1.0001).contains(&axis.share(value))));
            prop_assert!((1..=9).contains(&axis.ticks.len()));
        }
    }
}
