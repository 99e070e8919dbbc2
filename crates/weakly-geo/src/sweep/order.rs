//! The sweep's events: the vertices, sorted by x and then by y.

use std::ops::Range;

use geo_types::Coord;
use wide::bytemuck::{cast, cast_slice};
use wide::f64x2;

use crate::exact::precedes;
use crate::input::Outline;

/// From this many vertices on, counting digits is cheaper than comparing words.
const RADIX_VERTICES: usize = 4096;

pub(super) struct Events {
    /// In sweep order. Equal points come in the outline's order.
    pub(super) vertices: Vec<u32>,
    /// For each of those points of the outline, how many distinct ones come before it. With these the
    /// sweep compares integers, not coordinates.
    pub(super) node_of: Vec<u32>,
}

impl Events {
    /// The vertices at the ends of the selected edges and, if asked, those of curves of one point.
    pub(super) fn new(outline: &Outline, selected: &[bool], with_points: bool) -> Self {
        let mut vertices = Vec::with_capacity(selected.len());
        for span in &outline.curves {
            vertices.extend((with_points && span.is_point()).then_some(span.first as u32));
            let mut edge = span.first;
            while let Some(skipped) = position(&selected[edge..span.last], true) {
                let start = edge + skipped;
                edge = start
                    + position(&selected[start..span.last], false).unwrap_or(span.last - start);
                vertices.extend(start as u32..edge as u32 + 1);
            }
        }
        let mut events = Self { vertices, node_of: vec![0; selected.len()] };
        if events.sort_on_lattice(&outline.points).is_none() {
            events.sort_anywhere(&outline.points);
        }
        events
    }

    /// Takes the vertices in order, each with a key that is equal exactly for equal points.
    fn number<K: PartialEq + Copy>(&mut self, sorted: impl Iterator<Item = (u32, K)>) {
        let (mut node, mut last) = (0, None);
        for (place, (vertex, key)) in self.vertices.iter_mut().zip(sorted) {
            node += u32::from(last.replace(key).is_some_and(|last| last != key));
            (*place, self.node_of[vertex as usize]) = (vertex, node);
        }
    }

    /// Layouts, contours and tiles have small whole coordinates, so that x, y and the vertex fit in a word.
    fn sort_on_lattice(&mut self, points: &[Coord]) -> Option<()> {
        // Adding this leaves a small whole number in the low bits, and rounds any other.
        let shift = f64x2::splat((3u64 << 51) as f64);
        let point = |&vertex: &u32| f64x2::from_array(points[vertex as usize].into());
        let (mut low, mut high) = (f64x2::splat(f64::INFINITY), f64x2::splat(f64::NEG_INFINITY));
        for point in self.vertices.iter().map(point) {
            if !(point + shift - shift).simd_eq(point).all() {
                return None;
            }
            (low, high) = (low.fast_min(point), high.fast_max(point));
        }
        let last = *self.vertices.last()?;
        if !(high.abs().fast_max(low.abs())).simd_lt(f64x2::splat(i32::MAX.into())).all() {
            return None;
        }
        let offset = shift - low;
        let from_low = |point: f64x2| cast::<_, [u64; 2]>(point + offset).map(|bits| bits as u32);
        let [x_bits, y_bits] = from_low(high).map(|span| u32::BITS - span.leading_zeros());
        let vertex_bits = u32::BITS - last.leading_zeros();
        u64::BITS.checked_sub(x_bits + y_bits + vertex_bits)?;
        let word = |vertex: &u32| {
            let [x, y] = from_low(point(vertex)).map(u64::from);
            (x << y_bits | y) << vertex_bits | u64::from(*vertex)
        };
        let mut words: Vec<u64> = self.vertices.iter().map(word).collect();
        match words.len() {
            ..RADIX_VERTICES => words.sort_unstable(),
            _ => sort_by_bits(&mut words, vertex_bits..vertex_bits + y_bits + x_bits),
        }
        self.number(
            words
                .iter()
                .map(|word| ((word & ((1 << vertex_bits) - 1)) as u32, word >> vertex_bits)),
        );
        Some(())
    }

    fn sort_anywhere(&mut self, points: &[Coord]) {
        // Single words sort fastest, so the vertex takes the place of the last bits of x.
        let Some(&last) = self.vertices.last() else { return };
        let vertex_mask = u64::from(u32::MAX.unbounded_shr(last.leading_zeros()));
        let word =
            |&vertex: &u32| sort_key(points[vertex as usize].x) & !vertex_mask | u64::from(vertex);
        let mut words: Vec<_> = self.vertices.iter().map(word).collect();
        words.sort_unstable();
        let vertex = |word: &u64| (word & vertex_mask) as u32;
        let point = |word: &u64| points[vertex(word) as usize];
        for column in words.chunk_by_mut(|a, b| (a ^ b) & !vertex_mask == 0) {
            // Most that agree so far are one point, and are in order.
            if !column.is_sorted_by(|a, b| !precedes(point(b), point(a))) {
                column.sort_unstable_by_key(|word| {
                    (sort_key(point(word).x), sort_key(point(word).y), *word)
                });
            }
        }
        self.number(words.iter().map(|word| (vertex(word), point(word))));
    }
}

/// The first place of a flag. Runs are long, so it looks at eight at a time.
#[inline]
fn position(flags: &[bool], wanted: bool) -> Option<usize> {
    let (words, rest) = cast_slice::<bool, u8>(flags).as_chunks();
    let others = u64::from_ne_bytes([u8::from(!wanted); 8]);
    for (number, &word) in words.iter().enumerate() {
        if let found @ 1.. = u64::from_le_bytes(word) ^ others {
            return Some(8 * number + found.trailing_zeros() as usize / 8);
        }
    }
    Some(8 * words.len() + rest.iter().position(|&flag| flag == u8::from(wanted))?)
}

/// A stable radix sort.
fn sort_by_bits(words: &mut Vec<u64>, bits: Range<u32>) {
    const DIGIT_BITS: usize = 11;
    let mut sorted = vec![0; words.len()];
    for lowest in bits.step_by(DIGIT_BITS) {
        let digit = |word: u64| (word >> lowest) as usize % (1 << DIGIT_BITS);
        let mut starts = [0u32; 1 << DIGIT_BITS];
        words.iter().for_each(|&word| starts[digit(word)] += 1);
        starts.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        for &word in words.iter() {
            sorted[starts[digit(word)] as usize] = word;
            starts[digit(word)] += 1;
        }
        std::mem::swap(words, &mut sorted);
    }
}

/// An integer that sorts as the value does.
fn sort_key(value: f64) -> u64 {
    // Adding zero turns -0.0 into 0.0.
    let bits = (value + 0.0).to_bits();
    bits ^ ((bits as i64 >> 63) as u64 | 1 << 63)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_that_differ_in_their_last_bits_sort_by_x_then_y_then_number() {
        let rng = &mut fastrand::Rng::with_seed(2);
        for count in 1..300 {
            let mut value = || {
                f64::from_bits(
                    rng.choice([0, 1 << 63, 1 << 62]).unwrap() + rng.u64(..600) / 100 * 99,
                )
            };
            let points: Vec<_> = (0..count).map(|_| Coord { x: value(), y: value() }).collect();
            let mut expected = Vec::from_iter(0..count as u32);
            let mut events = Events { vertices: expected.clone(), node_of: vec![0; count] };
            events.sort_anywhere(&points);
            let place = |&vertex: &u32| points[vertex as usize].x_y();
            expected.sort_by(|a, b| place(a).partial_cmp(&place(b)).unwrap());
            assert_eq!(events.vertices, expected);
            for (node, here) in expected.chunk_by(|a, b| place(a) == place(b)).enumerate() {
                assert!(here.iter().all(|&vertex| events.node_of[vertex as usize] == node as u32));
            }
        }
    }

    #[test]
    fn a_lattice_sorts_as_any_points_do() {
        let (rng, mut on_lattice) = (&mut fastrand::Rng::with_seed(1), 0);
        for round in 0..300 {
            let count = if round % 10 == 0 { 2 * RADIX_VERTICES } else { rng.usize(1..50) };
            let bits = [(); 2].map(|()| rng.u32(..34));
            let mut value = |axis: usize| rng.i64(-1 << bits[axis]..1 << bits[axis]) as f64;
            let points: Vec<_> = (0..count).map(|_| Coord { x: value(0), y: -value(1) }).collect();
            let [mut lattice, mut anywhere] = [(); 2].map(|()| Events {
                vertices: (0..count as u32).collect(),
                node_of: vec![0; count],
            });
            anywhere.sort_anywhere(&points);
            if lattice.sort_on_lattice(&points).is_some() {
                assert_eq!(
                    (lattice.vertices, lattice.node_of),
                    (anywhere.vertices, anywhere.node_of)
                );
                on_lattice += 1;
            }
        }
        assert!((200..300).contains(&on_lattice), "{on_lattice}");
    }
}
