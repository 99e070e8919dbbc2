//! Where two edges cross, and where an edge is at the x of such a crossing. Each coordinate is the nearest double to the
//! true one, so rounding keeps the order of all of them.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Sub};

use geo_types::Coord;
use wide::bytemuck::cast;
use wide::{f64x2, i8x16, i16x8, i32x4};

use super::ratio::Ratio;
use super::wide::Wide;
use super::{estimate_orientation, orientation};

pub(crate) type Edge = [Coord; 2];

/// How the second edge lies to the first one's line, and the first to the second's: 1 if wholly on one side, -1 if on
/// both, and 0 if an end is on it. Once the first answer is 1, so is the other.
#[inline]
pub(crate) fn straddling([a, b]: Edge, [c, d]: Edge) -> (i8, i8) {
    let of_second = sides(a, b, c, d);
    (of_second, if of_second > 0 { 1 } else { sides(c, d, a, b) })
}

/// The product of the orientations of `p` and `q` to the line from `a` to `b`. Both are [estimated](estimate_orientation) at once.
#[inline(always)]
fn sides(a: Coord, b: Coord, p: Coord, q: Coord) -> i8 {
    let (xs, ys) = (f64x2::from_array([p.x, q.x]), f64x2::from_array([p.y, q.y]));
    let (left, right) = ((b.x - a.x) * (ys - a.y), (b.y - a.y) * (xs - a.x));
    let error = 2.0 * f64::EPSILON * (left.abs() + right.abs()) + f64::MIN_POSITIVE;
    match (left - right).abs().simd_gt(error).all() {
        true => [1, -1, -1, 1][left.simd_gt(right).to_bitmask() as usize % 4],
        false => orientation(a, b, p) as i8 * orientation(a, b, q) as i8,
    }
}

/// Whether two edges cross at a point inside both.
#[inline]
pub(crate) fn crosses(first: Edge, second: Edge) -> bool {
    straddling(first, second) == (-1, -1)
}

/// Which ends of one edge are at which of another's.
#[derive(Clone, Copy)]
pub(crate) struct Ends(u32);

impl Ends {
    #[inline(always)]
    pub fn of([a, b]: Edge, [c, d]: Edge) -> Self {
        let vector = |point: Coord| f64x2::from_array(point.into());
        let same = |p, q| cast::<_, i32x4>(vector(p).simd_eq(vector(q)));
        let halves = |first, second| i16x8::from_i32x8_saturate(cast([first, second]));
        // Each comparison is narrowed to four bytes, which are all set if both coordinates are equal.
        let all: [i16x8; 2] = [halves(same(a, c), same(a, d)), halves(same(b, c), same(b, d))];
        let bytes: i32x4 = cast(i8x16::from_i16x16_saturate(cast(all)));
        Self(bytes.simd_eq(i32x4::splat(-1)).to_bitmask())
    }

    pub fn any_meet(self) -> bool {
        self.0 != 0
    }

    pub fn starts_meet(self) -> bool {
        self.0 & 1 != 0
    }

    /// The start of the first edge, and the end of the second.
    pub fn start_meets_end(self) -> bool {
        self.0 & 2 != 0
    }

    /// The end of the first edge, and the start of the second.
    pub fn end_meets_start(self) -> bool {
        self.0 & 4 != 0
    }
}

/// `true` proves that two edges stay apart even if any points along them are rounded to doubles.
#[inline]
pub(crate) fn are_well_apart(first: Edge, second: Edge) -> bool {
    let vector = |point: Coord| f64x2::from_array(point.into());
    let [a, b, c, d] = [vector(first[0]), vector(first[1]), vector(second[0]), vector(second[1])];
    let size = (a.abs() + b.abs() + (c.abs() + d.abs())).reduce_add();
    let has_on_one_side = |[from, to]: Edge, [p, q]: Edge| {
        let along = to - from;
        let side = |point: Coord| along.x * (point.y - from.y) - along.y * (point.x - from.x);
        // The error of a side is under two epsilons of this product, and rounding both edges moves it by under one. If a
        // side overflows, so does the product.
        let product = size * (along.x.abs() + along.y.abs());
        let (margin, p, q) = (4.0 * f64::EPSILON * product + f64::MIN_POSITIVE, side(p), side(q));
        (p > margin) & (q > margin) | (p < -margin) & (q < -margin)
    };
    has_on_one_side(first, second) || has_on_one_side(second, first)
}

/// Each formula is written once, and evaluated quickly and then, if that leaves doubt, exactly.
trait Number:
    From<f64> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    fn cross(first: Edge, second: Edge) -> Self;

    /// How far along `first` it meets `second`, from 0 to 1.
    fn share(first: Edge, second: Edge) -> Self {
        Self::cross([first[0], second[0]], second) / Self::cross(first, second)
    }

    fn between(self, from: f64, to: f64) -> Self {
        Self::from(from) + self * (Self::from(to) - Self::from(from))
    }

    /// The y of an edge that is not vertical, at this x.
    fn height(self, [a, b]: Edge) -> Self {
        ((self - Self::from(a.x)) / (Self::from(b.x) - Self::from(a.x))).between(a.y, b.y)
    }
}

impl Number for Wide {
    fn cross(first: Edge, second: Edge) -> Self {
        Self::cross(first, second)
    }
}

impl Number for Ratio {
    fn cross(first: Edge, second: Edge) -> Self {
        Self::cross(first, second)
    }
}

/// The nearest doubles to the point where two edges cross.
pub(crate) fn rounded_crossing(first: Edge, second: Edge) -> Coord {
    if is_on_small_lattice([first, second].as_flattened()) {
        crossing_on_small_lattice(first, second)
    } else {
        crossing_anywhere(first, second)
    }
}

/// Whether all coordinates are whole numbers of at most 16 bits, as those of pixels and tiles are.
#[inline]
fn is_on_small_lattice(points: &[Coord]) -> bool {
    // Adding this rounds to a whole number.
    let (shift, limit) = (f64x2::splat((3u64 << 51) as f64), f64x2::splat(65_536.0));
    let fits = |point: f64x2| (point + shift - shift).simd_eq(point) & point.abs().simd_le(limit);
    let all = points.iter().map(|&point| fits(f64x2::from_array(point.into())));
    all.reduce(|all, next| all & next).is_none_or(|all| all.all())
}

/// No sum or product here reaches 2⁵³, so only the division rounds.
fn crossing_on_small_lattice(first @ [a, b]: Edge, second @ [c, d]: Edge) -> Coord {
    let with_second = |step: Coord| step.x * (d.y - c.y) - step.y * (d.x - c.x);
    let (part, whole) = (with_second(c - a), with_second(b - a));
    // Adding zero turns -0.0 into 0.0.
    by_axis(first, second, |from, to| (from * whole + (to - from) * part) / whole + 0.0)
}

fn crossing_anywhere(first: Edge, second: Edge) -> Coord {
    let share = Wide::share(first, second);
    by_axis(first, second, |from, to| {
        (share.between(from, to).nearest())
            .unwrap_or_else(|| Ratio::share(first, second).between(from, to).nearest())
    })
}

/// Each coordinate of a crossing is that of an edge along which it stays the same, or else `between` the first edge's.
#[inline]
fn by_axis(first: Edge, second: Edge, between: impl Fn(f64, f64) -> f64) -> Coord {
    let along = |axis: fn(Coord) -> f64| match [first.map(axis), second.map(axis)] {
        [[from, to], _] | [_, [from, to]] if from == to => from,
        [[from, to], _] => between(from, to),
    };
    Coord { x: along(|point| point.x), y: along(|point| point.y) }
}

/// How far a point is from the line through an edge, if that is at most `limit`. However small, it has nearly all its
/// digits right.
pub(crate) fn distance_to_line(point: Coord, edge @ [a, b]: Edge, limit: f64) -> Option<f64> {
    // Nearly all points are plainly too far. The sum of the sides is at least the length, and doubling covers its rounding.
    let (area, error) = estimate_orientation(a, b, point);
    if area.abs()
        > 2.0 * (error + (limit + f64::MIN_POSITIVE) * ((b.x - a.x).abs() + (b.y - a.y).abs()))
    {
        return None;
    }
    let length = libm::hypot(b.x - a.x, b.y - a.y).min(f64::MAX);
    let quick = (Wide::cross(edge, [a, point]) / length.into()).nearest();
    let distance =
        quick.unwrap_or_else(|| (Ratio::cross(edge, [a, point]) / length.into()).nearest()).abs();
    (distance <= limit).then_some(distance)
}

/// An exact x.
#[derive(Clone, Copy)]
pub(crate) enum Abscissa {
    Given(f64),
    /// Where two edges cross.
    Crossing(Edge, Edge),
}

impl Abscissa {
    pub fn of_crossing(first: Edge, second: Edge) -> Self {
        let vertical = [first, second].into_iter().find(|[a, b]| a.x == b.x);
        vertical.map_or(Self::Crossing(first, second), |[a, _]| Self::Given(a.x))
    }

    fn value<N: Number>(self) -> N {
        match self {
            Self::Given(x) => x.into(),
            Self::Crossing(first, second) => {
                N::share(first, second).between(first[0].x, first[1].x)
            }
        }
    }

    pub fn compare(self, other: Self) -> Ordering {
        if let (Self::Given(a), Self::Given(b)) = (self, other) {
            return (a > b).cmp(&(a < b));
        }
        // Only fractions could show a tie, and duplicate edges make many.
        let is_same = |one: Edge, [from, to]: Edge| one == [from, to] || one == [to, from];
        if let (Self::Crossing(a, b), Self::Crossing(c, d)) = (self, other)
            && (is_same(a, c) && is_same(b, d) || is_same(a, d) && is_same(b, c))
        {
            return Ordering::Equal;
        }
        let quick = self.value::<Wide>() - other.value();
        quick.sign().unwrap_or_else(|| (self.value::<Ratio>() - other.value()).sign())
    }

    /// The nearest double to the y of an edge here. The edge must not be vertical.
    pub fn height(self, edge: Edge) -> f64 {
        if edge[0].y == edge[1].y {
            return edge[0].y;
        }
        self.value::<Wide>()
            .height(edge)
            .nearest()
            .unwrap_or_else(|| self.value::<Ratio>().height(edge).nearest())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fractions_round_as_the_processor_does() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..50_000 {
            let mut number = || {
                f64::from_bits(
                    rng.u64(1..0x7FF0 << 48) >> rng.choice([0, 0, 0, 12, 50]).unwrap() | 1,
                )
            };
            let (a, b) = (number(), -number());
            let (left, right) = (Ratio::from(a), Ratio::from(b));
            let exact = [left.clone() / right.clone(), left.clone() * right.clone(), left + right];
            assert_eq!(exact.map(|value| value.nearest()), [a / b, a * b, a + b], "{a:e} {b:e}");
        }
    }

    #[test]
    fn ends_meet_where_both_coordinates_are_equal() {
        let rng = &mut fastrand::Rng::with_seed(4);
        for _ in 0..2000 {
            let mut value = || rng.choice([0.0, -0.0, 1.0, 1f64.next_up()]).unwrap();
            let [a, b, c, d] = [(); 4].map(|()| Coord { x: value(), y: value() });
            let ends = Ends::of([a, b], [c, d]);
            assert_eq!(
                [
                    ends.starts_meet(),
                    ends.start_meets_end(),
                    ends.end_meets_start(),
                    ends.any_meet()
                ],
                [a == c, a == d, b == c, a == c || a == d || b == c || b == d]
            );
        }
    }

    #[test]
    fn a_limit_at_the_distance_keeps_it_and_one_below_does_not() {
        let rng = &mut fastrand::Rng::with_seed(5);
        for _ in 0..20_000 {
            let scale = rng.choice([1.0, 1.0, 1e-160, 1e150, 1e307, 5e-320]).unwrap();
            let flatness = 2f64.powi(-rng.i32(0..60));
            let [a, b, point] = [(); 3].map(|()| {
                let x = (rng.f64() - 0.5) * scale;
                Coord { x, y: x / 3.0 + rng.f64() * scale * flatness }
            });
            if a != b {
                let distance = distance_to_line(point, [a, b], f64::INFINITY).unwrap();
                let within =
                    [distance, distance.next_down()].map(|it| distance_to_line(point, [a, b], it));
                assert_eq!(within, [Some(distance), None], "{a:?} {b:?} {point:?}");
            }
        }
    }

    #[test]
    fn crossings_of_whole_numbers_round_as_any_others_do() {
        let (rng, mut small) = (&mut fastrand::Rng::with_seed(3), 0);
        for _ in 0..40_000 {
            let side = 1 << rng.choice([2, 8, 16, 16, 17, 19, 22]).unwrap();
            let mut value = || match rng.u8(..3) {
                0 => f64::from(rng.i32(-side..=side)),
                near => f64::from((side - rng.i32(0..4)) * if near == 1 { 1 } else { -1 }),
            };
            let edges @ [first, second] =
                [(); 2].map(|()| [(); 2].map(|()| Coord { x: value(), y: -value() }));
            if crosses(first, second) {
                let bits = |point: Coord| [point.x, point.y].map(f64::to_bits);
                let expected = bits(crossing_anywhere(first, second));
                assert_eq!(bits(rounded_crossing(first, second)), expected, "{edges:?}");
                small += usize::from(is_on_small_lattice(edges.as_flattened()));
            }
        }
        assert!(small > 3000, "{small}");
    }

    #[test]
    fn the_quick_stage_agrees_with_fractions_and_settles_most() {
        let (rng, mut settled, mut ordinary) = (&mut fastrand::Rng::with_seed(2), 0, 0);
        for scale in [1.0, 1e-150, 1e-160, 1e-300, 1e150, 1e307, 5e-320] {
            for round in 0..6000 {
                // Every other round is within rounding of one line. Far from zero, differences are exact.
                let offset = if round % 4 < 2 { 0.0 } else { 3.0 };
                let mut point = || {
                    let x = (rng.f64() - 0.5 + offset) * scale;
                    Coord {
                        x,
                        y: if round % 2 == 0 {
                            x / 3.0 + scale / 10.0
                        } else {
                            (rng.f64() - 0.5 + offset) * scale
                        },
                    }
                };
                let [first, second, third] = [(); 3].map(|()| [point(), point()]);
                if !crosses(first, second) || third[0].x == third[1].x {
                    continue;
                }
                let x = Abscissa::Crossing(first, second);
                let quick = [x.value::<Wide>(), x.value::<Wide>().height(third)].map(Wide::nearest);
                let exact = [x.value::<Ratio>(), x.value::<Ratio>().height(third)]
                    .map(|value| value.nearest());
                assert!(
                    quick
                        .iter()
                        .zip(exact)
                        .all(|(quick, exact)| quick.is_none_or(|quick| quick == exact)),
                    "{first:?} {second:?}"
                );
                assert_eq!(
                    rounded_crossing(first, second),
                    rounded_crossing([second[1], second[0]], first)
                );
                ordinary += usize::from(scale == 1.0);
                settled += usize::from(scale == 1.0 && !quick.contains(&None));
            }
        }
        assert!(ordinary > 500 && settled * 100 > ordinary * 99, "{settled} of {ordinary}");
    }
}
