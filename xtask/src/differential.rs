//! Seeded random cases against the brute-force oracle.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, bail};
use serde_json::{Map, json};
use weakly_core::{Verdict, Walk};
use weakly_geo::{Checker, Curve, Error};
use weakly_testkit::graph::{self, Graph};
use weakly_testkit::tangles::Tangle;
use weakly_testkit::{deep, networks, plane, random};

pub fn run(seconds: u64, first_seed: u64) -> Result<()> {
    let (deadline, mut seed) = (Instant::now() + Duration::from_secs(seconds), first_seed);
    let (mut counts, mut large, mut points) = ([0; 3], [0; 2], 0);
    while Instant::now() < deadline {
        let small = deep::curves(seed, 20, |curves| plane::try_judge(curves, 3000));
        for (curves, expected) in [random::curves(seed), small].concat() {
            counts[expected as usize] += 1;
            if !curves_agree(&curves, expected) {
                let curves = random::shrink_curves(curves, |fewer| {
                    !curves_agree(fewer, plane::judge(fewer))
                });
                println!("{}\tseed-{seed}\t{}", plane::judge(&curves), wkt(&curves));
                bail!("seed {seed} fails; the line above is for testdata/plane.tsv");
            }
        }
        for (curves, expected) in deep::curves(seed, 200, |curves| Some(by_cutting(curves))) {
            large[usize::from(expected == Verdict::NotWeaklySimple)] += 1;
            if !uncut_agrees(&curves) {
                let curves = random::shrink_curves(curves, |fewer| !uncut_agrees(fewer));
                println!("{}\tseed-{seed}\t{}", by_cutting(&curves), wkt(&curves));
                bail!("seed {seed} fails; the line above is for testdata/deep.tsv");
            }
        }
        let (graph, cases) = random::walks(seed);
        for (walks, expected) in cases {
            counts[expected as usize] += 1;
            if !walks_agree(&graph, &walks, expected) {
                let walks = random::shrink_walks(&graph, walks, |fewer| {
                    !walks_agree(&graph, fewer, graph::judge(&graph, fewer))
                });
                println!("{}", document(&graph, &walks, graph::judge(&graph, &walks)));
                bail!("seed {seed} fails; the line above is for testdata/surface.jsonl");
            }
        }
        for (graph, walks, expected) in networks::cases(seed) {
            counts[expected as usize] += 1;
            if !walks_agree(&graph, &walks, expected) {
                println!("{}", document(&graph, &walks, expected));
                bail!("seed {seed} fails; the line above is for testdata/networks.jsonl");
            }
        }
        for tangle in (4 * seed..4 * seed + 4).map(Tangle::random) {
            let outcome = catch_unwind(|| tangle.check())
                .unwrap_or_else(|_| Err(format!("no panic: {tangle:?}")));
            points += outcome.map_err(|promise| {
                anyhow!("seed {seed} breaks a promise of make-valid, that {promise}")
            })?;
        }
        seed += 1;
    }
    let [simple, weak, not] = counts;
    println!(
        "Seeds {first_seed}..{seed} agree: {simple} simple, {weak} weakly simple, {not} not weakly simple."
    );
    println!(
        "On large deep bars, moving bundles agrees with cutting: {} yes, {} no.",
        large[0], large[1]
    );
    println!(
        "Make-valid kept its promises on {} tangles, whose regions were compared at {points} points.",
        4 * (seed - first_seed)
    );
    Ok(())
}

/// An error or a panic is a failure too.
fn holds<E>(test: impl FnOnce() -> Result<bool, E>) -> bool {
    matches!(catch_unwind(AssertUnwindSafe(test)), Ok(Ok(true)))
}

fn borrow(curves: &[plane::Curve]) -> Vec<Curve<'_, plane::Point>> {
    curves.iter().map(|curve| Curve::new(&curve.points, curve.closed)).collect()
}

/// The verdict by way of a witness, which always cuts the edges. It does not tell simple from weakly simple.
fn by_cutting(curves: &[plane::Curve]) -> Verdict {
    let witness = Checker::new().witness(&borrow(curves)).expect("the case is within the limits");
    witness.map_or(Verdict::NotWeaklySimple, |_| Verdict::WeaklySimple)
}

fn uncut_agrees(curves: &[plane::Curve]) -> bool {
    let verdict = |report: weakly_geo::Report| report.verdict().max(Verdict::WeaklySimple);
    holds(|| {
        Checker::new()
            .with_max_cuts(0)
            .check(&borrow(curves))
            .map(|report| verdict(report) == by_cutting(curves))
    })
}

fn curves_agree(curves: &[plane::Curve], expected: Verdict) -> bool {
    let shape = borrow(curves);
    let checker = Checker::new();
    holds(|| {
        // With no cuts allowed, the verdict comes from the algorithm for deep bars.
        let uncut = checker.with_max_cuts(0).check(&shape)?.verdict();
        let is_backed = match checker.witness(&shape)? {
            Some(witness) => {
                checker.verify(&shape, &witness).is_ok() && checker.perturb(&shape, None).is_ok()
            }
            None => checker.explain(&shape)?.is_some_and(|explanation| explanation.is_minimal()),
        };
        Ok::<_, Error>(is_backed && [checker.check(&shape)?.verdict(), uncut] == [expected; 2])
    })
}

fn walks_agree(graph: &Graph, walks: &[Walk<usize>], expected: Verdict) -> bool {
    holds(|| {
        let is_backed = match weakly_core::witness(graph, walks)? {
            Some(witness) => weakly_core::verify(graph, walks, &witness).is_ok(),
            None => weakly_core::explain(graph, walks)?
                .is_some_and(|explanation| explanation.is_minimal()),
        };
        Ok::<_, weakly_core::Error>(
            is_backed && weakly_core::check(graph, walks)?.verdict() == expected,
        )
    })
}

fn wkt(curves: &[plane::Curve]) -> String {
    let line = |curve: &plane::Curve| {
        if !curve.closed && curve.points.first() == curve.points.last() && !curve.edges().is_empty()
        {
            eprintln!("note: WKT cannot say that {curve:?} is open");
        }
        let points: Vec<_> = curve.path().iter().map(|(x, y)| format!("{x} {y}")).collect();
        format!("({})", points.join(","))
    };
    format!("MULTILINESTRING({})", curves.iter().map(line).collect::<Vec<_>>().join(","))
}

fn document(graph: &Graph, walks: &[Walk<usize>], expected: Verdict) -> serde_json::Value {
    let name = |&dart: &usize| format!("{}e{}", if dart % 2 == 1 { "-" } else { "" }, dart / 2);
    let names = |darts: &[usize]| darts.iter().map(name).collect::<Vec<_>>();
    let rotation: Map<_, _> = graph
        .rotations
        .iter()
        .enumerate()
        .map(|(node, darts)| (format!("v{node}"), names(darts).into()))
        .collect();
    let walk = |walk: &Walk<usize>| {
        let mut members = json!({"edges": names(walk.darts()), "closed": walk.is_closed()});
        if walk.joins() != [None; 2] {
            members["joins"] = json!(walk.joins());
        }
        members
    };
    json!({
        "rotation": rotation,
        "twisted": graph.twisted.iter().map(|edge| name(&(2 * edge))).collect::<Vec<_>>(),
        "walks": walks.iter().map(walk).collect::<Vec<_>>(),
        "expected": expected.as_str(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_shrinks_to_a_line_for_the_suites() {
        let crosses = |curves: &[plane::Curve]| {
            !curves_agree(curves, plane::judge(curves).min(Verdict::WeaklySimple))
        };
        let curves = vec![
            plane::Curve::closed([(9, 9), (9, 8), (8, 8)]),
            plane::Curve::open([(0, 5), (0, 0), (4, 4), (4, 0), (0, 4)]),
        ];
        assert_eq!(
            wkt(&random::shrink_curves(curves, crosses)),
            "MULTILINESTRING((0 0,4 4,4 0,0 4))"
        );

        let circle = Graph::new(&[&[0, 1]], &[]);
        let fails = |walks: &[Walk<usize>]| {
            !walks_agree(&circle, walks, graph::judge(&circle, walks).min(Verdict::WeaklySimple))
        };
        let walks =
            random::shrink_walks(&circle, vec![Walk::open([1]), Walk::closed([0; 5])], fails);
        let expected = r#"{"rotation":{"v0":["e0","-e0"]},"twisted":[],"walks":[{"edges":["e0","e0"],"closed":true}],"expected":"not-weakly-simple"}"#;
        assert_eq!(document(&circle, &walks, Verdict::NotWeaklySimple).to_string(), expected);
    }
}
