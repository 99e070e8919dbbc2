//! Numbers of about 100 bits that carry a bound on their own error. They settle nearly every rounding, and say so when
//! they cannot. The crates for double-doubles carry no bound.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use geo_types::Coord;

/// Bounds what one operation loses, as a share of its operands' size: 2⁻¹⁰⁰, which is 64 times the least that could do.
const LOSS: f64 = 1.0 / (1u128 << 100) as f64;
/// Bounds what one operation loses to underflow.
const UNDERFLOW: f64 = 1e-290;
/// Covers the rounding of the bounds themselves.
const SLACK: f64 = 1.001;

/// The true value is within `error` of `high + low`. An error that is infinite or NaN says nothing.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wide {
    high: f64,
    low: f64,
    error: f64,
}

/// A number as two doubles that add up to it, the larger first.
type Sum = (f64, f64);

/// The rounded sum, and exactly what it lacks (Knuth).
#[inline]
fn two_sum(a: f64, b: f64) -> Sum {
    let sum = a + b;
    let taken = sum - a;
    (sum, (a - (sum - taken)) + (b - taken))
}

#[inline]
fn two_product(a: f64, b: f64) -> Sum {
    (a * b, a.mul_add(b, -(a * b)))
}

impl Wide {
    #[inline]
    fn new(high: f64, low: f64, error: f64) -> Self {
        let (high, low) = two_sum(high, low);
        Self { high, low, error: error * SLACK + UNDERFLOW }
    }

    /// Twice the area between the directions of two edges. However much cancels, the error stays small beside the result.
    #[inline]
    pub fn cross([a, b]: [Coord; 2], [c, d]: [Coord; 2]) -> Self {
        let factors =
            [(two_sum(b.x, -a.x), two_sum(d.y, -c.y)), (two_sum(a.y, -b.y), two_sum(d.x, -c.x))];
        // The differences of points that are near each other are exact.
        let [((p, 0.0), (q, 0.0)), ((r, 0.0), (s, 0.0))] = factors else {
            return Self::sum_of_products(factors);
        };
        let (first, second) = (two_product(p, q), two_product(r, s));
        let (highs, lows) = (two_sum(first.0, second.0), two_sum(first.1, second.1));
        let (high, lack) = two_sum(highs.0, lows.0);
        let size = lack.abs() + highs.1.abs() + lows.1.abs();
        Self::new(high, lack + highs.1 + lows.1, 2.0 * f64::EPSILON * size)
    }

    fn sum_of_products(factors: [(Sum, Sum); 2]) -> Self {
        let (mut terms, mut count) = ([0.0; 16], 0);
        for (left, right) in factors {
            for (left, right) in
                [(left.1, right.1), (left.1, right.0), (left.0, right.1), (left.0, right.0)]
            {
                if left != 0.0 && right != 0.0 {
                    (terms[count + 1], terms[count]) = two_product(left, right);
                    count += 2;
                }
            }
        }
        // Each pass keeps the exact sum, and gathers it further into the last terms (Ogita, Rump and Oishi).
        let terms = &mut terms[..count.max(2)];
        let mut passes = 0;
        loop {
            for term in 1..terms.len() {
                (terms[term], terms[term - 1]) = two_sum(terms[term], terms[term - 1]);
            }
            let (high, rest) = (terms[terms.len() - 1], &terms[..terms.len() - 1]);
            let size: f64 = rest.iter().map(|term| term.abs()).sum();
            passes += 1;
            if passes == 4 || size <= 8.0 * f64::EPSILON * high.abs() {
                return Self::new(
                    high,
                    rest.iter().sum(),
                    size * terms.len() as f64 * f64::EPSILON,
                );
            }
        }
    }

    /// The double nearest to the true value, if the error leaves only one.
    #[inline]
    pub fn nearest(self) -> Option<f64> {
        let error = 2.0 * (self.error + self.low.abs() * f64::EPSILON);
        let is_sure =
            [-error, error].iter().all(|error| self.high + (self.low + error) == self.high);
        (is_sure && self.high.is_finite()).then_some(self.high)
    }

    /// The sign of the true value, if the error leaves only one.
    pub fn sign(self) -> Option<Ordering> {
        (self.high.abs() > 2.0 * self.error).then(|| self.high.total_cmp(&0.0))
    }
}

impl From<f64> for Wide {
    #[inline]
    fn from(high: f64) -> Self {
        Self { high, low: 0.0, error: 0.0 }
    }
}

impl Neg for Wide {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low, ..self }
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (high, low) = two_sum(self.high, other.high);
        // Two plain doubles add without loss.
        let size = if self.low == 0.0 && other.low == 0.0 {
            0.0
        } else {
            self.high.abs() + other.high.abs()
        };
        Self::new(high, low + (self.low + other.low), self.error + other.error + LOSS * size)
    }
}

impl Sub for Wide {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let (high, low) = two_product(self.high, other.high);
        let carried = self.high.abs() * other.error
            + other.high.abs() * self.error
            + self.error * other.error;
        Self::new(
            high,
            low + (self.high * other.low + self.low * other.high),
            carried + LOSS * high.abs(),
        )
    }
}

impl Div for Wide {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        let high = self.high / other.high;
        let (product, lack) = two_product(high, other.high);
        let remainder = ((self.high - product) - lack) + (self.low - high * other.low);
        let carried = match other.high.abs() > 4.0 * other.error {
            true => 2.0 * (self.error + UNDERFLOW + high.abs() * other.error) / other.high.abs(),
            false => f64::INFINITY,
        };
        Self::new(high, remainder / other.high, carried + LOSS * high.abs())
    }
}
