//! Brute-force oracles and case generators for the tests.
