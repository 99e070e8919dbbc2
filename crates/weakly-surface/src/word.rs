//! Surfaces from a polygon's gluing word.

use std::collections::HashMap;
use std::str::FromStr;

use weakly_core::{Dart, RotationSystem, Walk};

use crate::gluing::Gluing;
use crate::{Surface, SurfaceError};

/// A polygon with its sides glued as a word says, such as `a b -a -b` for the torus.
///
/// The word names the sides in order, with spaces between. A minus sign reverses a side, and a letter
/// that comes only once is on the boundary. Edges are numbered as their letters first appear.
/// Capitals are not inverses: `a`, `A` and `ab` are three letters.
///
/// ```
/// use weakly_surface::GluedPolygon;
///
/// let klein_bottle: GluedPolygon = "a b -a b".parse()?;
/// assert!(!klein_bottle.surface().is_orientable());
/// assert_eq!(klein_bottle.surface().genus(), 2);
/// # Ok::<(), weakly_surface::SurfaceError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GluedPolygon {
    surface: Surface,
    letters: Vec<String>,
    edges: HashMap<String, usize>,
}

impl GluedPolygon {
    /// The surface, on which walks are judged.
    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    /// The letter of an edge, if the polygon has that edge.
    pub fn letter(&self, edge: usize) -> Option<&str> {
        self.letters.get(edge).map(String::as_str)
    }

    /// The closed walk that a word such as `a b b` spells.
    ///
    /// # Errors
    ///
    /// If a letter is malformed, or not in the gluing word.
    pub fn closed_walk(&self, word: &str) -> Result<Walk<Dart>, SurfaceError> {
        self.darts(word).map(Walk::closed)
    }

    /// The open walk that a word spells.
    ///
    /// # Errors
    ///
    /// If a letter is malformed, or not in the gluing word.
    pub fn open_walk(&self, word: &str) -> Result<Walk<Dart>, SurfaceError> {
        self.darts(word).map(Walk::open)
    }

    fn darts(&self, word: &str) -> Result<Vec<Dart>, SurfaceError> {
        spell(word, |letter| {
            self.edges
                .get(letter)
                .copied()
                .ok_or_else(|| SurfaceError::UnknownLetter(letter.to_owned()))
        })
    }
}

impl FromStr for GluedPolygon {
    type Err = SurfaceError;

    fn from_str(word: &str) -> Result<Self, SurfaceError> {
        let (mut letters, mut edges) = (Vec::new(), HashMap::new());
        let sides = spell(word, |letter| {
            Ok(*edges.entry(letter.to_owned()).or_insert_with(|| {
                letters.push(letter.to_owned());
                letters.len() - 1
            }))
        })?;
        if sides.is_empty() {
            return Err(SurfaceError::EmptyWord);
        }
        let mut gluing = Gluing::default();
        gluing
            .add_face(&sides)
            .map_err(|edge| SurfaceError::OverusedLetter(letters[edge].clone()))?;
        let (rotations, twisted) = gluing.rotations_and_twists();
        let graph = RotationSystem::from_rotations(rotations).expect("every dart is in one fan");
        Ok(Self { surface: Surface::new(graph, twisted, Some(1)), letters, edges })
    }
}

fn spell(
    word: &str,
    mut edge_of: impl FnMut(&str) -> Result<usize, SurfaceError>,
) -> Result<Vec<Dart>, SurfaceError> {
    let dart = |token: &str| {
        let letter = token.strip_prefix('-').unwrap_or(token);
        // `a^-1` and `a'` must not pass for letters of their own.
        if letter.is_empty() || !letter.chars().all(|c| c.is_alphanumeric() || c == '_') {
            return Err(SurfaceError::MalformedLetter(token.to_owned()));
        }
        Ok(Dart::new(edge_of(letter)?, letter == token))
    };
    word.split_whitespace().map(dart).collect()
}
