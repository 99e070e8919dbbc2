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
///
/// To `parse`, capitals are not inverses: `a`, `A` and `ab` are three names, and so `abAB` is a disc with one side. For
/// that notation, use [`GluedPolygon::from_letters`].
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
    notation: Notation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Notation {
    /// `a b -a -b`
    Names,
    /// `abAB`
    Letters,
}

impl GluedPolygon {
    /// Reads a word in which each side is one letter from `a` to `z`, and a capital reverses it. Spaces are ignored.
    /// Walks on this polygon are spelt in the same way.
    ///
    /// ```
    /// use weakly_surface::{GluedPolygon, check};
    ///
    /// let torus = GluedPolygon::from_letters("abAB")?;
    /// assert_eq!(torus.surface().genus(), 1);
    /// assert!(check(torus.surface(), &[torus.closed_walk("aaB")?])?.is_weakly_simple());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the word is empty, holds anything else, or has a letter more than twice.
    pub fn from_letters(word: &str) -> Result<Self, SurfaceError> {
        Self::new(word, Notation::Letters)
    }

    fn new(word: &str, notation: Notation) -> Result<Self, SurfaceError> {
        let (mut letters, mut edges) = (Vec::new(), HashMap::new());
        let sides = notation.spell(word, |letter| {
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
        Ok(Self { surface: Surface::new(graph, twisted, Some(1)), letters, edges, notation })
    }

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
        self.notation.spell(word, |letter| {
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
        Self::new(word, Notation::Names)
    }
}

impl Notation {
    fn spell(
        self,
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
        if self == Self::Names {
            return word.split_whitespace().map(dart).collect();
        }
        let dart = |letter: char| match letter.is_ascii_alphabetic() {
            true => Ok(Dart::new(
                edge_of(&letter.to_ascii_lowercase().to_string())?,
                letter.is_lowercase(),
            )),
            false => Err(SurfaceError::NotALetter(letter)),
        };
        word.split_whitespace().flat_map(str::chars).map(dart).collect()
    }
}
