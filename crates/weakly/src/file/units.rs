//! Notices a distance that was meant in metres, on a file in degrees: it is then larger than whole features.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use weakly_geo::Grid;
use weakly_io::{Feature, Geometry};

use crate::map::jumps;
use crate::{Repair, text};

const METRES_PER_DEGREE: f64 = 111_000.0;
/// Real layers have a few specks, so it takes one feature in so many.
const FEATURES_FOR_EACH: usize = 4;

/// The largest distance of a repair, with its flag.
#[derive(Debug)]
pub(super) struct Distance {
    flag: &'static str,
    value: f64,
    smaller_features: AtomicUsize,
}

impl Distance {
    pub fn of(repair: Repair, gap: Option<f64>) -> Option<Self> {
        let Repair::MakeValid(options) = repair else { return None };
        let grid = if let Some(Grid::Size(size)) = options.grid() { Some(size) } else { None };
        let given = [("--grid", grid), ("--snap", options.snap()), ("--gap", gap)].into_iter();
        let given = given.filter_map(|(flag, value)| Some((flag, value.filter(|&it| it > 0.0)?)));
        let (flag, value) = given.max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(Self { flag, value, smaller_features: AtomicUsize::new(0) })
    }

    pub fn look(&self, feature: &Feature) {
        let is_smaller = |it: &Geometry| self.spans(it) && jumps::is_within(it, 360.0);
        if feature.is_in_degrees() == Some(true) && feature.geometry().is_some_and(is_smaller) {
            self.smaller_features.fetch_add(1, Relaxed);
        }
    }

    /// Whether the geometry has curves, and they fit in a square of this size.
    fn spans(&self, geometry: &Geometry) -> bool {
        let mut points = geometry.curves().flat_map(|(_, path)| path.coords());
        let Some(&first) = points.next() else { return false };
        let (mut low, mut high) = (first, first);
        points.all(|point| {
            (low.x, low.y) = (low.x.min(point.x), low.y.min(point.y));
            (high.x, high.y) = (high.x.max(point.x), high.y.max(point.y));
            (high.x - low.x).max(high.y - low.y) < self.value
        })
    }

    pub fn warning(&self, features: usize) -> Option<String> {
        let &Self { flag, value, .. } = self;
        let smaller = self.smaller_features.load(Relaxed);
        (smaller > 0 && smaller * FEATURES_FOR_EACH >= features).then(|| {
            format!(
                "{flag} is in the file's units, which are degrees: {value} is about {:.0} m, and wider than {}",
                value * METRES_PER_DEGREE,
                text::count(smaller, "whole feature"),
            )
        })
    }
}
