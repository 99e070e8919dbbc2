//! Which ends are joined.

use std::collections::HashMap;
use std::hash::Hash;

/// The junctions of some curves, numbered from 0. A name that only one end has is none.
///
/// Curve `c` has the ends `2c`, where it starts, and `2c + 1`.
#[derive(Clone, Debug)]
pub struct Junctions {
    of_ends: Vec<Option<u32>>,
    /// For each junction, its first two ends.
    firsts: Vec<[usize; 2]>,
    branches: bool,
}

/// Curves that are joined end to end.
#[derive(Clone, Debug)]
pub struct Chain {
    /// Each curve, and whether it runs backward.
    pub links: Vec<(usize, bool)>,
    /// Whether the last is joined to the first.
    pub closed: bool,
}

impl Junctions {
    /// From the names at the start and the end of each curve. `None` if no two are the same.
    pub fn new<N: Eq + Hash>(names: impl IntoIterator<Item = [Option<N>; 2]>) -> Option<Self> {
        let (mut first_ends, mut of_ends) = (HashMap::new(), Vec::new());
        let (mut firsts, mut branches) = (Vec::new(), false);
        for (end, name) in names.into_iter().flatten().enumerate() {
            let first = name.map_or(end, |name| *first_ends.entry(name).or_insert(end));
            of_ends.push(None);
            if first != end {
                branches |= of_ends[first].is_some();
                of_ends[end] = Some(*of_ends[first].get_or_insert_with(|| {
                    firsts.push([first, end]);
                    firsts.len() as u32 - 1
                }));
            }
        }
        (!firsts.is_empty()).then_some(Self { of_ends, firsts, branches })
    }

    /// How many there are.
    pub(crate) fn count(&self) -> usize {
        self.firsts.len()
    }

    /// One end of each.
    pub fn first_ends(&self) -> impl Iterator<Item = usize> {
        self.firsts.iter().map(|&[first, _]| first)
    }

    /// Those at the start and the end of a curve.
    pub fn of(&self, curve: usize) -> [Option<usize>; 2] {
        [2 * curve, 2 * curve + 1].map(|end| self.at(end))
    }

    /// Whether any has three or more ends.
    pub fn branches(&self) -> bool {
        self.branches
    }

    /// The first end that `end` is joined to, if that comes before it.
    pub(crate) fn earlier(&self, end: usize) -> Option<usize> {
        Some(self.firsts[self.at(end)?][0]).filter(|&first| first != end)
    }

    fn at(&self, end: usize) -> Option<usize> {
        self.of_ends[end].map(|junction| junction as usize)
    }

    /// All curves, in chains. No junction may branch.
    pub fn chains(&self) -> Vec<Chain> {
        let mate = |end: usize| {
            self.at(end).map(|junction| self.firsts[junction]).map(|[a, b]| a ^ b ^ end)
        };
        let ends = 0..self.of_ends.len();
        let (mut is_chained, mut chains) = (vec![false; ends.len() / 2], Vec::new());
        // What is left after the loose ends is closed.
        for start in ends.clone().filter(|&end| mate(end).is_none()).chain(ends.step_by(2)) {
            let entries = std::iter::successors(Some(start), |&end| mate(end ^ 1));
            let fresh =
                entries.take_while(|end| !std::mem::replace(&mut is_chained[end / 2], true));
            let links: Vec<_> = fresh.map(|end| (end / 2, end % 2 == 1)).collect();
            chains.extend(
                (!links.is_empty()).then(|| Chain { links, closed: mate(start).is_some() }),
            );
        }
        chains
    }
}
