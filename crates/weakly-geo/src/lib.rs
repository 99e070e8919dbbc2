//! Tells polygons that touch themselves from polygons that cross, exactly, and repairs the first kind.
