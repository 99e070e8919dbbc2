//! A path as vertices that carry their own Z and M, for steps that add some.

use geo_types::Coord;
use weakly_io::Path;

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub at: Coord,
    z_and_m: [f64; 2],
}

impl Vertex {
    pub fn moved(self, x: f64, y: f64) -> Self {
        Self { at: Coord { x, y }, ..self }
    }

    /// The vertex at `x` that is `share` of the way to `end`. Neighbours get the same one if they start at the same end.
    pub fn towards(self, end: Self, share: f64, x: f64) -> Self {
        let mix = |from: f64, to: f64| match share {
            0.0 => from,
            1.0 => to,
            _ => from + (to - from) * share,
        };
        let (from, to) = (self.at.y, end.at.y);
        let y = mix(from, to).clamp(from.min(to), from.max(to));
        let z_and_m = [0, 1].map(|which| mix(self.z_and_m[which], end.z_and_m[which]));
        Self { at: Coord { x, y }, z_and_m }
    }
}

pub(super) fn line(path: &Path) -> Vec<Vertex> {
    let vertex = |(index, &at): (usize, &Coord)| Vertex {
        at,
        z_and_m: [path.z(), path.m()].map(|values| values.map_or(f64::NAN, |all| all[index])),
    };
    path.coords().iter().enumerate().map(vertex).collect()
}

/// It ends with its first vertex, which a bare list need not.
pub(super) fn ring(path: &Path) -> Vec<Vertex> {
    let mut vertices = line(path);
    if path.coords().first() != path.coords().last() {
        vertices.push(vertices[0]);
    }
    vertices
}

/// It has Z and M if `old` has.
pub(super) fn path(vertices: &[Vertex], old: &Path) -> Path {
    let values = |which: usize| vertices.iter().map(|vertex| vertex.z_and_m[which]).collect();
    Path::new(vertices.iter().map(|vertex| vertex.at).collect())
        .with_z(old.z().map(|_| values(0)))
        .with_m(old.m().map(|_| values(1)))
}
