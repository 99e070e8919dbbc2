//! The predicates, each of which gives the sign of a polynomial in the input's doubles without error, and the points
//! where edges cross, correctly rounded.

mod angle;
mod crossing;
mod decimal;
mod ratio;
mod wide;

use std::cmp::Ordering;

pub(crate) use angle::{comes_first, half_turns};
pub(crate) use crossing::{
    Abscissa, Edge, Ends, are_well_apart, crosses, distance_to_line, rounded_crossing, straddling,
};
pub(crate) use decimal::Decimal;
use geo_types::Coord;
use num_bigint::BigInt;

/// A point's bits, which are equal exactly if the points are. It is for hashing and looking up.
pub(crate) type Key = [u64; 2];

pub(crate) fn key(point: Coord) -> Key {
    [point.x + 0.0, point.y + 0.0].map(f64::to_bits)
}

/// The order of the sweep: by x, then by y.
#[inline]
pub(crate) fn precedes(a: Coord, b: Coord) -> bool {
    (a.x < b.x) | ((a.x == b.x) & (a.y < b.y))
}

/// The order in which the sweep meets two edges that lead forward: by their starts, and then from the bottom up.
pub(crate) fn order_in_sweep([a, after_a]: Edge, [b, after_b]: Edge) -> Ordering {
    match a == b {
        true => orientation(a, after_b, after_a),
        false if precedes(a, b) => Ordering::Less,
        false => Ordering::Greater,
    }
}

/// The number of the point that precedes all others.
pub(crate) fn first_in_sweep(points: &[Coord]) -> usize {
    // Finding the least x first leaves a branch that is nearly never taken.
    let lesser = |a: f64, b: f64| if a < b { a } else { b };
    let (fours, rest) = points.as_chunks();
    let least =
        fours.iter().map(|[a, b, c, d]: &[Coord; 4]| lesser(lesser(a.x, b.x), lesser(c.x, d.x)));
    let least = least.chain(rest.iter().map(|point| point.x)).fold(f64::INFINITY, lesser);
    let mut first = (0, f64::INFINITY);
    for (vertex, point) in points.iter().enumerate() {
        if point.x <= least && point.y < first.1 {
            std::hint::cold_path();
            first = (vertex, point.y);
        }
    }
    first.0
}

/// `Greater` if `c` is to the left of the line from `a` to `b`, `Less` if to the right, `Equal` if on it.
#[inline]
pub(crate) fn orientation(a: Coord, b: Coord, c: Coord) -> Ordering {
    let (estimate, error) = estimate_orientation(a, b, c);
    if estimate.abs() > error { sign(estimate) } else { close_orientation(a, b, c) }
}

/// Whether a point is on an edge, its ends included.
#[inline]
pub(crate) fn lies_on(point: Coord, [a, b]: Edge) -> bool {
    point == a
        || point == b
        || precedes(a, point) == precedes(point, b) && orientation(a, b, point).is_eq()
}

/// The determinant in floating point, and a bound on its error (Shewchuk 1997, stage A).
///
/// The last term covers underflow. After an overflow the bound is infinite or NaN, and nothing exceeds it.
#[inline]
pub(crate) fn estimate_orientation(a: Coord, b: Coord, c: Coord) -> (f64, f64) {
    let (left, right) = ((b.x - a.x) * (c.y - a.y), (b.y - a.y) * (c.x - a.x));
    (left - right, 2.0 * f64::EPSILON * (left.abs() + right.abs()) + f64::MIN_POSITIVE)
}

#[inline]
fn sign(value: f64) -> Ordering {
    (value > 0.0).cmp(&(value < 0.0))
}

#[inline(never)]
fn close_orientation(a: Coord, b: Coord, c: Coord) -> Ordering {
    if b == c || ((b.x == a.x || c.y == a.y) && (b.y == a.y || c.x == a.x)) {
        return Ordering::Equal;
    }
    // The `robust` crate is exact only while none of its products overflows or underflows.
    let is_tame = |value: f64| value == 0.0 || (1e-120..1e120).contains(&value.abs());
    if [a, b, c].iter().all(|point| is_tame(point.x) && is_tame(point.y)) {
        let [a, b, c] = [a, b, c].map(|Coord { x, y }| robust::Coord { x, y });
        return sign(robust::orient2d(a, b, c));
    }
    integer_area_sign(&[a, b, c, a])
}

/// Whether a simple ring, which ends where it starts, is counter-clockwise. It turns that way at its first vertex in sweep order.
pub(crate) fn turns_left(ring: &[Coord]) -> bool {
    let first = first_in_sweep(ring);
    let before = if first == 0 { ring.len() - 1 } else { first } - 1;
    orientation(ring[before], ring[first], ring[first + 1]).is_gt()
}

/// The sign of the area of a ring that ends where it starts: `Greater` if it is counter-clockwise.
pub(crate) fn area_sign(ring: &[Coord]) -> Ordering {
    let (mut area, mut error, mut magnitude) = (0.0, 0.0, 0.0);
    for edge in ring.windows(2) {
        let (triangle, its_error) = estimate_orientation(ring[0], edge[0], edge[1]);
        area += triangle;
        error += its_error;
        magnitude += triangle.abs();
    }
    // Doubling covers the rounding of the bound itself.
    let bound = 2.0 * (error + ring.len() as f64 * f64::EPSILON * magnitude);
    if area.abs() > bound { sign(area) } else { integer_area_sign(ring) }
}

fn integer_area_sign(ring: &[Coord]) -> Ordering {
    let unit = ring
        .iter()
        .flat_map(|point| [point.x, point.y])
        .filter_map(split)
        .map(|(_, exponent)| exponent)
        .min();
    let integer = |value: f64| match split(value).zip(unit) {
        Some(((mantissa, exponent), unit)) => BigInt::from(mantissa) << (exponent - unit),
        None => BigInt::ZERO,
    };
    let term = |edge: &[Coord]| {
        integer(edge[0].x) * integer(edge[1].y) - integer(edge[1].x) * integer(edge[0].y)
    };
    ring.windows(2).map(term).sum::<BigInt>().cmp(&BigInt::ZERO)
}

/// A value other than zero as `mantissa * 2^(exponent - 1075)`.
fn split(value: f64) -> Option<(i64, u32)> {
    let (exponent, fraction) =
        ((value.to_bits() >> 52) as u32 & 0x7FF, value.to_bits() as i64 & ((1 << 52) - 1));
    let magnitude = if exponent == 0 { fraction } else { fraction | 1 << 52 };
    let zeros = magnitude.trailing_zeros();
    (magnitude != 0)
        .then(|| (value.signum() as i64 * (magnitude >> zeros), exponent.max(1) + zeros))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn awkward_number(rng: &mut fastrand::Rng, scale: f64) -> f64 {
        let near_lattice = f64::from(rng.i8(-3..4)) / 3.0 * scale;
        match rng.u8(..8) {
            0 => near_lattice.next_up().min(f64::MAX),
            1 => near_lattice.next_down().max(f64::MIN),
            2 => f64::from_bits(rng.u64(..0x7FF0 << 48)),
            _ => near_lattice,
        }
    }

    #[test]
    fn every_stage_agrees_with_integers_at_every_scale() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for scale in [1.0, 1e-119, 1e119, 1e-155, 1e-162, 1e-200, 1e154, 1e200, 2e-323, f64::MAX] {
            for _ in 0..4000 {
                let [a, b, c, d] = [(); 4].map(|()| Coord {
                    x: awkward_number(rng, scale),
                    y: awkward_number(rng, scale),
                });
                assert_eq!(
                    orientation(a, b, c),
                    integer_area_sign(&[a, b, c, a]),
                    "{a:?} {b:?} {c:?}"
                );
                assert_eq!(orientation(a, b, c), orientation(b, a, c).reverse());
                assert_eq!(
                    straddling([a, b], [c, d]).0,
                    orientation(a, b, c) as i8 * orientation(a, b, d) as i8
                );
                assert_eq!(area_sign(&[a, b, c, d, a]), integer_area_sign(&[a, b, c, d, a]));
            }
        }
    }

    #[test]
    fn integers_see_the_smallest_step_beside_the_largest_value() {
        let (low, high) = (Coord { x: f64::MIN, y: f64::MIN }, Coord { x: f64::MAX, y: f64::MAX });
        let side = |x, y| orientation(low, high, Coord { x, y });
        assert_eq!(
            [side(0.0, 5e-324), side(-0.0, 0.0), side(5e-324, 0.0)].map(|side| side as i8),
            [1, 0, -1]
        );
        assert_eq!(side(f64::MIN_POSITIVE, f64::MIN_POSITIVE.next_down()), Ordering::Less);
    }
}
