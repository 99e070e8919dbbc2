//! OGC validity of polygons, as GEOS applies it, in O(n log n).
//!
//! The filter leaves the few edges that touch, and their graph shows how the rings meet. If they only touch, one point
//! of each ring then shows which lie inside which.

use std::fmt;
use std::ops::Range;

use geo_types::Polygon;
use petgraph::unionfind::UnionFind;

use super::nesting;
use crate::filter::{Crossing, Suspects, Telltale, is_star};
use crate::input::Outline;
use crate::sweep::{self, Arrangement, NONE};
use crate::{Place, Scalar};

/// Why a shape is not OGC-valid. It displays as [`Self::as_str`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Flaw {
    /// A ring has fewer than three distinct vertices in turn, or a line fewer than two.
    TooFewPoints,
    /// Rings cross themselves or each other: inside two edges, at a vertex, or along an overlap.
    Crossing,
    /// A ring comes to some point twice, without crossing.
    RingTouchesItself,
    /// Two rings run along each other.
    SharedEdge,
    /// A hole does not lie in its own shell.
    HoleOutsideShell,
    /// A hole lies in another hole.
    NestedHoles,
    /// A shell lies in the interior of another polygon.
    NestedShells,
    /// Rings that touch cut a polygon's interior in two.
    DisconnectedInterior,
}

impl Flaw {
    /// Its name in reports, such as `ring-touches-itself`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::TooFewPoints => "too-few-points",
            Self::Crossing => "crossing",
            Self::RingTouchesItself => "ring-touches-itself",
            Self::SharedEdge => "shared-edge",
            Self::HoleOutsideShell => "hole-outside-shell",
            Self::NestedHoles => "nested-holes",
            Self::NestedShells => "nested-shells",
            Self::DisconnectedInterior => "disconnected-interior",
        }
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// One reason why a shape is not OGC-valid. A shape may have several.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Invalidity {
    /// The kind.
    pub flaw: Flaw,
    /// An input vertex, except where edges cross: there it is the crossing, rounded.
    pub place: Place,
}

impl Invalidity {
    pub(crate) fn at(flaw: Flaw, outline: &Outline, point: usize) -> Self {
        Self { flaw, place: outline.place_of(point) }
    }

    fn of(crossing: Crossing, outline: &Outline) -> Self {
        Self { flaw: Flaw::Crossing, place: crossing.place(outline) }
    }
}

/// For each curve the number of its shell, which for a shell is its own; `None` for the holes of an empty shell.
pub(crate) type Shells = [Option<usize>];

pub(crate) fn shells_of<T: Scalar>(polygons: &[Polygon<T>]) -> Vec<Option<usize>> {
    let mut shells = Vec::with_capacity(polygons.len());
    for polygon in polygons {
        let shell = Some(shells.len()).filter(|_| !polygon.exterior().0.is_empty());
        let holes = polygon.interiors().iter().filter(|ring| !ring.0.is_empty()).count();
        shells.extend(std::iter::repeat_n(shell, usize::from(shell.is_some()) + holes));
    }
    shells
}

/// The rings of each polygon. Rings without a shell count as one polygon.
pub(crate) fn parts(shells: &Shells) -> impl Iterator<Item = Range<usize>> {
    ring_groups(shells, |a, b| a == b)
}

/// The runs of rings whose shells are `together`.
pub(crate) fn ring_groups(
    shells: &Shells,
    together: impl FnMut(&Option<usize>, &Option<usize>) -> bool,
) -> impl Iterator<Item = Range<usize>> {
    shells.chunk_by(together).scan(0, |end, rings| {
        *end += rings.len();
        Some(*end - rings.len()..*end)
    })
}

pub(crate) fn invalidity(
    outline: &Outline,
    shells: &Shells,
    suspects: &mut Suspects,
) -> Option<Invalidity> {
    validate(outline, shells, suspects).err()
}

fn validate(outline: &Outline, shells: &Shells, suspects: &mut Suspects) -> Result<(), Invalidity> {
    let _span = tracing::debug_span!("validity").entered();
    if let Some(span) = outline.curves.iter().find(|span| span.edges().len() < 3) {
        return Err(Invalidity::at(Flaw::TooFewPoints, outline, span.first));
    }
    if shells == [Some(0)] && is_star(outline) {
        return Ok(());
    }
    let graph = match suspects.find_between_curves(outline) {
        Ok(edges) => edges.map(|edges| sweep::of_selected(outline, edges)).transpose(),
        Err(Telltale::Crossing(crossing)) => Err(crossing),
        Err(Telltale::SelfContact(point)) => {
            return Err(Invalidity::at(Flaw::RingTouchesItself, outline, point));
        }
    };
    let graph = graph.map_err(|crossing| Invalidity::of(crossing, outline))?;
    let cut_in_two =
        graph.as_ref().map(|graph| check_contacts(outline, shells, graph)).transpose()?.flatten();
    check_nesting(outline, shells, |point| {
        graph.as_ref().is_none_or(|graph| match graph.edge_ports[point][0] {
            NONE => true,
            port => !graph.node_at(port).is_contact,
        })
    })?;
    // Rings that are out of place may form a cycle too, and being out of place is the better reason.
    cut_in_two
        .map_or(Ok(()), |point| Err(Invalidity::at(Flaw::DisconnectedInterior, outline, point)))
}

/// For each port, the curve that runs along its segment.
fn owners(outline: &Outline, graph: &Arrangement) -> Result<Vec<u32>, Invalidity> {
    let mut owners = vec![NONE; graph.ports.len()];
    for (curve, span) in outline.curves.iter().enumerate() {
        for (edge, dart) in
            span.edges().flat_map(|edge| graph.darts(edge).map(move |dart| (edge, dart)))
        {
            if owners[dart as usize] != NONE {
                let flaw = if owners[dart as usize] == curve as u32 {
                    Flaw::RingTouchesItself
                } else {
                    Flaw::SharedEdge
                };
                return Err(Invalidity {
                    flaw,
                    place: outline.place(graph.point_at(outline, dart), edge),
                });
            }
            (owners[dart as usize], owners[graph.mate(dart) as usize]) =
                (curve as u32, curve as u32);
        }
    }
    Ok(owners)
}

/// Makes sure that rings are simple, and only touch each other at points. Returns a point at which one polygon's rings
/// close a cycle of such contacts, if any do.
fn check_contacts(
    outline: &Outline,
    shells: &Shells,
    graph: &Arrangement,
) -> Result<Option<usize>, Invalidity> {
    let owners = owners(outline, graph)?;
    let (mut groups, mut cut_in_two) = (UnionFind::<u32>::new(shells.len()), None);
    let (mut open, mut present) = (Vec::new(), Vec::new());
    for (number, node) in graph.nodes.iter().enumerate().filter(|(_, node)| node.is_contact) {
        let (around, point) =
            (graph.ports_of(number).map(|port| owners[port as usize]), node.vertex as usize);
        present.clear();
        present.extend(around.clone().map(|curve| (shells[curve as usize], curve)));
        present.sort_unstable();
        if let Some(thrice) = present.windows(3).find(|ports| ports[0] == ports[2]) {
            let span = outline.curves[thrice[0].1 as usize];
            let own =
                (span.first..span.last).find(|&own| outline.points[own] == outline.points[point]);
            return Err(Invalidity::at(Flaw::RingTouchesItself, outline, own.unwrap_or(point)));
        }
        // Each ring has two ports here, and rings that only touch match like brackets.
        for curve in around {
            if open.pop_if(|last| *last == curve).is_none() {
                open.push(curve);
            }
        }
        if !open.is_empty() {
            return Err(Invalidity::at(Flaw::Crossing, outline, point));
        }
        present.dedup();
        for pair in present.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            if !groups.union(pair[0].1, pair[1].1) {
                cut_in_two.get_or_insert(point);
            }
        }
    }
    Ok(cut_in_two)
}

/// For simple rings that at most touch at points. `is_free` says whether a vertex is on no other ring.
pub(super) fn check_nesting(
    outline: &Outline,
    shells: &Shells,
    is_free: impl Fn(usize) -> bool,
) -> Result<(), Invalidity> {
    if matches!(shells, [] | [Some(0)]) {
        return Ok(());
    }
    let parents = nesting::parents(outline, is_free);
    let is_shell = |curve: usize| shells[curve] == Some(curve);
    let flaw_of = |curve: usize| match parents[curve] {
        parent if is_shell(curve) => parent.is_some_and(is_shell).then_some(Flaw::NestedShells),
        Some(parent) if Some(parent) == shells[curve] => None,
        Some(parent) if shells[parent] == shells[curve] => Some(Flaw::NestedHoles),
        _ => Some(Flaw::HoleOutsideShell),
    };
    let first = (0..shells.len()).find_map(|curve| {
        Some(Invalidity::at(flaw_of(curve)?, outline, outline.curves[curve].first))
    });
    first.map_or(Ok(()), Err)
}
