//! Surfaces from meshes, gluing words and signed rotation systems, for deciding weak simplicity of walks.
