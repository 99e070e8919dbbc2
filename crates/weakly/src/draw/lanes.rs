//! A scene's coloured lines for one view, with edges that overlap pulled apart into parallel *lanes*.

use std::borrow::Cow;
use std::ops::Range;

use geo_types::Coord;
use weakly_core::Junctions;
use weakly_geo::{Curve, Error};

use super::frame::{Bounds, View};
use super::scene::{Line, Scene, borrow};

/// The distance between lanes, in pixels.
pub const LANE: f64 = 9.0;
/// No more vertices than this are pulled apart for one view, which has too few pixels to show so many lanes.
const MAX_VERTICES: usize = 20_000;
/// Edges this many pixels outside the view still count, as their lanes and discs may reach into it.
const REACH: f64 = 16.0 * LANE;

/// How much was pulled apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Whole,
    /// Only what is in or near the view.
    Visible,
    Nothing,
}

pub struct Lanes<'a> {
    pub lines: Vec<Cow<'a, Line>>,
    pub extent: Extent,
}

impl<'a> Lanes<'a> {
    pub fn as_they_are(scene: &'a Scene) -> Self {
        let lines = scene.featured().into_iter().map(Cow::Borrowed).collect();
        Self { lines, extent: Extent::Nothing }
    }

    pub fn new(scene: &'a Scene, view: View) -> Result<Self, Error> {
        let (featured, spacing) = (scene.featured(), (LANE / view.zoom).max(f64::MIN_POSITIVE));
        if scene.is_too_deep {
            return Ok(Self::as_they_are(scene));
        }
        if featured.iter().map(|line| line.points.len()).sum::<usize>() > MAX_VERTICES {
            return Self::of_visible(scene, view, spacing);
        }
        let lanes = scene.checker.lanes(&borrow(featured.iter().copied()), spacing)?;
        let line = |(lane, line): (geo_types::LineString, &Line)| Line { points: lane.0, ..*line };
        let lines = lanes.into_iter().zip(featured).map(line).map(Cow::Owned).collect();
        Ok(Self { lines, extent: Extent::Whole })
    }

    /// Each point at which ends are joined, with one of the lines.
    pub fn junctions(&self) -> Vec<(Coord, usize)> {
        let ends = |line: &Line| [line.points[0], line.points[line.points.len() - 1]];
        let name = |line: &Line, side: usize| {
            Some((line.nets[side]?, crate::curves::key(&ends(line)[side])))
        };
        let names = self.lines.iter().map(|line| [0, 1].map(|side| name(line, side)));
        let firsts = Junctions::new(names)
            .map_or_else(Vec::new, |junctions| junctions.first_ends().collect());
        firsts.into_iter().map(|end| (ends(&self.lines[end / 2])[end % 2], end / 2)).collect()
    }

    /// Where the fault shows in these lanes, which may be beside where the data has it.
    pub fn visible_fault(&self, scene: &Scene) -> Option<Coord> {
        scene.report.fault()?;
        let drawn = (self.extent == Extent::Whole)
            .then(|| scene.checker.check(&borrow(self.lines.iter().map(|line| &**line))));
        let drawn = drawn.and_then(Result::ok).filter(|report| !report.is_weakly_simple());
        Some(drawn.unwrap_or(scene.report).place()?.at)
    }

    /// Pulls apart the runs of edges near the view, and puts them back into their lines.
    fn of_visible(scene: &'a Scene, view: View, spacing: f64) -> Result<Self, Error> {
        let (featured, runs): (Vec<_>, Vec<_>) =
            scene.featured().into_iter().map(|line| with_runs(line, view)).unzip();
        let mut curves = Vec::new();
        for (line, runs) in featured.iter().zip(&runs) {
            let is_ring = |run: &Range<usize>| line.closed && run.len() == line.points.len();
            let nets = |run: &Range<usize>| {
                let [start, end] = line.nets;
                [start.filter(|_| run.start == 0), end.filter(|_| run.end == line.points.len())]
            };
            let curve =
                |run| Curve::new(&line.points[Range::clone(run)], is_ring(run)).in_nets(nets(run));
            curves.extend(runs.iter().map(curve));
        }
        if curves.iter().map(|curve| curve.vertices().len()).sum::<usize>() > MAX_VERTICES {
            return Ok(Self::as_they_are(scene));
        }
        let mut lanes = scene.checker.lanes(&curves, spacing)?.into_iter();
        let stitch = |(line, runs): (Cow<'a, Line>, Vec<Range<usize>>)| {
            if runs.is_empty() {
                return line;
            }
            let (mut points, mut done) = (Vec::new(), 0);
            for (run, lane) in runs.into_iter().zip(&mut lanes) {
                points.extend(&line.points[done..run.start]);
                points.extend(lane);
                done = run.end;
            }
            points.extend(&line.points[done..]);
            Cow::Owned(Line { points, ..*line })
        };
        Ok(Self {
            lines: featured.into_iter().zip(runs).map(stitch).collect(),
            extent: Extent::Visible,
        })
    }
}

/// A ring that starts in the middle of a run gets another start, or the run would be cut in two and might cross itself.
fn with_runs(line: &Line, view: View) -> (Cow<'_, Line>, Vec<Range<usize>>) {
    let runs = runs_near(&line.points, view);
    match &runs[..] {
        [first, .., last] if line.closed && first.start == 0 && last.end == line.points.len() => {
            let points = [&line.points[last.start..], &line.points[1..=last.start]].concat();
            let runs = runs_near(&points, view);
            (Cow::Owned(Line { points, ..*line }), runs)
        }
        _ => (Cow::Borrowed(line), runs),
    }
}

/// The vertices of each longest run of edges whose boxes come near the view.
fn runs_near(path: &[Coord], view: View) -> Vec<Range<usize>> {
    let reach = (view.size / 2.0 + Coord { x: REACH, y: REACH }) / view.zoom;
    let near = Bounds { low: view.center - reach, high: view.center + reach };
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (edge, ends) in path.windows(2).enumerate() {
        if near.sides_passed(ends[0]) & near.sides_passed(ends[1]) == 0 {
            match runs.last_mut().filter(|run| run.end == edge + 1) {
                Some(run) => run.end += 1,
                None => runs.push(edge..edge + 2),
            }
        }
    }
    runs
}
