//! The work on one feature, before and after its layer is fitted.

use geo_types::{Coord, Polygon};
use weakly_geo::{Checker, Error, MakeValidOptions};
use weakly_io::{Feature, Geometry, Path};

use super::heights::{self, Values};
use super::held::Share;
use super::{Member, Shares};
use crate::map::{self, jumps};
use crate::mend::{Storage, members, own_fill};
use crate::{Changes, Finding, Mended, Options, Repair, curves, is_valid, mend};

/// All that a layer needs of one feature. By default that is nothing.
#[derive(Debug, Default)]
pub struct Claims {
    pub(super) layer: Option<String>,
    pub(super) pieces: Vec<(Vec<Polygon>, Vec<Values>)>,
    pub(super) vertices: usize,
    /// Whether the feature counts as valid. Without this, its polygons alone tell.
    pub is_valid: Option<bool>,
}

impl Claims {
    /// Makes these and the feature's `finding`, which has its validity, agree. That spares the layer its own test.
    pub fn agree_with(&mut self, finding: &mut Finding) {
        if *self.is_valid.get_or_insert(finding.invalidity.is_none()) {
            finding.invalidity = None;
        }
    }
}

/// The options that bear on each feature.
#[derive(Clone, Copy, Debug)]
pub struct Fitter {
    /// With the grid and the keyholes that the output's format needs.
    mending: MakeValidOptions,
    options: Options,
}

impl Fitter {
    pub fn new(mending: MakeValidOptions, options: &Options) -> Self {
        Self { mending: Storage::of(options.stored_as).fit(mending), options: *options }
    }

    pub(super) fn mending(&self) -> MakeValidOptions {
        self.mending
    }

    pub(super) fn checker(&self) -> Checker {
        self.options.checker
    }

    fn has_keyholes(&self) -> bool {
        self.mending == self.mending.with_keyholes()
    }

    /// What a feature claims, whether or not it is valid.
    ///
    /// # Errors
    ///
    /// As for [`mend`].
    pub fn claims(&self, member: Member) -> Result<Claims, Error> {
        let Some(given) = member.geometry else { return Ok(Claims::default()) };
        let plain = self.as_shells_and_holes(member, given)?;
        self.claims_of(member, plain.as_ref().map_or(given, |plain| &plain.geometry), true)
    }

    /// What a feature brings to a check, in which an invalid one takes no part.
    ///
    /// # Errors
    ///
    /// As for [`mend`].
    pub fn claims_if_valid(&self, member: Member) -> Result<Claims, Error> {
        let Some(given) = member.geometry else { return Ok(Claims::default()) };
        let is_closed = member.feature.and_then(Feature::unclosed_ring).is_none();
        let is_one_piece = matches!(given, Geometry::Polygon(_) | Geometry::MultiPolygon(_));
        if is_one_piece && is_closed && self.is_plain(member, given) {
            return self.claims_of(member, given, false);
        }
        let lines = self.options.open.then(|| crate::as_lines(given)).flatten();
        let is_valid = is_closed
            && (is_valid(lines.as_ref().unwrap_or(given))?
                || self.has_keyholes() && self.may_stay(member, given)?);
        let plain = if is_valid { self.as_shells_and_holes(member, given)? } else { None };
        let geometry = plain.as_ref().map_or(given, |plain| &plain.geometry);
        Ok(Claims { is_valid: Some(is_valid), ..self.claims_of(member, geometry, false)? })
    }

    fn claims_of(
        &self,
        member: Member,
        geometry: &Geometry,
        keeps_heights: bool,
    ) -> Result<Claims, Error> {
        let layer = member.feature.and_then(Feature::layer).map(str::to_owned);
        let mut claims = Claims { layer, pieces: Vec::with_capacity(1), ..Claims::default() };
        members::map(geometry, &mut |piece| {
            if let Some(mut polygons) =
                self.is_piece(piece).then(|| curves::polygons(piece)).flatten()
            {
                polygons.shrink_to_fit();
                claims.vertices +=
                    piece.curves().map(|(_, ring)| ring.coords().len()).sum::<usize>();
                let heights = if keeps_heights { heights::of(piece) } else { Vec::new() };
                claims.pieces.push((polygons, heights));
            }
            Ok(None)
        })?;
        Ok(claims)
    }

    fn is_piece(&self, member: &Geometry) -> bool {
        let is_area = match member {
            Geometry::Polygon(_) | Geometry::MultiPolygon(_) | Geometry::Triangle(_) => true,
            Geometry::PointLists(_) => !self.options.open,
            _ => false,
        };
        is_area && member.curves().next().is_some()
    }

    /// Whether its rings are shells and holes in the plane, to be filled by the layer's rule.
    fn is_plain(&self, member: Member, given: &Geometry) -> bool {
        !matches!(given, Geometry::PointLists(_))
            && member.feature.and_then(Feature::fill_rule).is_none()
            && !self.has_keyholes()
            && self.options.long_edges.is_none()
    }

    /// Make-valid's options without those that move vertices, which must move for all features alike.
    fn filling(&self, member: Member) -> MakeValidOptions {
        let fill = self.mending.fill().or_else(|| member.feature.and_then(own_fill));
        fill.map_or(MakeValidOptions::new(), |fill| MakeValidOptions::new().with_fill(fill))
    }

    fn storing(&self, options: MakeValidOptions) -> Repair {
        Repair::MakeValid(if self.has_keyholes() { options.with_keyholes() } else { options })
    }

    /// The options without the steps that follow the fit. Only the step that cuts lines can make multi-lines of them.
    fn before_the_fit(&self) -> Options {
        let multi = self.options.multi && self.options.long_edges.is_some();
        Options { orient: None, multi, ..self.options }
    }

    /// Mends a feature alone, if the layer could not read it as it stands.
    fn as_shells_and_holes(
        &self,
        member: Member,
        given: &Geometry,
    ) -> Result<Option<Mended>, Error> {
        if self.is_plain(member, given) {
            return Ok(None);
        }
        member.feature.map_or(Ok(()), |feature| map::ensure_degrees(feature, &self.options))?;
        let options = Options { stored_as: None, ..self.before_the_fit() };
        mend(given, Repair::MakeValid(self.filling(member)), &options)
    }

    /// Whether it is as good as it can be stored, as a sound keyhole is.
    fn may_stay(&self, member: Member, given: &Geometry) -> Result<bool, Error> {
        Ok(mend(given, self.storing(self.filling(member)), &self.before_the_fit())?.is_none())
    }

    /// What the feature with this number has become. `None` if it needs no change.
    ///
    /// # Errors
    ///
    /// As for [`mend`].
    pub fn finish(
        &self,
        member: Member,
        index: usize,
        shares: &Shares,
    ) -> Result<Option<Mended>, Error> {
        let Some(given) = member.geometry else { return Ok(None) };
        let plain = self.as_shells_and_holes(member, given)?;
        let mut changes = plain.as_ref().map_or_else(Changes::default, |plain| plain.changes);
        let geometry = plain.as_ref().map_or(given, |plain| &plain.geometry);
        let mut new = self.with_shares(geometry, shares.of(index), &mut changes)?;
        if let Some(new) = &mut new {
            // Not by `given`: in the plane, a ring that jumps runs against its direction on the globe.
            map::keep_direction(geometry, new);
        } else if let Some(plain) = plain
            && !self.may_stay(member, given)?
        {
            new = Some(plain.geometry);
        }
        changes.crosses_antimeridian = new.is_some()
            && self.options.long_edges.is_none()
            && member.feature.and_then(Feature::is_in_degrees) != Some(false)
            && jumps::has_ring_that_jumps(given);
        let was_closed = member.feature.and_then(Feature::unclosed_ring).is_some();
        let stored = self.as_stored(member, new.as_ref().unwrap_or(given))?;
        let Some(geometry) = stored.or(new).or_else(|| was_closed.then(|| given.clone())) else {
            return Ok(None);
        };
        changes.polygons = count_polygons(&geometry)?;
        (changes.gained, changes.lost) = (changes.gained.or(Some(0.0)), changes.lost.or(Some(0.0)));
        Ok(Some(Mended { geometry, changes }))
    }

    /// Puts each share in the place of its piece. Points and lines fare as with make-valid.
    fn with_shares(
        &self,
        geometry: &Geometry,
        shares: &[Share],
        changes: &mut Changes,
    ) -> Result<Option<Geometry>, Error> {
        let (mut shares, mut pieces) = (shares.iter().peekable(), 0);
        let &Options { checker, open, .. } = &self.options;
        members::map(geometry, &mut |old| {
            if !self.is_piece(old) {
                let options = Options { checker, open, ..Options::default() };
                let mended = mend(old, Repair::MakeValid(self.mending), &options)?;
                changes.is_emptied |= mended.as_ref().is_some_and(|it| it.changes.is_emptied);
                return Ok(mended.map(|it| it.geometry));
            }
            pieces += 1;
            let share = shares.next_if(|share| share.piece + 1 == pieces);
            Ok(share.map(|share| self.replacement(old, share, changes)))
        })
    }

    fn replacement(&self, old: &Geometry, share: &Share, changes: &mut Changes) -> Geometry {
        *changes.gained.get_or_insert(0.0) += share.gained;
        *changes.lost.get_or_insert(0.0) += share.lost;
        changes.snapped = changes.snapped.into_iter().chain(share.snapped).reduce(f64::max);
        changes.dropped_islands += self.dropped_islands(old);
        let mut end = 0;
        members::replacement(old, share.polygons.clone(), changes, |points: Vec<Coord>| {
            let range = end..end + points.len();
            end = range.end;
            let [z, m] =
                share.heights.each_ref().map(|all| Some(all.as_ref()?[range.clone()].to_vec()));
            Path::new(points).with_z(z).with_m(m)
        })
    }

    /// The holes inside other holes, which the piece did not claim.
    fn dropped_islands(&self, piece: &Geometry) -> usize {
        let holes = |polygons: Vec<&[Path]>| -> usize {
            polygons.iter().map(|rings| rings.len().saturating_sub(1)).sum()
        };
        if curves::rings_by_polygon(piece).map_or(0, holes) < 2 {
            return 0;
        }
        let options = Options { checker: self.checker(), ..Options::default() };
        let alone = mend(piece, Repair::MakeValid(self.filling(piece.into())), &options);
        alone.ok().flatten().map_or(0, |alone| alone.changes.dropped_islands)
    }

    /// Keyholes, direction and one type. None of them adds or moves a vertex of a valid shape.
    fn as_stored(&self, member: Member, valid: &Geometry) -> Result<Option<Geometry>, Error> {
        if !(self.has_keyholes() || self.options.orient.is_some() || self.options.multi) {
            return Ok(None);
        }
        let filling = self.filling(member);
        let on_grid = self.mending.grid().map_or(filling, |grid| filling.with_grid(grid));
        let options = Options { long_edges: None, ..self.options };
        Ok(mend(valid, self.storing(on_grid), &options)?.map(|it| it.geometry))
    }
}

fn count_polygons(geometry: &Geometry) -> Result<usize, Error> {
    let mut count = 0;
    members::map(geometry, &mut |member| {
        let polygons = curves::rings_by_polygon(member).unwrap_or_default();
        count += polygons.iter().filter(|rings| !rings.is_empty()).count();
        Ok(None)
    })?;
    Ok(count)
}
