//! Which way rings turn, exactly, for all finite doubles. Formats give that a meaning, so it is needed here, apart
//! from any judging.

use std::borrow::Cow;
use std::cmp::Ordering;

use geo_types::Coord;
use num_bigint::{BigInt, Sign};
use wide::f64x2;

use crate::{Geometry, Path};

/// Which way a ring runs, with y pointing up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Its area is positive.
    CounterClockwise,
    /// Its area is negative.
    Clockwise,
}

impl Direction {
    /// The exact sign of the rings' area, all together. `None` if that is zero.
    pub fn of<'a>(rings: impl IntoIterator<Item = &'a Path, IntoIter: Clone>) -> Option<Self> {
        let rings = rings.into_iter().map(Path::coords);
        let mut each = rings.clone().filter_map(Self::of_ring);
        let first = each.next()?;
        if each.all(|other| other == first) {
            return Some(first);
        }
        // One ring that visits them all from the origin, by ways there and back that cancel.
        let origin = Coord::zero();
        let tour = rings.flat_map(|ring| ring.iter().chain(ring.first()).chain([&origin]));
        Self::of_ring(&tour.copied().collect::<Vec<_>>())
    }

    fn of_ring(ring: &[Coord]) -> Option<Self> {
        match turn(ring) {
            Ordering::Greater => Some(Self::CounterClockwise),
            Ordering::Less => Some(Self::Clockwise),
            Ordering::Equal => None,
        }
    }

    /// The other way round.
    #[must_use]
    pub fn opposite(self) -> Self {
        if self == Self::Clockwise { Self::CounterClockwise } else { Self::Clockwise }
    }
}

/// A ring's signed area.
#[derive(Clone, Copy)]
pub(crate) struct Area {
    /// Exact: greater for a counter-clockwise ring, and equal for one of no area.
    pub turn: Ordering,
    /// The logarithm of twice the area, rounded; it cannot overflow.
    pub size: f64,
}

pub(crate) fn edges(ring: &[Coord]) -> impl Iterator<Item = (Coord, Coord)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

pub(crate) fn area(ring: &[Coord]) -> Area {
    let of_sum = |sum: f64| Area { turn: sum.total_cmp(&0.0), size: sum.abs().log2() };
    rough_area(ring).map_or_else(|| exact_area(ring), of_sum)
}

fn turn(ring: &[Coord]) -> Ordering {
    match rough_area(ring) {
        Some(sum) => sum.total_cmp(&0.0),
        // Rounding to a grid leaves many rings of two points, which need no big integers.
        None if edges(ring).filter(|(from, to)| from != to).nth(2).is_none() => Ordering::Equal,
        None => exact_area(ring).turn,
    }
}

/// Twice the area in floating point, if its sign is certain.
fn rough_area(ring: &[Coord]) -> Option<f64> {
    // Measured from its first vertex, a small ring far from the origin keeps its digits, and the closing edge adds nothing.
    let origin = f64x2::from_array((*ring.first()?).into());
    let (mut sums, mut magnitudes, mut before) = (f64x2::ZERO, f64x2::ZERO, f64x2::ZERO);
    for &point in ring {
        let [x, y] = (f64x2::from_array(point.into()) - origin).to_array();
        let products =
            std::mem::replace(&mut before, f64x2::from_array([x, y])) * f64x2::from_array([y, x]);
        (sums, magnitudes) = (sums + products, magnitudes + products.abs());
    }
    let ([plus, minus], magnitude) = (sums.to_array(), magnitudes.reduce_add());
    // The constant covers what products lose by underflow. After an overflow the test fails.
    let error = magnitude * f64::EPSILON * (ring.len() + 8) as f64 + 1e-290;
    Some(plus - minus).filter(|sum| sum.abs() > error)
}

/// Greater if `c` is to the left of the line from `a` to `b`.
pub(crate) fn side(a: Coord, b: Coord, c: Coord) -> Ordering {
    // Within this range no product in `robust` overflows or underflows.
    let is_moderate = |value: f64| value == 0.0 || (1e-100..1e100).contains(&value.abs());
    if ![a.x, a.y, b.x, b.y, c.x, c.y].into_iter().all(is_moderate) {
        return turn(&[a, b, c]);
    }
    let [a, b, c] = [a, b, c].map(|Coord { x, y }| robust::Coord { x, y });
    (robust::orient2d(a, b, c) + 0.0).total_cmp(&0.0)
}

fn exact_area(ring: &[Coord]) -> Area {
    let parts = |value: f64| {
        let (exponent, fraction) =
            ((value.to_bits() >> 52 & 0x7ff) as i64, value.to_bits() & ((1 << 52) - 1));
        let mantissa = i128::from(fraction | u64::from(exponent > 0) << 52);
        (if value < 0.0 { -mantissa } else { mantissa }, exponent.max(1) - 1075)
    };
    let terms = || {
        let factors = edges(ring).flat_map(|(a, b)| [(a.x, b.y), (-a.y, b.x)]);
        let products =
            factors.map(|(a, b)| (parts(a), parts(b))).map(|(a, b)| (a.0 * b.0, a.1 + b.1));
        products.filter(|&(mantissa, _)| mantissa != 0)
    };
    let unit = terms().map(|(_, exponent)| exponent).min().unwrap_or(0);
    let sum: BigInt =
        terms().map(|(mantissa, exponent)| BigInt::from(mantissa) << (exponent - unit)).sum();
    let shift = sum.bits().saturating_sub(64);
    let top = (sum.magnitude() >> shift).iter_u64_digits().next().unwrap_or(0);
    Area {
        turn: sum.sign().cmp(&Sign::NoSign),
        size: (top as f64).log2() + (shift as i64 + unit) as f64,
    }
}

impl Geometry {
    /// The geometry with its shells running this way and its holes the other. It is borrowed if they do already.
    ///
    /// Bare lists count as a shell and its holes. Lines, linear rings and rings of no area stay as they are.
    pub fn oriented(&self, shells: Direction) -> Cow<'_, Self> {
        wound(self, Some(shells))
    }
}

pub(crate) fn wound_left(geometry: &Geometry) -> Cow<'_, Geometry> {
    geometry.oriented(Direction::CounterClockwise)
}

/// Each hole runs against its shell, and each shell as it did, unless `shells` says how.
pub(crate) fn wound(geometry: &Geometry, shells: Option<Direction>) -> Cow<'_, Geometry> {
    let of_shell = |rings: &[Path]| shells.or_else(|| Direction::of(rings.first()));
    let is_wrong = |shell: Option<Direction>, (index, ring): (usize, &Path)| {
        let wrong = if index == 0 { shell.map(Direction::opposite) } else { shell };
        wrong.is_some() && Direction::of([ring]) == wrong
    };
    let wind = |rings: &[Path]| -> Vec<Path> {
        let (shell, rings) = (of_shell(rings), rings.iter().enumerate());
        rings.map(|it| if is_wrong(shell, it) { it.1.reversed() } else { it.1.clone() }).collect()
    };
    let has_wrong = |rings: &Vec<Path>| {
        let shell = of_shell(rings);
        rings.iter().enumerate().any(|ring| is_wrong(shell, ring))
    };
    Cow::Owned(match geometry {
        Geometry::Triangle(ring) if is_wrong(shells, (0, ring)) => {
            Geometry::Triangle(ring.reversed())
        }
        Geometry::Polygon(rings) if has_wrong(rings) => Geometry::Polygon(wind(rings)),
        Geometry::PointLists(lists) if has_wrong(lists) => Geometry::PointLists(wind(lists)),
        Geometry::MultiPolygon(all) if all.iter().any(has_wrong) => {
            Geometry::MultiPolygon(all.iter().map(|rings| wind(rings)).collect())
        }
        Geometry::Collection(members) => {
            let members: Vec<_> = members.iter().map(|member| wound(member, shells)).collect();
            if members.iter().all(|member| matches!(member, Cow::Borrowed(_))) {
                return Cow::Borrowed(geometry);
            }
            Geometry::Collection(members.into_iter().map(Cow::into_owned).collect())
        }
        _ => return Cow::Borrowed(geometry),
    })
}
