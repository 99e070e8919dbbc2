//! Rounding to the multiples of a decimal size, such as 0.01, which no double is.

use num_bigint::BigInt;

use super::ratio::Ratio;

/// `digits * 10^exponent`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decimal {
    pub size: f64,
    digits: u64,
    exponent: i32,
    /// Ten to the exponent's magnitude, if a double holds that exactly.
    power: Option<f64>,
}

impl Decimal {
    /// The shortest decimal that reads as `size`, which must be positive and finite.
    pub fn new(size: f64) -> Self {
        let text = format!("{size:e}");
        let (mantissa, exponent) = text.split_once('e').expect("it was asked for");
        let digits: String = mantissa.chars().filter(char::is_ascii_digit).collect();
        let exponent =
            exponent.parse::<i32>().expect("it is an exponent") + 1 - digits.len() as i32;
        let power = (exponent.abs() <= 22).then(|| 10u128.pow(exponent.unsigned_abs()) as f64);
        Self {
            size,
            digits: digits.parse().expect("a double has at most 17 digits"),
            exponent,
            power,
        }
    }

    /// The double nearest to the nearest multiple. A value halfway between two goes up.
    pub fn nearest(&self, value: f64) -> f64 {
        let quotient = value / self.size;
        let mut count = quotient.round();
        let mut is_sure =
            (quotient - count).abs() < 0.5 - 4.0 * f64::EPSILON * (quotient.abs() + 1.0);
        // Edges between points of the grid often cross at half a cell, so that must be quick too.
        if !is_sure && let Some(is_above) = self.is_at_least(value, quotient.floor() + 0.5) {
            (count, is_sure) = (quotient.floor() + f64::from(u8::from(is_above)), true);
        }
        let whole = count * self.digits as f64 + 0.0;
        match self.power.filter(|_| is_sure && whole.abs() < 9e15) {
            // One operation on two exact doubles is correctly rounded.
            Some(power) => {
                if self.exponent < 0 {
                    whole / power
                } else {
                    whole * power
                }
            }
            None => self.exactly_nearest(value),
        }
    }

    /// Whether a value is at least so many `multiples` of the size, which is a whole number and a half, if doubles can tell exactly.
    fn is_at_least(&self, value: f64, multiples: f64) -> Option<bool> {
        let bound = multiples * self.digits as f64;
        let power = self.power.filter(|_| self.exponent <= 0 && bound.abs() < 1e14)?;
        // A fused product is rounded once, which keeps the sign.
        Some(value.mul_add(power, -bound) >= 0.0)
    }

    fn exactly_nearest(&self, value: f64) -> f64 {
        let power = |exponent: i32| BigInt::from(10).pow(exponent.max(0).unsigned_abs());
        let size = Ratio::new(power(self.exponent) * self.digits, power(-self.exponent));
        let count = (Ratio::from(value) / size.clone() + Ratio::from(0.5)).floor();
        (Ratio::new(count, 1.into()) * size).nearest()
    }
}

#[cfg(test)]
mod tests {
    use super::Decimal;

    #[test]
    fn multiples_are_those_that_their_digits_read_as() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for (digits, exponent) in [(1, -2), (25, -3), (8, 0), (1, -6), (3, 30), (1, -320), (1, -14)]
        {
            let multiple =
                |count: i64| format!("{}e{exponent}", count * digits).parse::<f64>().unwrap();
            let decimal = Decimal::new(multiple(1));
            for _ in 0..3000 {
                let count = rng.i64(-1 << 40..1 << 40) >> rng.u32(..40);
                let value = multiple(count) + multiple(1) * (rng.f64() - 0.5) * 0.99;
                assert_eq!(
                    [decimal.nearest(value), decimal.exactly_nearest(value)],
                    [multiple(count); 2],
                    "{value:e}"
                );
                let half = (multiple(count) + multiple(count + 1)) / 2.0;
                for value in [half.next_down(), half, half.next_up()] {
                    assert_eq!(
                        decimal.nearest(value).to_bits(),
                        decimal.exactly_nearest(value).to_bits(),
                        "{value:e}"
                    );
                }
            }
        }
        assert_eq!(
            [-2.5, 2.5, 1e300].map(|value| Decimal::new(1.0).nearest(value)),
            [-2.0, 3.0, 1e300]
        );
    }
}
