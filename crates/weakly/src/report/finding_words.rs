//! A finding in words.

use crate::{Evidence, Finding, Orders};
use weakly_core::Piece;
use weakly_io::Feature;
use weakly_surface::Surface;

use super::validity::{Invalid, near_miss};
use super::{Label, Reason, Spot, Stretch, TWO_READINGS};
use crate::map::jumps;
use crate::text::{self, Printable};

/// `validity` is there if it was asked for.
pub fn describe(label: Label, finding: &Finding, validity: Option<&Option<Invalid>>) -> String {
    let spot = Spot::of(finding);
    let headline = match (Reason::of(finding), &spot) {
        _ if finding.report.is_none() => "empty: it has no lines or rings".to_owned(),
        (Some(reason), _) => format!("NOT weakly simple: {reason}"),
        (_, Some(spot)) => format!("weakly simple: touches without crossing at {spot}"),
        _ => "simple: it neither touches nor crosses itself".to_owned(),
    };
    let mut lines = vec![match validity {
        Some(Some(invalid)) => format!("{label}: {invalid}"),
        Some(None) => format!("{label}: valid"),
        None => format!("{label}: {headline}"),
    }];
    if validity.is_some() && (finding.evidence.is_some() || finding.witness.is_some()) {
        lines.push(format!("  As curves, {headline}"));
    }
    let has_fault = validity.map_or(spot.is_some(), Option::is_some);
    if has_fault && label.feature.is_some_and(jumps::seems_to_cross) {
        lines.push(format!("  But {TWO_READINGS}."));
    }
    if let Some((distance, geometry)) =
        finding.near_miss.zip(label.feature.and_then(Feature::geometry))
    {
        lines.push(format!("  {}", near_miss(distance, geometry)));
    }
    if let (Some(evidence), Some(spot)) = (&finding.evidence, spot) {
        lines.extend(list_pieces(evidence, spot.nouns()));
    }
    lines.extend(finding.witness.iter().flat_map(list_orders));
    lines.iter().map(|line| format!("{}\n", Printable(line))).collect()
}

fn list_pieces(
    Evidence { pieces, is_minimal, .. }: &Evidence,
    [curve_noun, edge_noun]: [&str; 2],
) -> Vec<String> {
    let subject = if pieces.len() == 1 {
        "This piece fails on its own"
    } else {
        "These pieces fail on their own"
    };
    let claim = match is_minimal {
        true => format!("and no {edge_noun} can be dropped"),
        false => "but the search stopped before it was sure that nothing can be dropped".to_owned(),
    };
    let line = |&(Piece { curve, start, edges, closed }, end): &(Piece, usize)| {
        let extent = match (closed, end == start + edges) {
            (true, _) => "the whole ring".to_owned(),
            (false, true) => format!("vertices {start} to {end}"),
            (false, false) => format!("vertices {start} round to {end}"),
        };
        format!("    {curve_noun} {curve}, {extent} ({})", text::count(edges, edge_noun))
    };
    [format!("  {subject}, {claim}:")].into_iter().chain(pieces.iter().map(line)).collect()
}

fn list_orders(orders: &Orders) -> Vec<String> {
    let key = if matches!(orders, Orders::Overlaps(_)) { "curve:edge" } else { "walk:step" };
    let lines: Vec<_> = orders.rows().map(order).collect();
    let heading = match lines.is_empty() {
        true => "  No edges overlap, so there is nothing to put in order.".to_owned(),
        false => format!("  Nothing crosses with these orders, from right to left, as {key}:"),
    };
    [heading].into_iter().chain(lines).collect()
}

fn order((stretch, passes): (Stretch, Vec<(usize, usize)>)) -> String {
    let along = match stretch {
        Stretch::Segment(from, to) => format!("{} to {}", text::point(from), text::point(to)),
        Stretch::Edge(name) => name.to_owned(),
    };
    let passes: Vec<_> = passes.iter().map(|(curve, edge)| format!("{curve}:{edge}")).collect();
    format!("    {along}: {}", passes.join(" "))
}

pub fn describe_surface(surface: &Surface) -> String {
    format!(
        "{}, genus {}, {}, {}, Euler characteristic {}",
        if surface.is_orientable() { "orientable" } else { "not orientable" },
        surface.genus(),
        text::count(surface.boundary_count(), "boundary curve"),
        text::count(surface.component_count(), "component"),
        surface.euler_characteristic(),
    )
}
