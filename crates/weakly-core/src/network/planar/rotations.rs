//! The cyclic order of the halves round each vertex.

/// For each half, the next one in its *ring*.
pub(crate) struct Rotations(Vec<u32>);

impl Rotations {
    /// Each half is a ring of its own.
    pub(crate) fn new(half_count: usize) -> Self {
        Self((0..half_count as u32).collect())
    }

    pub(crate) fn next(&self, half: usize) -> usize {
        self.0[half] as usize
    }

    pub(crate) fn set_next(&mut self, half: usize, next: usize) {
        self.0[half] = next as u32;
    }

    /// Once round, from `first`.
    pub(crate) fn ring(&self, first: usize) -> impl Iterator<Item = usize> {
        let next = move |&half: &usize| Some(self.next(half)).filter(|&next| next != first);
        std::iter::successors(Some(first), next)
    }

    /// Makes a ring of `halves`, in that order or its mirror image.
    pub(crate) fn set(&mut self, halves: impl IntoIterator<Item = usize>, mirrored: bool) {
        let mut halves = halves.into_iter();
        let Some(first) = halves.next() else { return };
        let mut last = first;
        for half in halves.chain([first]) {
            let (from, to) = if mirrored { (half, last) } else { (last, half) };
            self.set_next(from, to);
            last = half;
        }
    }

    /// Makes one ring of two: after `a` come the halves that followed `b`, then `b`, and then those that followed `a`.
    pub(crate) fn splice(&mut self, a: usize, b: usize) {
        self.0.swap(a, b);
    }
}
