//! Polygons with many edges within rounding of one another, and what make-valid promises for them.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use geo_types::MultiPolygon;
use weakly_geo::{
    Checker, Fill, Grid, MakeValidOptions, MakeValidOutcome, Validity, WeakSimplicity,
};

use crate::region::Polygon;
use crate::tangles::{from_geo, to_geo};

type Point = [f64; 2];
type Ring = Vec<Point>;

/// A way to make a crowd about as deep as it is told, about a thousand units wide.
pub type Kind = fn(&mut Rng, usize) -> Vec<Polygon>;

/// Every kind, by name.
pub const KINDS: [(&str, Kind); 14] = [
    ("road", |rng, depth| lone(road(rng, depth))),
    ("laps", |rng, depth| lone(laps(rng, depth))),
    ("crossroads", crossroads),
    ("densified", |rng, depth| (0..depth / 4 + 3).map(|_| vec![densified(rng)]).collect()),
    ("copies", |_, depth| vec![vec![circle(500.0)]; depth]),
    ("frames", |_, depth| vec![vec![circle(500.0), circle(200.0)]; depth / 2 + 3]),
    ("rounds", |_, depth| lone(circle(500.0).repeat(depth))),
    ("holes", |_, depth| {
        vec![[circle(500.0)].into_iter().chain(vec![circle(200.0); depth]).collect()]
    }),
    ("duplicates", |_, depth| lone([square(0.0), square(0.3)].concat().repeat(depth))),
    ("keyholes", |_, depth| lone(keyholes(depth))),
    ("fan", |_, depth| (0..depth).map(|blade| vec![blade_of_fan(blade, depth)]).collect()),
    ("star", |rng, depth| lone(star(rng, depth))),
    ("spokes", |_, depth| lone(spokes(depth, PI))),
    ("sheaf", |rng, depth| lone(spokes(depth, 10f64.powf(-3.0 - 8.0 * rng.f64())))),
];

fn lone(ring: Ring) -> Vec<Polygon> {
    vec![vec![ring]]
}

fn ray(length: f64, angle: f64) -> Point {
    [length * angle.cos(), length * angle.sin()]
}

fn circle(radius: f64) -> Ring {
    (0..12).map(|step| ray(radius, f64::from(step) * TAU / 12.0)).collect()
}

fn square(angle: f64) -> Ring {
    (0..=4).map(|step| ray(500.0, angle + f64::from(step % 4) * TAU / 4.0)).collect()
}

/// Points on one line, in no order.
fn road(rng: &mut Rng, count: usize) -> Ring {
    (0..count).map(|_| [1000.0 * rng.f64(), 0.0]).chain([[500.0, 300.0], [600.0, -200.0]]).collect()
}

/// A track that goes to and fro along one line.
fn laps(rng: &mut Rng, count: usize) -> Ring {
    let mut lap = |number: usize| {
        let mut stops: Vec<_> = (0..12).map(|_| 1000.0 * rng.f64()).collect();
        stops
            .sort_by(|a, b| if number.is_multiple_of(2) { a.total_cmp(b) } else { b.total_cmp(a) });
        stops.into_iter().map(|x| [x, 0.0])
    };
    (0..count / 2 + 2).flat_map(&mut lap).chain([[500.0, 300.0]]).collect()
}

fn crossroads(rng: &mut Rng, depth: usize) -> Vec<Polygon> {
    let across = road(rng, depth / 2).into_iter().map(|[x, y]| [400.0 + y, x - 500.0]).collect();
    vec![vec![road(rng, depth / 2)], vec![across]]
}

fn densified(rng: &mut Rng) -> Ring {
    let side = |ends: &[Point]| {
        let mut shares: Vec<_> = (0..5).map(|_| rng.f64()).chain([0.0]).collect();
        shares.sort_by(f64::total_cmp);
        shares
            .into_iter()
            .map(|share| [0, 1].map(|axis| ends[0][axis] + share * (ends[1][axis] - ends[0][axis])))
            .collect::<Ring>()
    };
    square(0.0).windows(2).flat_map(side).collect()
}

/// A row of holes, each on a slit from the same vertex.
fn keyholes(count: usize) -> Ring {
    let (step, mouth) = (1000.0 / (count + 1) as f64, [0.0, 100.0]);
    let hole = |number: usize| {
        let [left, right] = [0.0, 0.4].map(|share| (number as f64 + share) * step);
        [mouth, [right, 100.0], [right, 60.0], [left, 60.0], [left, 100.0]]
    };
    let shell = [[0.0, 0.0], [1000.0, 0.0], [1000.0, 200.0], [0.0, 200.0]];
    shell.into_iter().chain((1..=count).rev().flat_map(hole)).chain([mouth]).collect()
}

fn blade_of_fan(blade: usize, count: usize) -> Ring {
    [0, 2 * blade + 1, 2 * blade + 2]
        .map(|step| ray(500.0, step as f64 * TAU / (2 * count + 2) as f64))
        .into()
}

fn star(rng: &mut Rng, tips: usize) -> Ring {
    let length = |rng: &mut Rng, step: usize| [1.0, 250.0][step % 2] * (1.0 + rng.f64());
    (0..2 * tips).map(|step| ray(length(rng, step), step as f64 * PI / tips as f64)).collect()
}

/// Edges that all pass through one point, within an angle of `spread`.
fn spokes(count: usize, spread: f64) -> Ring {
    let spoke = |number: usize| {
        let length = [500.0, -500.0][number % 2];
        [length, -length].map(|length| ray(length, spread * number as f64 / count as f64))
    };
    (0..count).flat_map(spoke).chain([[100.0, 300.0]]).collect()
}

/// A crowd, with how to mend it.
#[derive(Clone, Debug)]
pub struct Crowd {
    /// How it was made.
    pub name: String,
    /// The input. Each hole lies in its shell.
    pub polygons: MultiPolygon,
    /// The options.
    pub options: MakeValidOptions,
    keyholes: bool,
}

impl Crowd {
    /// One of the [`KINDS`], turned, and moved to where coordinates are those of a UTM zone. Each vertex is shaken by up to
    /// `jitter`.
    pub fn of_kind(name: &str, depth: usize, jitter: f64, grid: Option<Grid>) -> Self {
        let (rng, kind) = (
            &mut Rng::with_seed(1),
            KINDS.iter().find(|kind| kind.0 == name).expect("the kind exists"),
        );
        let polygons = placed(kind.1(rng, depth), rng, 0.6, [500_000.0, 4_649_776.0], 1.0, jitter);
        let options =
            grid.map_or(MakeValidOptions::new(), |grid| MakeValidOptions::new().with_grid(grid));
        Self { name: name.into(), polygons: to_geo(&polygons), options, keyholes: false }
    }

    /// Any kind, place, scale, jitter, grid and fill.
    pub fn random(seed: u64, depth: usize) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let (kind, make) = KINDS[seed as usize % KINDS.len()];
        let places = [
            ([0.0; 2], 1.0),
            ([5e5, 4.6e6], 1.0),
            ([13.4, 52.5], 1e-5),
            ([-1e9, 3e8], 0.1),
            ([0.0; 2], 1e-200),
            ([1e200; 2], 1e195),
        ];
        // The last two take big integers for every test, which is slow.
        let (origin, scale): (Point, f64) = places[rng.usize(..if depth <= 10 { 6 } else { 4 })];
        let size = origin[0].abs().max(origin[1]) + 1000.0 * scale;
        let jitter = if rng.bool() { 0.0 } else { size * 2f64.powi(-rng.i32(36..54)) };
        let angle = if rng.u8(..5) == 0 { 0.0 } else { TAU * rng.f64() };
        let mut polygons = placed(make(rng, depth), rng, angle, origin, scale, jitter);
        let cell = format!(
            "{}e{}",
            [1, 25][rng.usize(..2)],
            scale.log10().round() as i32 - rng.i32(0..12)
        );
        let grids = [
            None,
            None,
            Some(Grid::Size(cell.parse().expect("it is a number"))),
            (size < 1e7 && size > 1.0).then_some(Grid::F32),
        ];
        let (grid, is_stored_on_grid) = (grids[rng.usize(..4)], rng.bool());
        if let Some(grid) = grid.filter(|_| is_stored_on_grid) {
            for point in polygons.iter_mut().flatten().flatten() {
                let mut one = [(*point).into()];
                grid.round::<f64>(&mut one).expect("it is in range");
                *point = one[0].into();
            }
        }
        let fill = [Fill::NonZero, Fill::NonZero, Fill::NonZero, Fill::EvenOdd, Fill::Winding]
            [rng.usize(..5)];
        let options = MakeValidOptions::new().with_fill(fill);
        let (options, keyholes) =
            (grid.map_or(options, |grid| options.with_grid(grid)), rng.u8(..8) == 0);
        Self {
            name: format!(
                "{kind} of {depth} from seed {seed}, at {origin:?}, jitter {jitter:.0e}, {grid:?}, {fill:?}"
            ),
            polygons: to_geo(&polygons),
            options: if keyholes { options.with_keyholes() } else { options },
            keyholes,
        }
    }

    /// Mends the crowd, and checks the promises. The region is compared at random points, in floating point.
    ///
    /// # Errors
    ///
    /// The promise that is broken.
    pub fn check(&self) -> Result<MakeValidOutcome, String> {
        let require = |holds: bool, promise: &str| {
            if holds { Ok(()) } else { Err(format!("{promise}: {}", self.name)) }
        };
        let outcome = Checker::new()
            .make_valid(&self.polygons, &self.options)
            .map_err(|error| format!("{error}: {}", self.name))?;
        let Some(valid) = outcome.rebuilt() else {
            return require(
                self.keyholes || self.polygons.is_ogc_valid() == Ok(true),
                "only valid input stays",
            )
            .map(|()| outcome);
        };
        let is_sound = if self.keyholes { valid.is_weakly_simple() } else { valid.is_ogc_valid() };
        require(is_sound == Ok(true), "the result is valid")?;
        let (before, after) = (from_geo(&self.polygons), from_geo(valid));
        let (vertices, new_vertices) = (before.concat().concat(), after.concat().concat());
        let size = vertices.as_flattened().iter().fold(0.0, |size, value| value.abs().max(size));
        let (leeway, cell) = (
            size * 2f64.powi(-40),
            match self.options.grid() {
                Some(Grid::Size(cell)) => cell,
                Some(_) => size * f64::from(f32::EPSILON),
                None => 0.0,
            },
        );
        require(
            outcome.snapped().is_none_or(|distance| distance <= leeway.max(2.0 * cell)),
            "snapping is tiny",
        )?;
        let mut rounded: Vec<_> = new_vertices.iter().map(|&point| point.into()).collect();
        let is_in_range =
            self.options.grid().is_none_or(|grid| grid.round::<f64>(&mut rounded).is_ok());
        require(
            is_in_range && rounded.into_iter().map(Point::from).eq(new_vertices.iter().copied()),
            "it is on the grid",
        )?;

        let reach = 0.71 * cell + outcome.snapped().unwrap_or(0.0) + 16.0 * f64::EPSILON * size;
        let edges: Vec<_> = before.iter().flatten().flat_map(|ring| ring.windows(2)).collect();
        let is_near = |point: Point| edges.iter().any(|edge| distance(point, edge) <= reach);
        let rng = &mut Rng::with_seed(1);
        require(
            (0..100).filter_map(|_| rng.choice(&new_vertices)).all(|&point| is_near(point)),
            "new vertices are near old edges",
        )?;
        for _ in 0..100 {
            let [a, b, c] = [(); 3].map(|()| vertices[rng.usize(..vertices.len())]);
            let [first, second] = [rng.f64(), rng.f64()];
            let point = [0, 1]
                .map(|axis| a[axis] + first * (b[axis] - a[axis]) + second * (c[axis] - b[axis]));
            let is_inside =
                after.iter().flatten().map(|ring| winding(ring, point)).sum::<i32>() % 2 != 0;
            require(
                is_inside == self.covers(&before, point) || is_near(point),
                "the region is right",
            )?;
        }
        Ok(outcome)
    }

    fn covers(&self, polygons: &[Polygon], point: Point) -> bool {
        let rings = polygons.iter().flat_map(|rings| rings.iter().enumerate());
        let turns = rings.map(|(number, ring)| (number, winding(ring, point)));
        match self.options.fill() {
            Some(Fill::EvenOdd) => turns.map(|(_, turns)| turns).sum::<i32>() % 2 != 0,
            Some(Fill::Winding) => turns.map(|(_, turns)| turns).sum::<i32>() != 0,
            _ => {
                turns
                    .filter(|&(_, turns)| turns != 0)
                    .map(|(number, _)| if number == 0 { 1 } else { -1 })
                    .sum::<i32>()
                    > 0
            }
        }
    }
}

fn placed(
    mut polygons: Vec<Polygon>,
    rng: &mut Rng,
    angle: f64,
    origin: Point,
    scale: f64,
    jitter: f64,
) -> Vec<Polygon> {
    let [cos, sin] = ray(scale, angle);
    for point in polygons.iter_mut().flatten().flatten() {
        let ([x, y], [dx, dy]) = (*point, ray(jitter * rng.f64(), TAU * rng.f64()));
        *point = [origin[0] + cos * x - sin * y + dx, origin[1] + sin * x + cos * y + dy];
    }
    polygons
}

/// How far a point is ahead of an edge's start and to the left of its line, and the edge's length.
fn beside([x, y]: Point, edge: &[Point]) -> [f64; 3] {
    let ([ax, ay], [bx, by]) = (edge[0], edge[1]);
    let length = (bx - ax).hypot(by - ay);
    let [along_x, along_y] =
        if length > 0.0 { [(bx - ax) / length, (by - ay) / length] } else { [1.0, 0.0] };
    [(x - ax) * along_x + (y - ay) * along_y, (y - ay) * along_x - (x - ax) * along_y, length]
}

fn distance(point: Point, edge: &[Point]) -> f64 {
    let [ahead, left, length] = beside(point, edge);
    left.hypot((-ahead).max(ahead - length).max(0.0))
}

fn winding(ring: &[Point], point: Point) -> i32 {
    let crossing = |edge: &[Point]| {
        let rises = i32::from(edge[1][1] > point[1]) - i32::from(edge[0][1] > point[1]);
        if rises != 0 && f64::from(rises) * beside(point, edge)[1] > 0.0 { rises } else { 0 }
    };
    ring.windows(2).map(crossing).sum()
}
