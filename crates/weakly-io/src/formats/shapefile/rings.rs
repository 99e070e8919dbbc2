//! Grouping a shape's rings into polygons. The file says only which way each ring turns: shells clockwise, holes
//! counter-clockwise, in any order.

use std::cmp::Ordering;

use geo_types::Coord;

use crate::Path;
use crate::model::turning::{area, edges, side};

/// How many of a hole's vertices must be in or on a shell. One would not do, as it may be where shells touch.
const PROBES: usize = 3;
/// The search for shells may take this many steps, and [`STEPS_PER_VERTEX`] more for each vertex.
const BASE_STEPS: usize = 10_000_000;
const STEPS_PER_VERTEX: usize = 200;

pub(super) fn group(rings: Vec<Path>, warnings: &mut Vec<String>) -> Vec<Vec<Path>> {
    if rings.len() <= 1 {
        return vec![rings];
    }
    let steps =
        BASE_STEPS + STEPS_PER_VERTEX * rings.iter().map(|ring| ring.coords.len()).sum::<usize>();
    let shell_of = shells(&rings, steps, warnings);
    let mut polygon_of = vec![0; rings.len()];
    let mut order: Vec<Vec<usize>> = Vec::new();
    for shell in (0..rings.len()).filter(|&ring| shell_of[ring] == ring) {
        polygon_of[shell] = order.len();
        order.push(vec![shell]);
    }
    for hole in (0..rings.len()).filter(|&ring| shell_of[ring] != ring) {
        order[polygon_of[shell_of[hole]]].push(hole);
    }
    if !order.iter().flatten().is_sorted() {
        warnings.push("holes were moved next to their shells, so curves are not numbered as the file's parts are".into());
    }
    let mut rings = rings;
    order
        .into_iter()
        .map(|polygon| polygon.into_iter().map(|ring| std::mem::take(&mut rings[ring])).collect())
        .collect()
}

/// For each ring the shell that it belongs to, which for a shell is itself.
fn shells(rings: &[Path], limit: usize, warnings: &mut Vec<String>) -> Vec<usize> {
    let areas: Vec<_> = rings.iter().map(|ring| area(&ring.coords)).collect();
    let mut by_size: Vec<usize> =
        (0..rings.len()).filter(|&ring| areas[ring].turn.is_ne()).collect();
    // Of two rings of one size the clockwise one is the shell.
    by_size.sort_by(|&a, &b| {
        areas[b].size.total_cmp(&areas[a].size).then(areas[a].turn.cmp(&areas[b].turn))
    });
    // The largest ring is a shell, whichever way it runs. If no ring is clockwise, directions are ignored.
    let shells_turn_left = by_size.first().is_some_and(|&largest| areas[largest].turn.is_gt());
    let by_nesting = areas.iter().all(|area| area.turn.is_ge());
    let may_be_shell = |ring: usize| areas[ring].turn.is_gt() == shells_turn_left;
    let may_be_hole = |ring: usize| by_nesting || !may_be_shell(ring);

    let mut shell_of: Vec<usize> = (0..rings.len()).collect();
    let too_entangled = |outcome| {
        format!(
            "the rings are too entangled to search within the limit of {limit} steps, so {outcome}"
        )
    };
    let containers = smallest_containers(rings, &by_size, may_be_shell, may_be_hole, limit);
    if let Some(containers) = &containers {
        for &ring in &by_size {
            shell_of[ring] = containers[ring]
                .filter(|&container| shell_of[container] == container)
                .unwrap_or(ring);
        }

        let (shells, loose): (Vec<_>, Vec<_>) = by_size
            .iter()
            .filter(|&&ring| shell_of[ring] == ring)
            .partition(|&&ring| may_be_shell(ring));
        let (overlaps, is_complete) = overlapped_shells(rings, &shells, &loose, limit);
        let mut sizes = vec![0; rings.len()];
        shell_of
            .iter()
            .chain(overlaps.iter().map(|(_, shell)| shell))
            .for_each(|&shell| sizes[shell] += 1);
        for (hole, shell) in overlaps {
            // Alone with a larger ring that it crosses, a clockwise ring is the shell that the file says it is.
            let (hole, shell) =
                if shells_turn_left && sizes[shell] == 2 { (shell, hole) } else { (hole, shell) };
            shell_of[hole] = shell;
        }
        warnings.extend(
            (!is_complete)
                .then(|| too_entangled("a hole that crosses its shell may be read as a shell")),
        );
    } else {
        warnings.push(too_entangled("each hole was given to the shell before it"));
    }
    // A ring with no area stays with the ring before it, which keeps the file's order.
    for ring in 1..rings.len() {
        if areas[ring].turn.is_eq() || containers.is_none() && !may_be_shell(ring) {
            shell_of[ring] = shell_of[ring - 1];
        }
    }
    shell_of
}

/// Each loose hole that shares area with a shell, with the smallest such; and whether the search got through all.
fn overlapped_shells(
    rings: &[Path],
    shells: &[usize],
    loose: &[usize],
    mut steps: usize,
) -> (Vec<(usize, usize)>, bool) {
    let boxed = |&ring: &usize| (ring, bounds(&rings[ring].coords));
    let shells: Vec<_> =
        if loose.is_empty() { Vec::new() } else { shells.iter().rev().map(boxed).collect() };
    let mut found = Vec::new();
    let is_complete = loose.iter().map(boxed).try_for_each(|(hole, hole_box)| {
        steps = steps.checked_sub(shells.len())?;
        for &(shell, _) in shells.iter().filter(|(_, shell_box)| meet(shell_box, &hole_box)) {
            if overlap(&rings[shell].coords, &rings[hole].coords, &hole_box, &mut steps)? {
                found.push((hole, shell));
                break;
            }
        }
        Some(())
    });
    (found, is_complete.is_some())
}

fn meet([low, high]: &Bounds, [other_low, other_high]: &Bounds) -> bool {
    (0..2).all(|axis| low[axis] <= other_high[axis] && other_low[axis] <= high[axis])
}

/// Whether a vertex of the hole, or the middle of an edge, is inside the shell, or two of their edges cross.
fn overlap(shell: &[Coord], hole: &[Coord], hole_box: &Bounds, steps: &mut usize) -> Option<bool> {
    *steps = steps.checked_sub(shell.len() + hole.len())?;
    // A middle that was rounded off its edge could stray into a shell that the edge only runs along.
    let middle = |(a, b): (Coord, Coord)| {
        Some(a / 2.0 + b / 2.0).filter(|&middle| side(a, b, middle).is_eq())
    };
    let points = hole.iter().copied().chain(edges(hole).filter_map(middle));
    let mut probes: Vec<_> = points.map(|at| Probe { at: at.into(), ring: 0 }).collect();
    if locate(shell, &mut probes, steps)?.contains(&Ordering::Greater) {
        return Some(true);
    }
    let parts = |(a, b), (c, d)| side(a, b, c) as i8 * (side(a, b, d) as i8) < 0;
    for edge in edges(shell).filter(|&(a, b)| meet(&bounds(&[a, b]), hole_box)) {
        *steps = steps.checked_sub(hole.len())?;
        if edges(hole).any(|other| parts(edge, other) && parts(other, edge)) {
            return Some(true);
        }
    }
    Some(false)
}

/// The least and the greatest corner.
type Bounds = [[f64; 2]; 2];

#[derive(Clone, Copy)]
struct Probe {
    at: [f64; 2],
    ring: usize,
}

/// For each possible hole, the smallest larger shell that holds it; `None` if the search would take too long.
fn smallest_containers(
    rings: &[Path],
    by_size: &[usize],
    may_be_shell: impl Fn(usize) -> bool,
    may_be_hole: impl Fn(usize) -> bool,
    mut steps: usize,
) -> Option<Vec<Option<usize>>> {
    let probes_of = |ring: usize| {
        let coords = &rings[ring].coords;
        (0..PROBES).map(move |k| Probe { at: coords[k * (coords.len() - 1) / PROBES].into(), ring })
    };
    let mut probes: Vec<Probe> =
        by_size.iter().copied().filter(|&ring| may_be_hole(ring)).flat_map(probes_of).collect();
    build_tree(&mut probes, 0);
    let (mut containers, mut is_smaller) = (vec![None; rings.len()], vec![false; rings.len()]);
    let mut near = Vec::new();
    for &ring in by_size.iter().rev() {
        if may_be_shell(ring) && !probes.is_empty() {
            let coords = &rings[ring].coords;
            near.clear();
            steps = steps.checked_sub(search_tree(&probes, 0, &bounds(coords), &mut near))?;
            near.retain(|probe| is_smaller[probe.ring] && containers[probe.ring].is_none());
            let places = locate(coords, &mut near, &mut steps)?;
            let mut held: Vec<_> = near
                .iter()
                .zip(places)
                .filter(|(_, place)| place.is_ge())
                .map(|(probe, _)| probe.ring)
                .collect();
            held.sort_unstable();
            for hole in held.chunk_by(usize::eq).filter(|run| run.len() == PROBES) {
                containers[hole[0]] = Some(ring);
            }
        }
        is_smaller[ring] = true;
    }
    Some(containers)
}

fn bounds(ring: &[Coord]) -> Bounds {
    ring.iter().fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], |[low, high], c| {
        [[low[0].min(c.x), low[1].min(c.y)], [high[0].max(c.x), high[1].max(c.y)]]
    })
}

/// Arranges a k-d tree in place. Each level halves the slice, so the recursion is shallow.
fn build_tree(probes: &mut [Probe], axis: usize) {
    if probes.len() > 1 {
        let (low, _, high) = probes
            .select_nth_unstable_by(probes.len() / 2, |a, b| a.at[axis].total_cmp(&b.at[axis]));
        build_tree(low, 1 - axis);
        build_tree(high, 1 - axis);
    }
}

/// Collects the probes in a box, and returns how many it looked at.
fn search_tree(
    probes: &[Probe],
    axis: usize,
    bounds @ [low, high]: &Bounds,
    found: &mut Vec<Probe>,
) -> usize {
    let middle = probes.len() / 2;
    let Some(&probe) = probes.get(middle) else { return 0 };
    if (0..2).all(|axis| (low[axis]..=high[axis]).contains(&probe.at[axis])) {
        found.push(probe);
    }
    let before = if low[axis] <= probe.at[axis] { &probes[..middle] } else { &[] };
    let after = if probe.at[axis] <= high[axis] { &probes[middle + 1..] } else { &[] };
    1 + search_tree(before, 1 - axis, bounds, found) + search_tree(after, 1 - axis, bounds, found)
}

/// Sorts the probes, and says of each whether it is outside `shell` (less), on it, or inside (greater). Each edge meets
/// only the probes level with it.
fn locate(shell: &[Coord], probes: &mut [Probe], steps: &mut usize) -> Option<Vec<Ordering>> {
    probes.sort_unstable_by(|a, b| a.at[1].total_cmp(&b.at[1]));
    let (mut inside, mut on_edge) = (vec![false; probes.len()], vec![false; probes.len()]);
    for (a, b) in edges(shell) {
        let (low, high) = if a.y <= b.y { (a, b) } else { (b, a) };
        let level = probes.partition_point(|probe| probe.at[1] < low.y)
            ..probes.partition_point(|probe| probe.at[1] <= high.y);
        *steps = steps.checked_sub(level.len())?;
        for index in level {
            let [x, y] = probes[index].at;
            let side = side(low, high, Coord { x, y });
            on_edge[index] |= side.is_eq() && a.x.min(b.x) <= x && x <= a.x.max(b.x);
            inside[index] ^= side.is_gt() && y < high.y;
        }
    }
    let place = |(inside, on_edge): (bool, bool)| {
        if on_edge { Ordering::Equal } else { inside.cmp(&!inside) }
    };
    Some(inside.into_iter().zip(on_edge).map(place).collect())
}
