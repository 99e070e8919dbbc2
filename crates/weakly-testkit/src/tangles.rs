//! Random polygons that cross, where rounding is hardest, and what make-valid promises for them.

use fastrand::Rng;
use geo_types::{LineString, MultiPolygon};
use weakly_geo::{Checker, Fill, Grid, MakeValidOptions, Validity};

use crate::region::{Polygon, Region, is_valid};

/// Some polygons, with how to mend them.
#[derive(Clone, Debug)]
pub struct Tangle {
    /// The input.
    pub polygons: Vec<Polygon>,
    /// The fill.
    pub fill: Fill,
    /// The size of the grid, if there is one.
    pub grid: Option<f64>,
}

impl Tangle {
    /// By turns from a small lattice, from neighbouring doubles, of mixed magnitudes, and with nearly concurrent edges.
    pub fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let side = rng.i32(3..9);
        // Just below a power of two, the cells differ in size.
        let origin = rng.choice([1.0 - 3e-16, 0.1, -4096.0, 1e15, 1e-7]).expect("there are some");
        let scale = if rng.u8(..16) == 0 { [5e-324, 1e307][rng.usize(..2)] } else { 1.0 };
        let mut last = [0.0; 2];
        let mut point = |rng: &mut Rng, vertex: usize| {
            let value = |rng: &mut Rng, axis: usize| match seed % 4 {
                0 => f64::from(rng.i32(0..side)) * scale,
                1 => (0..rng.i32(0..3 * side)).fold(origin, |value: f64, _| value.next_up()),
                2 => f64::from(rng.i32(-3..4)) * 2f64.powi(30 * rng.i32(-2..3)),
                _ if vertex % 2 == 1 => 0.2 - last[axis] + f64::from(rng.i32(-2..3)) * 1e-16,
                _ => f64::from(rng.i32(-9..10)) / 7.0,
            };
            last = [value(rng, 0), value(rng, 1)];
            last
        };
        let mut polygons: Vec<Polygon> = Vec::new();
        let count = rng.usize(1..4);
        for _ in 0..count {
            let ring = (0..rng.usize(3..=2 + 7 / count)).map(|vertex| point(rng, vertex)).collect();
            match polygons.last_mut().filter(|_| rng.bool()) {
                Some(rings) => rings.push(ring),
                None => polygons.push(vec![ring]),
            }
        }
        let fill = if rng.u8(..4) == 0 { Fill::EvenOdd } else { Fill::NonZero };
        let grid = [Some(0.1), Some(1.0), None, None, None][rng.usize(..5)]
            .filter(|_| scale == 1.0 && seed % 4 != 2);
        Self { polygons, fill, grid }
    }

    /// Checks the promises against the oracle, and returns at how many points the region was compared.
    ///
    /// # Errors
    ///
    /// The promise that is broken.
    pub fn check(&self) -> Result<usize, String> {
        let options = MakeValidOptions::new().with_fill(self.fill);
        let options = self.grid.map_or(options, |size| options.with_grid(Grid::Size(size)));
        let mend = |polygons: &[Polygon]| {
            let outcome = Checker::new()
                .make_valid(&to_geo(polygons), &options)
                .map_err(|error| error.to_string())?;
            Ok::<_, String>(outcome.rebuilt().map(from_geo))
        };
        let require = |holds: bool, promise: &str| {
            if holds { Ok(()) } else { Err(format!("{promise}: {self:?}")) }
        };
        let was_valid = is_valid(&self.polygons);
        require(to_geo(&self.polygons).is_ogc_valid() == Ok(was_valid), "validity is right")?;
        let rebuilt = mend(&self.polygons)?;
        require(
            self.grid.is_some() || rebuilt.is_none() == was_valid,
            "only invalid input changes",
        )?;
        let after = rebuilt.as_ref().unwrap_or(&self.polygons);
        require(is_valid(after), "the result is valid")?;
        require(mend(after)?.is_none(), "a second run changes nothing")?;

        let region = Region::of(&self.polygons, self.fill == Fill::EvenOdd, self.grid);
        require(region.is_that_of(after), "the region is right")?;
        let mut turned = self.polygons.clone();
        turned[0][0].reverse();
        turned.iter_mut().flatten().for_each(|ring| ring.rotate_left(1));
        require(
            region.is_that_of(&mend(&turned)?.unwrap_or(turned)),
            "direction and start do not matter",
        )?;
        Ok(region.sample_count())
    }
}

pub(crate) fn to_geo(polygons: &[Polygon]) -> MultiPolygon {
    let polygon = |rings: &Polygon| {
        let mut rings = rings.iter().cloned().map(LineString::from);
        geo_types::Polygon::new(rings.next().expect("it has a shell"), rings.collect())
    };
    polygons.iter().map(polygon).collect()
}

pub(crate) fn from_geo(polygons: &MultiPolygon) -> Vec<Polygon> {
    let ring = |ring: &LineString| ring.0.iter().map(|&point| point.into()).collect();
    let rings = |polygon: &geo_types::Polygon| {
        [polygon.exterior()].into_iter().chain(polygon.interiors()).map(ring).collect()
    };
    polygons.iter().map(rings).collect()
}
