//! Streaming readers and writers for the geometry, graph and mesh files of the weakly command.
