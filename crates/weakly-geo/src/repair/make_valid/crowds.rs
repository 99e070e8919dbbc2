//! What make-valid does where exact noding gives up.
//!
//! If the region is just the union of many parts, they are united by halves, so that the crossings deep inside the union
//! are never made. Anything else goes to the noding of crowds.

use std::collections::HashSet;
use std::ops::Range;

use super::mender::{Mender, Snapped};
use super::options::Fill;
use super::polygons::Polygons;
use crate::Error;
use crate::exact::{Key, key};
use crate::filter::ROUNDING_DISTANCE;
use crate::filter::boxes::{corners, magnitude};
use crate::noding::{Known, Rounding, Setback, TaggedRings};
use crate::region::parts;
use crate::shortcuts::Shortcut;

/// The cuts that uniting a crowd may take: so many, and `CUTS_EACH` for each vertex.
const BASE_CUTS: usize = 50_000;
const CUTS_EACH: usize = 32;

impl Mender<'_> {
    pub fn fill_after(
        &mut self,
        setback: Setback,
        polygons: &Polygons,
        rule: Fill,
    ) -> Result<Snapped, Error> {
        let leeway = ROUNDING_DISTANCE * magnitude(&polygons.rings.outline.points);
        if Shortcut::Halves.is_on()
            && let Some(parts) = self.parts_of_union(polygons, rule)?
        {
            if setback == Setback::ManyCrossings {
                return self.unite(polygons, &parts, rule, leeway);
            }
            // Halves move no vertex, but help only if the crowd ends up inside the union. At the tip of a fan it does not.
            let (budget, crossings) = (self.noder.budget, self.noder.crossings);
            self.noder.budget = budget.at_most(BASE_CUTS + CUTS_EACH * polygons.rings.tags.len());
            let union = self.unite(polygons, &parts, rule, leeway);
            self.noder.budget = budget;
            match union {
                Err(Error::TooTangled { .. }) => self.noder.crossings = crossings,
                union => return union,
            }
        }
        if setback == Setback::ManyCrossings {
            return self.fill_anyhow(polygons, rule, Known::NeedsCuts, leeway);
        }
        self.fill_crowd(polygons, rule, leeway)
    }

    fn fill_anyhow(
        &mut self,
        polygons: &Polygons,
        rule: Fill,
        known: Known<'_>,
        leeway: f64,
    ) -> Result<Snapped, Error> {
        match self.fill_exactly(polygons, rule, known, true)? {
            Ok(polygons) => Ok(Snapped { polygons, distance: 0.0 }),
            Err(_) => self.fill_crowd(polygons, rule, leeway),
        }
    }

    /// The distinct parts, neighbours next to each other, if the region is the union of what each covers alone.
    fn parts_of_union(
        &mut self,
        polygons: &Polygons,
        rule: Fill,
    ) -> Result<Option<Vec<Range<usize>>>, Error> {
        let Polygons { rings: TaggedRings { outline, .. }, shells, .. } = polygons;
        let mut all: Vec<_> = parts(shells).collect();
        if all.len() < 3
            || shells.contains(&None)
            || !matches!(rule, Fill::NonZero | Fill::EvenOddParts)
        {
            return Ok(None);
        }
        // A hole that is out of place can take area from another part.
        for curves in all.iter().filter(|curves| curves.len() > 1 && rule == Fill::NonZero) {
            let part = polygons.part(curves)?;
            if self.flaw(&part.rings.outline, &part.shells).is_some() {
                return Ok(None);
            }
        }
        let mut seen = HashSet::new();
        all.retain(|curves| {
            let ring = |&span| outline.path(span).iter().copied().map(key).collect();
            seen.insert(outline.curves[curves.clone()].iter().map(ring).collect::<Vec<Vec<Key>>>())
        });
        let [low, high] = corners(&outline.points);
        all.sort_by_cached_key(|curves| {
            let [from, to] = corners(outline.path(outline.curves[curves.start]));
            let share = (from / 4.0 + to / 4.0 - low / 2.0, high / 2.0 - low / 2.0);
            z_order([share.0.x / share.1.x, share.0.y / share.1.y])
        });
        Ok(Some(all))
    }

    /// The union is made on doubles, and rounded to a grid only at the end, so that rounding does not add up.
    fn unite(
        &mut self,
        polygons: &Polygons,
        parts: &[Range<usize>],
        rule: Fill,
        leeway: f64,
    ) -> Result<Snapped, Error> {
        let _span = tracing::debug_span!("unite").entered();
        // Each round of uniting, the parts themselves and the grid may all have a crowd.
        let stages = f64::from(parts.len().next_power_of_two().ilog2() + 2);
        let grid = std::mem::replace(&mut self.noder.rounding, Rounding::DOUBLES);
        let union = self.unite_by_halves(polygons, parts, rule, leeway / stages);
        self.noder.rounding = grid;
        let (mut union, size) = (union?, magnitude(&polygons.rings.outline.points));
        let drift = 2.0 * stages * Rounding::DOUBLES.cell_at(size);
        let rings = union.polygons.rings.with_direct_cuts(&polygons.rings.outline, drift)?;
        let direct = Polygons::with_roles(rings, union.polygons.shells.clone());
        if union.distance == 0.0 && self.check(&direct).is_ok() {
            union.polygons = direct;
        }
        if !grid.is_exact {
            let rounded = self.fill_anyhow(
                &union.polygons,
                Fill::Winding,
                Known::NeedsCuts,
                leeway / stages,
            )?;
            union = Snapped { distance: union.distance + rounded.distance, ..rounded };
        }
        if self.options.wants_sources {
            union
                .polygons
                .rings
                .retag(&polygons.rings, drift + union.distance + grid.cell_at(size));
        }
        Ok(union)
    }

    fn unite_by_halves(
        &mut self,
        polygons: &Polygons,
        parts: &[Range<usize>],
        rule: Fill,
        leeway: f64,
    ) -> Result<Snapped, Error> {
        let alone =
            |curves| self.fill_anyhow(&polygons.part(curves)?, rule, Known::MayNeedNoCuts, leeway);
        let mut unions = parts.iter().map(alone).collect::<Result<Vec<_>, _>>()?;
        while unions.len() > 1 {
            let mut halves = std::mem::take(&mut unions).into_iter();
            while let Some(mut first) = halves.next() {
                if let Some(second) = halves.next() {
                    // Filled shells all run one way and holes the other, so the union is where they wind at all.
                    first.polygons.append(&second.polygons)?;
                    let both = self.fill_anyhow(
                        &first.polygons,
                        Fill::Winding,
                        Known::MayNeedNoCuts,
                        leeway,
                    )?;
                    first = Snapped {
                        distance: first.distance.max(second.distance) + both.distance,
                        ..both
                    };
                }
                unions.push(first);
            }
        }
        Ok(unions.pop().expect("there were parts"))
    }
}

/// The place of a point of the unit square along a curve that fills it.
fn z_order(shares: [f64; 2]) -> u32 {
    let [x, y] = shares.map(|share| u32::from((share * f64::from(u16::MAX)) as u16));
    (0..16)
        .fold(0, |place, bit| place | (x >> bit & 1) << (2 * bit) | (y >> bit & 1) << (2 * bit + 1))
}
