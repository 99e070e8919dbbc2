//! Many lists of numbers in two arrays. A number is in at most one list.

const END: u32 = u32::MAX;

#[derive(Clone)]
pub(super) struct Lists {
    first: Vec<u32>,
    next: Vec<u32>,
}

fn link(item: u32) -> Option<usize> {
    (item != END).then_some(item as usize)
}

impl Lists {
    /// Empty lists, for items below `bound`.
    pub(super) fn new(count: usize, bound: usize) -> Self {
        Self { first: vec![END; count], next: vec![END; bound] }
    }

    pub(super) fn push_front(&mut self, list: usize, item: usize) {
        self.next[item] = std::mem::replace(&mut self.first[list], item as u32);
    }

    pub(super) fn pop_front(&mut self, list: usize) -> Option<usize> {
        let item = self.first(list)?;
        self.first[list] = self.next[item];
        Some(item)
    }

    pub(super) fn first(&self, list: usize) -> Option<usize> {
        link(self.first[list])
    }

    pub(super) fn after(&self, item: usize) -> Option<usize> {
        link(self.next[item])
    }

    pub(super) fn items(&self, list: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.first(list), |&item| self.after(item))
    }
}
