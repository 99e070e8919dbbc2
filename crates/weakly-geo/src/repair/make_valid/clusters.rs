//! Groups of polygons that cannot affect each other, so that work follows the damage.

use std::ops::Range;

use petgraph::unionfind::UnionFind;

use crate::filter::boxes::{Bounds, BoxTree, Entry, corners};
use crate::input::Outline;
use crate::noding::Rounding;
use crate::region::{Shells, parts};
use crate::shortcuts::Shortcut;

/// How many pairs of boxes may be compared for each polygon. Past that they overlap so much that all are taken as one.
const WORK_PER_POLYGON: usize = 64;

/// A polygon is a range of curves. Those whose boxes meet once rounded are in one cluster. Rounding keeps order, so
/// whatever is made of a polygon's edges stays in that box.
pub(super) fn clusters(
    outline: &Outline,
    shells: &Shells,
    rounding: &Rounding,
) -> Vec<Vec<Range<usize>>> {
    let polygons: Vec<_> = parts(shells).collect();
    if polygons.len() < 2 || !Shortcut::Clusters.is_on() {
        return vec![polygons];
    }
    let (mut tree, mut groups) = (BoxTree::default(), UnionFind::<usize>::new(polygons.len()));
    for (number, rings) in polygons.iter().enumerate() {
        let points =
            &outline.points[outline.curves[rings.start].first..=outline.curves[rings.end - 1].last];
        tree.add(
            number,
            Bounds::around(
                corners(points).map(|corner| rounding.apply(corner)),
                0.0,
                outline.points[0],
            ),
        );
    }
    let join = |a: Entry, b: Entry| {
        groups.union(a.item(), b.item());
        Ok(())
    };
    if tree.find_pairs(WORK_PER_POLYGON * polygons.len(), join).is_err() {
        return vec![polygons];
    }
    let (mut clusters, mut cluster_of) = (Vec::new(), vec![None; polygons.len()]);
    for (number, rings) in polygons.into_iter().enumerate() {
        let cluster = *cluster_of[groups.find_mut(number)].get_or_insert(clusters.len());
        clusters.resize(clusters.len().max(cluster + 1), Vec::new());
        clusters[cluster].push(rings);
    }
    clusters
}
