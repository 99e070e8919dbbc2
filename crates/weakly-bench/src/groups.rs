//! The benchmarks of the libraries.

use anyhow::Result;
use geo_types::MultiPolygon;
use weakly_core::PlaneGraph;
use weakly_geo::{Checker, MakeValidOptions, ToValid};
use weakly_io::{Content, Geometry};

use crate::data::{LARGE, Set, count_weakly_simple, is_valid, vertex_count};
use crate::memory;
use crate::peers::{self, Job};
use crate::table::{Row, Table, jobs};

/// Families in which nearly every vertex is a contact.
pub const DENSE: [&str; 4] = ["tree-tour", "squashed-maze", "double-spiral", "hub"];

/// Families that are judged without cuts.
pub const DEEP: [&str; 2] = ["funnel", "hairpins"];

pub fn verdicts(table: &mut Table, sets: &[Set]) {
    for set in sets.iter().chain(&["coast", "coast-spiked"].map(|name| Set::family(name, LARGE))) {
        let features = &set.features;
        table.compare(
            Row::new("verdicts", set, features),
            || count_weakly_simple(features),
            jobs(peers::VALIDATORS, features),
        );
    }
}

pub fn rings(table: &mut Table, sets: &[Set]) {
    for set in sets.iter().chain([&Set::family("sunburst", LARGE)]) {
        let rings = set.simple_rings();
        let row = Row {
            work: "simple rings",
            data: &set.name,
            vertices: rings.iter().map(Vec::len).sum(),
        };
        table.compare(row, || count_weakly_simple(&rings), jobs(peers::RING_TESTS, &rings));
    }
}

pub fn small(table: &mut Table, sets: &[Set]) {
    for set in sets {
        let features = set.only(|feature| vertex_count(std::slice::from_ref(feature)) <= 100);
        let row = Row::new("up to 100 vertices", set, &features);
        table.compare(
            row,
            || count_weakly_simple(&features),
            jobs(peers::SMALL_VALIDATORS, &features),
        );
    }
}

/// The yardstick for work that no peer does.
fn sorting(count: usize) -> [(&'static str, Job<'static>); 1] {
    let mut rng = fastrand::Rng::with_seed(1);
    let points: Vec<_> = (0..count).map(|_| (rng.f64(), rng.f64())).collect();
    let mut sorted = points.clone();
    let sort = move || {
        sorted.copy_from_slice(&points);
        sorted.sort_unstable_by(|a, b| a.partial_cmp(b).expect("no NaN"));
        sorted.len()
    };
    [("sorting random points", Box::new(sort))]
}

pub fn beside_sorting(table: &mut Table, work: &str, families: &[&str]) {
    for set in families.iter().map(|name| Set::family(name, LARGE)) {
        let row = Row::new(work, &set, &set.features);
        table.compare(row, || count_weakly_simple(&set.features), sorting(row.vertices));
    }
}

pub fn keyholes(table: &mut Table) {
    let options = MakeValidOptions::new().with_keyholes();
    for set in [20_000, 200_000].map(Set::sieve) {
        let row = Row::new("keyholes", &set, &set.features);
        let join = || set.features[0].to_valid_with(&options).expect("it is valid").0.len();
        table.compare(row, join, sorting(row.vertices));
    }
}

pub fn peak_memory(table: &mut Table) -> Result<()> {
    for family in ["coast"].into_iter().chain(DENSE) {
        // GEOS stops at the first contact, or takes quadratic time, on the others.
        let peer = peers::VALIDATORS.first().filter(|_| family == "coast");
        let theirs = peer
            .map(|peer| memory::of(family, peer.name).map(|bytes| (peer.name, bytes)))
            .transpose()?;
        table.add(
            Row { work: "peak memory", data: family, vertices: LARGE },
            "B",
            memory::of(family, "weakly")?,
            theirs,
        );
    }
    Ok(())
}

/// Only invalid features that are weakly simple: refusing the others would flatter us.
pub fn split(table: &mut Table, sets: &[Set]) {
    let needs_split = |feature: &MultiPolygon| {
        Checker::new().split(&feature.0).is_ok_and(|it| it.rebuilt().is_some())
    };
    for set in sets {
        let features = set.only(needs_split);
        let ours = || features.iter().filter(|feature| needs_split(feature)).count();
        table.compare(Row::new("split", set, &features), ours, jobs(peers::REPAIRS, &features));
    }
}

/// Only features that touch themselves, and have the vertices to be nudged.
pub fn nudge(table: &mut Table, sets: &[Set]) {
    let checker = Checker::new();
    for set in sets {
        let features = set.only(|it| checker.nudge(it, None).is_ok_and(|it| it.is_changed()));
        let ours = || features.iter().filter(|it| checker.nudge(it, None).is_ok()).count();
        let perturb = || features.iter().filter(|it| checker.perturb(it, None).is_ok()).count();
        table.compare(
            Row::new("nudge", set, &features),
            ours,
            [("perturb", Box::new(perturb) as Job)],
        );
    }
}

pub fn validity(table: &mut Table, sets: &[Set]) {
    for set @ Set { features, .. } in sets {
        let ours = || features.iter().filter(|feature| is_valid(feature)).count();
        table.compare(Row::new("validity", set, features), ours, jobs(peers::VALIDATORS, features));
    }
}

/// The verdict with its notes, beside the verdict alone.
pub fn lint(table: &mut Table, sets: &[Set]) {
    for set @ Set { features, .. } in sets {
        let geometries: Vec<Geometry> = features.iter().map(|it| it.clone().into()).collect();
        let contents: Vec<Content> = geometries.iter().map(|it| it.clone().into()).collect();
        let options = weakly::Options::default();
        let check = || contents.iter().filter(|it| weakly::judge(it, &options).is_ok()).count();
        let with_notes = || check() + geometries.iter().flat_map(weakly::lint).count();
        table.compare(
            Row::new("check with notes", set, features),
            with_notes,
            [("check", Box::new(check) as Job)],
        );
    }
}

pub fn core(table: &mut Table) -> Result<()> {
    let triangle = PlaneGraph::from_neighbors([[1, 2], [2, 0], [0, 1]])?;
    let out = (0..LARGE / 2).map(|step| step % 3);
    let walks = [triangle.closed_walk(out.clone().chain(out.rev()))?];
    let verdict =
        || weakly_core::check(&triangle, &walks).map_or(0, |report| report.verdict() as usize);
    let checked_witness = || {
        let proof =
            weakly_core::witness(&triangle, &walks).ok().flatten().expect("it is weakly simple");
        weakly_core::verify(&triangle, &walks, &proof).expect("the witness holds");
        proof.orders().len()
    };
    let row = Row {
        work: "core: checked witness",
        data: "double-spiral",
        vertices: walks[0].darts().len(),
    };
    table.compare(row, checked_witness, [("core: verdict alone", Box::new(verdict) as Job)]);
    Ok(())
}

/// For each family, its sizes with the nanoseconds a vertex.
pub fn growth(table: &mut Table) -> Vec<(&'static str, Vec<(f64, f64)>)> {
    let families = ["coast", "sunburst", "serpentine-forks", "flat-spiral"]
        .into_iter()
        .chain(DENSE)
        .chain(DEEP);
    let mut measure = |family: &str, size: usize| {
        let set = Set::family(family, size);
        let row = Row::new("growth", &set, &set.features);
        (
            row.vertices as f64,
            table.time(row, &size.to_string(), || count_weakly_simple(&set.features)),
        )
    };
    families
        .map(|family| {
            (family, [1000, 10_000, 100_000, LARGE].map(|size| measure(family, size)).into())
        })
        .collect()
}
