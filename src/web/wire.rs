//! The wire lab and the examples.
