//! Make-valid on a generated crowd, by any of the ways that it has. It must never refuse, and keep its promises.

#![no_main]

use weakly_geo::shortcuts::Shortcut;
use weakly_testkit::crowds::Crowd;

libfuzzer_sys::fuzz_target!(|choice: (u64, u8, u8)| {
    let (seed, depth, off) = choice;
    let off = &Shortcut::OF_CROWDS[..usize::from(off % 4)];
    let crowd = Crowd::random(seed, 3 + usize::from(depth % 32));
    assert_eq!(Shortcut::without(off, || crowd.check()).err(), None);
});
