//! Numbers the caller's darts and nodes from 0.
//!
//! Nearly all keys are small integers in disguise. A hash map scatters them and pays a cache miss for
//! each, so a table indexed by the integer itself comes first, and the map takes only what collides.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};

pub(crate) struct Interner<K> {
    keys: Vec<K>,
    /// One more than a key's number, so that a fresh table is all zeros and costs no page until used.
    table: Vec<u32>,
    collided: Option<HashMap<K, u32>>,
}

impl<K: Copy + Eq + Hash> Interner<K> {
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        Self {
            keys: Vec::with_capacity(capacity),
            table: vec![0; capacity.next_power_of_two()],
            collided: None,
        }
    }

    /// The key's number, and whether this is the first sight of it.
    #[inline]
    pub(crate) fn intern(&mut self, key: K) -> (u32, bool) {
        let mut integer = IntegerOf(0);
        key.hash(&mut integer);
        let slot = integer.0 as usize & (self.table.len() - 1);
        let fresh = self.keys.len() as u32;
        let number = match self.table[slot].checked_sub(1) {
            None => {
                self.table[slot] = fresh + 1;
                fresh
            }
            Some(number) if self.keys[number as usize] == key => number,
            Some(_) => self.intern_collided(key, fresh),
        };
        if number == fresh {
            self.keys.push(key);
        }
        (number, number == fresh)
    }

    #[cold]
    fn intern_collided(&mut self, key: K, fresh: u32) -> u32 {
        *self.collided.get_or_insert_default().entry(key).or_insert(fresh)
    }

    pub(crate) fn into_keys(self) -> Vec<K> {
        self.keys
    }
}

/// Recovers `i` from an index, and `2i + b` from an index and a flag.
struct IntegerOf(u64);

impl Hasher for IntegerOf {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u32(&mut self, value: u32) {
        self.write_u64(value.into());
    }

    fn write_usize(&mut self, value: usize) {
        self.write_u64(value as u64);
    }

    fn write_u64(&mut self, value: u64) {
        self.0 = (self.0 << 1).wrapping_add(value);
    }
}

#[cfg(test)]
mod tests {
    use super::Interner;

    #[test]
    fn colliding_keys_keep_their_own_numbers() {
        let mut interner = Interner::with_capacity(4);
        let numbers = [8u32, 16, 8, 24, 16].map(|key| interner.intern(key));
        assert_eq!(numbers, [(0, true), (1, true), (0, false), (2, true), (1, false)]);
        assert_eq!(interner.into_keys(), [8, 16, 24]);
    }
}
