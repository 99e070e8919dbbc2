//! From the data's coordinates to pixels, without losing small shapes that are far from zero.

use geo_types::Coord;

/// How many pixels outside a view is put what is out of sight.
const OUTSIDE: f64 = 10.0;

/// A shift and a scaling that are exact on every vertex, so that no verdict changes. Lanes need more
/// room between the doubles than a tiny extent has where it lies.
#[derive(Clone, Copy)]
pub struct Local {
    origin: Coord,
    scale: f64,
}

impl Local {
    pub fn new(points: impl Iterator<Item = Coord> + Clone) -> Self {
        let origin = |axis: fn(Coord) -> f64| {
            let first = points.clone().map(axis).next().unwrap_or(0.0);
            // Sterbenz's lemma: the difference of two numbers within a factor of two is exact.
            let is_close = |value: f64| (0.51..1.99).contains(&(value / first));
            if points.clone().map(axis).all(is_close) { first } else { 0.0 }
        };
        let origin = Coord { x: origin(|point| point.x), y: origin(|point| point.y) };
        let values = points.flat_map(|point| [point.x - origin.x, point.y - origin.y]);
        let largest = values.clone().fold(0.0, |largest, value| value.abs().max(largest));
        let scale = 2f64.powi(-largest.log2().clamp(-1000.0, 1000.0) as i32);
        let is_exact = largest > 0.0 && values.clone().all(|value| value * scale / scale == value);
        Self { origin, scale: if is_exact { scale } else { 1.0 } }
    }

    pub fn of(self, point: Coord) -> Coord {
        (point - self.origin) * self.scale
    }

    /// From pixels to a unit of the data.
    pub fn zoom_of(self, zoom: f64) -> f64 {
        (zoom / self.scale).clamp(1e-300, 1e300)
    }

    pub fn to_data(self, point: Coord) -> Coord {
        point / self.scale + self.origin
    }
}

#[derive(Clone, Copy)]
pub struct Bounds {
    pub low: Coord,
    pub high: Coord,
}

impl Bounds {
    pub fn of(points: impl IntoIterator<Item = Coord>) -> Self {
        let nothing = Self {
            low: Coord { x: f64::MAX, y: f64::MAX },
            high: Coord { x: f64::MIN, y: f64::MIN },
        };
        points.into_iter().fold(nothing, |Self { low, high }, Coord { x, y }| Self {
            low: Coord { x: low.x.min(x), y: low.y.min(y) },
            high: Coord { x: high.x.max(x), y: high.y.max(y) },
        })
    }

    /// One bit for each side that the point is beyond. Points with a bit in common are on one side of the box.
    pub fn sides_passed(self, Coord { x, y }: Coord) -> u8 {
        u8::from(x < self.low.x)
            | u8::from(x > self.high.x) << 1
            | u8::from(y < self.low.y) << 2
            | u8::from(y > self.high.y) << 3
    }

    /// Half the width and height, which unlike the whole cannot overflow.
    pub fn half_size(self) -> Coord {
        self.high / 2.0 - self.low / 2.0
    }

    pub fn center(self) -> Coord {
        self.high / 2.0 + self.low / 2.0
    }
}

/// A window on the local plane, with y up.
#[derive(Clone, Copy)]
pub struct View {
    pub center: Coord,
    /// Pixels to a unit.
    pub zoom: f64,
    /// In pixels.
    pub size: Coord,
}

impl View {
    /// The closest view that shows `bounds` with `margin` pixels to spare.
    pub fn fitting(bounds: Bounds, size: Coord, margin: f64) -> Self {
        let half = bounds.half_size();
        let zoom = ((size.x / 2.0 - margin) / half.x).min((size.y / 2.0 - margin) / half.y);
        Self { center: bounds.center(), zoom: if zoom.is_finite() { zoom } else { 100.0 }, size }
    }

    pub fn pixel(self, point: Coord) -> Coord {
        let offset = |value: f64, center: f64| {
            ((value / 2.0 - center / 2.0) * self.zoom * 2.0).clamp(-1e150, 1e150)
        };
        Coord {
            x: self.size.x / 2.0 + offset(point.x, self.center.x),
            y: self.size.y / 2.0 - offset(point.y, self.center.y),
        }
    }

    pub fn shows(self, point: Coord) -> bool {
        self.holds_pixel(self.pixel(point))
    }

    pub fn holds_pixel(self, Coord { x, y }: Coord) -> bool {
        (0.0..=self.size.x).contains(&x) && (0.0..=self.size.y).contains(&y)
    }

    /// Whether all these pixels are beyond one side of the view, by more than a line is wide.
    pub fn hides_pixels(self, pixels: &[Coord]) -> bool {
        let margin = Coord { x: OUTSIDE / 2.0, y: OUTSIDE / 2.0 };
        let window = Bounds { low: -margin, high: self.size + margin };
        pixels.iter().fold(u8::MAX, |all, &pixel| all & window.sides_passed(pixel)) != 0
    }

    /// The path in pixels, without detail too fine to see. What is out of sight is moved to just outside
    /// the window, which keeps fills right and numbers small.
    pub fn trace(self, path: &[Coord]) -> Vec<Coord> {
        let margin = Coord { x: OUTSIDE, y: OUTSIDE };
        let window = Bounds { low: -margin, high: self.size + margin };
        let sides = |point| window.sides_passed(point);
        let (mut pixels, mut any_sides) = (Vec::<Coord>::new(), 0);
        for next in path.iter().map(|&point| self.pixel(point)) {
            match &mut pixels[..] {
                [.., Coord { x, y }] if (next.x - *x).abs() + (next.y - *y).abs() < 0.4 => {}
                // Of a run beyond one side, only the ends matter.
                [.., before, last] if sides(*before) & sides(*last) & sides(next) != 0 => {
                    *last = next;
                }
                _ => pixels.push(next),
            }
            any_sides |= sides(next);
        }
        if any_sides == 0 {
            return pixels;
        }
        pixels = press(&pixels, |point| -OUTSIDE - point.x, |point| Coord { x: -OUTSIDE, ..point });
        pixels = press(&pixels, |point| -OUTSIDE - point.y, |point| Coord { y: -OUTSIDE, ..point });
        let Coord { x, y } = window.high;
        pixels = press(&pixels, |point| point.x - x, |point| Coord { x, ..point });
        press(&pixels, |point| point.y - y, |point| Coord { y, ..point })
    }
}

/// Replaces the parts of a path beyond a line with runs along that line.
fn press(
    path: &[Coord],
    beyond: impl Fn(Coord) -> f64,
    onto: impl Fn(Coord) -> Coord,
) -> Vec<Coord> {
    let mut pressed = Vec::new();
    for (number, &point) in path.iter().enumerate() {
        let before = path[number.saturating_sub(1)];
        if (beyond(before) > 0.0) != (beyond(point) > 0.0) {
            let (inside, outside) =
                if beyond(point) > 0.0 { (before, point) } else { (point, before) };
            pressed.push(onto(
                inside + (outside - inside) * (beyond(inside) / (beyond(inside) - beyond(outside))),
            ));
        }
        if beyond(point) <= 0.0 {
            pressed.push(point);
        } else if number == 0 || number + 1 == path.len() {
            pressed.push(onto(point));
        }
    }
    pressed
}
