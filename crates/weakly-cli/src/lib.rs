//! Checks, explains, draws and repairs polygons that touch themselves.
