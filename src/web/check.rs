//! The usual MIMO figures.
