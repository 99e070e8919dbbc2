//! Finds *hairs*: spikes and cracks that have some width, but far less than their ring.
//!
//! A hair ends in a *tip*, where the ring turns back and the end of the shorter edge is close beside the longer one. Taking the
//! tip away bares the next, so a stack unzips the hair and finds its greatest width. Floating point is enough, as a note is advice.

use geo_types::Coord;

/// Of the longer side of the ring's box, which a hair is narrower than.
const NARROW: f64 = 1e-5;
/// A tip is at least this many times as long as it is wide. Otherwise it is only a corner of a finely drawn ring.
const SLENDER: f64 = 3.0;

#[derive(Clone, Copy)]
pub(super) struct Hair {
    /// The number of a vertex.
    pub tip: usize,
    /// It is more than the gap between doubles there, as snapping needs.
    pub width: f64,
}

impl Hair {
    fn or_wider(self, tip: usize, width: f64) -> Self {
        if width > self.width { Self { tip, width } } else { self }
    }

    /// 1, 2 or 5 times a power of ten, a little above the width.
    pub fn snap(self) -> f64 {
        let least = 1.1 * self.width;
        let exponent = least.log10().floor();
        let mut round =
            [1, 2, 5, 10].into_iter().filter_map(|it| format!("{it}e{exponent}").parse().ok());
        round.find(|&distance| distance >= least).unwrap_or(least)
    }
}

pub(super) fn widest(ring: &[Coord]) -> Option<Hair> {
    let ring = match ring {
        [first, .., last] if first == last => &ring[..ring.len() - 1],
        all => all,
    };
    let grown = |[low, high]: [Coord; 2], point: &Coord| {
        // These are one instruction each, unlike `min` and `max`, which look for NaN.
        let less = |a: f64, b: f64| if a < b { a } else { b };
        let more = |a: f64, b: f64| if a > b { a } else { b };
        [
            Coord { x: less(low.x, point.x), y: less(low.y, point.y) },
            Coord { x: more(high.x, point.x), y: more(high.y, point.y) },
        ]
    };
    let [low, high] = ring.iter().fold([*ring.first()?; 2], grown);
    let limit = NARROW * (high.x - low.x).max(high.y - low.y);
    if ring.len() < 3 || !may_have_tip(ring, limit) {
        return None;
    }
    // A blunt tip is found only if its corners count as one, and a very short one only if they do not.
    let both = [0.0, limit].into_iter().filter_map(|blur| unzip(ring, limit, blur));
    let hair = both.max_by(|a, b| a.width.total_cmp(&b.width))?;
    let largest = [low.x, low.y, high.x, high.y].into_iter().map(f64::abs).fold(0.0, f64::max);
    Some(Hair { width: hair.width.max(16.0 * f64::EPSILON * largest), ..hair })
}

fn dot(a: Coord, b: Coord) -> f64 {
    a.x * b.x + a.y * b.y
}

/// Whether the ring has a sharp tip, or a very short edge, which may be a blunt one.
fn may_have_tip(ring: &[Coord], limit: f64) -> bool {
    let (mut before, mut here) = (ring[ring.len() - 2], ring[ring.len() - 1]);
    for &after in ring {
        if after == here {
            continue;
        }
        let ahead = after - here;
        if dot(ahead, ahead) < limit * limit
            || before == here
            || tip_width([before, here, after], limit).is_some_and(|width| width > 0.0)
        {
            return true;
        }
        (before, here) = (here, after);
    }
    false
}

/// How far the end of the shorter edge is from the longer, if these vertices are a tip. It is 0 only if they are on one line.
#[inline]
fn tip_width([before, tip, after]: [Coord; 3], limit: f64) -> Option<f64> {
    let (back, ahead) = (before - tip, after - tip);
    let (along, across) = (dot(back, ahead), (back.x * ahead.y - back.y * ahead.x).abs());
    if along <= SLENDER * across {
        return None;
    }
    let [a, b, c] = [before, tip, after].map(|Coord { x, y }| robust::Coord { x, y });
    let width = robust::orient2d(a, b, c).abs() / dot(back, back).max(dot(ahead, ahead)).sqrt();
    (width < limit).then_some(width)
}

/// A vertex on the stack.
#[derive(Clone, Copy)]
struct Corner {
    number: usize,
    /// How far off are the later ones that count as this one.
    spread: f64,
}

/// Vertices in a row that are within `blur` of the first count as one.
fn unzip(ring: &[Coord], limit: f64, blur: f64) -> Option<Hair> {
    let (mut stack, mut widest) = (Vec::<Corner>::new(), Hair { tip: 0, width: 0.0 });
    // The second lap finds a hair in which the ring starts.
    for number in (0..ring.len()).chain(0..ring.len()) {
        let (point, mut tip) = (ring[number], None);
        let is_new = loop {
            let Some(top) = stack.last_mut() else { break true };
            let offset = point - ring[top.number];
            if dot(offset, offset) <= blur * blur {
                top.spread = top.spread.max(dot(offset, offset).sqrt());
                // Where a tip has just gone, that is the hair's width too.
                widest = tip.map_or(widest, |tip| widest.or_wider(tip, top.spread));
                break false;
            }
            let [.., before, top] = stack[..] else { break true };
            let corners = [ring[before.number], ring[top.number], point];
            let Some(width) = tip_width(corners, limit) else { break true };
            widest = widest.or_wider(*tip.get_or_insert(top.number), width.max(top.spread));
            stack.pop();
        };
        stack.extend(is_new.then_some(Corner { number, spread: 0.0 }));
    }
    (widest.width > 0.0).then_some(widest)
}
