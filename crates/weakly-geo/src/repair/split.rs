//! Rebuilds weakly simple polygons as valid ones, from their own vertices.

use geo_types::{LineString, MultiPolygon, Polygon};

use super::make_valid::{Contacts, Fill, Gathered, Polygons};
use crate::exact::area_sign;
use crate::filter::{Suspects, with_outline};
use crate::input::{Given, Outline, Span, narrow};
use crate::noding::TaggedRings;
use crate::region::{Region, Rings, Shells, shells_of, winding};
use crate::shortcuts::Shortcut;
use crate::sweep::{self, Arrangement};
use crate::verdict::{self, CutLimit};
use crate::{Error, Report, Scalar};

/// The result of [`Checker::split`](crate::Checker::split).
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct SplitOutcome<T: Scalar = f64> {
    rebuilt: Option<MultiPolygon<T>>,
    dropped: usize,
    overruled: usize,
    has_stray_hole: bool,
}

impl<T: Scalar> SplitOutcome<T> {
    const VALID: Self = Self { rebuilt: None, dropped: 0, overruled: 0, has_stray_hole: false };

    /// The valid polygons, or `None` if the input was valid as it stood. With no area left there are none.
    pub fn rebuilt(&self) -> Option<&MultiPolygon<T>> {
        self.rebuilt.as_ref()
    }

    /// Whether the polygons were rebuilt, which they are unless they were valid.
    pub fn is_changed(&self) -> bool {
        self.rebuilt.is_some()
    }

    /// As [`rebuilt`](Self::rebuilt), by value.
    pub fn into_rebuilt(self) -> Option<MultiPolygon<T>> {
        self.rebuilt
    }

    /// How many segments were dropped for having no width: spikes, slits, shared edges and flat rings.
    ///
    /// A segment runs from one vertex to the next along it. A ring of one point counts as one.
    pub fn dropped(&self) -> usize {
        self.dropped
    }

    /// How many segments the winding rule dropped: those of holes in no shell, and of shells in another.
    pub fn overruled(&self) -> usize {
        self.overruled
    }

    /// Whether some area has more holes round it than shells, as when a shell and its hole are swapped. That area is in
    /// no polygon of the result.
    pub fn has_stray_hole(&self) -> bool {
        self.has_stray_hole
    }
}

pub(crate) fn split<T: Scalar>(limit: CutLimit, given: Given<T>) -> Result<SplitOutcome<T>, Error> {
    let _span = tracing::debug_span!("split").entered();
    let shells = match given {
        Given::Polygons(polygons) => Some(shells_of(polygons)),
        Given::Bare(_) => None,
    };
    with_outline(&given, |outline, suspects| {
        let is_lone_shell = shells.as_deref() == Some(&[Some(0)]);
        let (report, outcome) = if is_lone_shell && Shortcut::LoneRing.is_on() {
            by_contacts(limit, outline, suspects)?
        } else {
            (verdict::decide(limit, outline, suspects)?, None)
        };
        Error::unless_weakly_simple(&report)?;
        if report.place().is_none() && (is_lone_shell || shells.as_deref() == Some(&[])) {
            return Ok(SplitOutcome::VALID);
        }
        outcome.map_or_else(|| by_sweep(outline, shells.as_deref()), Ok)
    })
}

/// Judges one ring by a sweep of its suspects. That mostly gives its result too, which holds if it is weakly simple.
fn by_contacts<T: Scalar>(
    limit: CutLimit,
    outline: &Outline,
    suspects: &mut Suspects,
) -> Result<(Report, Option<SplitOutcome<T>>), Error> {
    let graph = match sweep::of_suspects(outline, suspects) {
        Ok(Some(graph)) => graph,
        Ok(None) => return Ok((verdict::without_contacts(outline), None)),
        Err(crossing) => return Ok((crossing.report(outline), None)),
    };
    let (ring, mut outcome) = (TaggedRings::of_input(outline)?, None);
    if let Some(contacts) = Contacts::of_lone_ring(&ring, &graph) {
        let mut rings = TaggedRings::default();
        let shells = contacts.add_boundary(&mut rings, Fill::NonZero)?;
        let polygons = Polygons::new(rings, shells);
        // Where a hole touches a ring, the sweep starts one of them there, and a ring's start should not depend on the way.
        if !(polygons.has_holes() && contacts.has_pinch()) {
            let mut result = Gathered::new(outline, false);
            result.add_all(0, &polygons);
            let (rebuilt, dropped) = (result.into_polygons().0, contacts.count_without_width());
            outcome = Some(SplitOutcome { rebuilt: Some(rebuilt), dropped, ..SplitOutcome::VALID });
        }
    }
    Ok((verdict::decide_by(limit, outline, graph)?, outcome))
}

/// For any weakly simple rings. Bare ones have no `shells`.
fn by_sweep<T: Scalar>(
    outline: &Outline,
    shells: Option<&Shells>,
) -> Result<SplitOutcome<T>, Error> {
    let graph = sweep::of_everything(outline).map_err(|crossing| crossing.error(outline))?;
    // A weakly simple ring winds one way only, so its area tells which. No area: it encloses nothing.
    let weight = |(curve, &span): (usize, &Span)| {
        let sense = area_sign(outline.path(span)) as i32;
        if shells.is_none_or(|shells| shells[curve] == Some(curve)) { sense } else { -sense }
    };
    let weights: Vec<_> = outline.curves.iter().enumerate().map(weight).collect();
    let flows = winding::flows(outline, &graph, |curve| weights[curve]);
    let windings = winding::windings(&graph, flows.clone());
    let region = Region::new(&graph, |port| {
        if shells.is_some() { windings[port] > 0 } else { windings[port] % 2 != 0 }
    });
    let rings = Rings::new(&graph, &region);
    let points = outline.curves.iter().filter(|span| span.is_point()).count();
    if points == 0
        && shells.is_some_and(|shells| match_the_input(outline, &graph, &region, &rings, shells))
    {
        return Ok(SplitOutcome::VALID);
    }
    let mut outcome = SplitOutcome {
        rebuilt: Some(assemble(outline, &graph, &rings)),
        dropped: points,
        overruled: 0,
        has_stray_hole: shells.is_some() && windings.iter().any(|&winding| winding < 0),
    };
    for port in graph.forward_ports().filter(|&port| !region.bounds(&graph, port)) {
        *if flows[port as usize] == 0 || shells.is_none() {
            &mut outcome.dropped
        } else {
            &mut outcome.overruled
        } += 1;
    }
    Ok(outcome)
}

/// A region has only one valid form, so the input is valid exactly when tracing gives its rings back.
fn match_the_input(
    outline: &Outline,
    graph: &Arrangement,
    region: &Region,
    rings: &Rings,
    shells: &Shells,
) -> bool {
    let is_lone_boundary =
        |port: u32| !graph.ports[port as usize].is_shared && region.bounds(graph, port);
    if rings.rings.len() != shells.len() || !graph.forward_ports().all(is_lone_boundary) {
        return false;
    }
    let curves = winding::along_segments(outline, graph, |curve, _| curve as i32);
    let curve_along = |&dart: &u32| curves[dart.min(graph.mate(dart)) as usize] as usize;
    let curve_of = |ring| curve_along(&rings.darts(ring)[0]);
    rings.rings.iter().all(|ring| {
        rings.darts(ring).iter().all(|dart| curve_along(dart) == curve_of(ring))
            && shells[curve_of(ring)] == Some(curve_of(&rings.rings[ring.shell]))
    })
}

fn assemble<T: Scalar>(outline: &Outline, graph: &Arrangement, rings: &Rings) -> MultiPolygon<T> {
    let vertex = |&dart: &u32| narrow(graph.point_at(outline, dart));
    let polygons =
        rings.polygons(|darts| LineString(darts.iter().chain(darts.first()).map(vertex).collect()));
    polygons.into_iter().map(|(shell, holes)| Polygon::new(shell, holes)).collect()
}
